// The languages that are only parsed.
import { countNewlines, messageOf } from "../../base/model/diagnostic.ts";
import type { Runner, Session, SnippetError } from "../../base/model/runner.ts";
import { yamlLibrary } from "../../read/formats/full-yaml.ts";

function parser(title: string, check: (code: string) => SnippetError | undefined): Runner {
  const name = title.toLowerCase();
  const session = { checkSyntax: async ({ code }: { code: { text: string } }) => check(code.text) };
  return { name, title, languages: [name], modes: ["syntax"], commands: [], open: () => session };
}

export const json: Runner = parser("JSON", (code) => {
  try {
    JSON.parse(code);
    return undefined;
  } catch (thrown) {
    const position = Number(/position (\d+)/.exec(messageOf(thrown))?.[1] ?? 0);
    const text = `SyntaxError: ${messageOf(thrown).replace(/\s+/g, " ")}`;
    return { text, line: countNewlines(code.slice(0, position).trimEnd()) + 1 };
  }
});

export const yaml: Runner = parser("YAML", (code) => {
  const [error] = yamlLibrary()
    .parseAllDocuments(code)
    .flatMap(({ errors }) => errors);
  return (
    error && {
      text: `SyntaxError: ${error.message.replace(/ at line \d[\s\S]*/, "")}`,
      line: error.linePos?.[0].line,
    }
  );
});

/** JSX that runs goes to JavaScript's runner, or to the browser's. */
export const jsx: Runner = {
  name: "jsx",
  title: "Babel",
  languages: ["jsx", "tsx"],
  modes: ["syntax"],
  commands: [],
  async open(): Promise<Session> {
    const { PARSING } = await import("./javascript/parsing.ts");
    const { checkSyntax } = await import("./common/session.ts");
    return { checkSyntax: (snippet) => checkSyntax(snippet, PARSING) };
  },
};
