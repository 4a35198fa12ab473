// The languages that are only parsed.
import { withDotsAs } from "../../base/languages/syntax/fragments.ts";
import { countNewlines, messageOf } from "../../base/model/diagnostic.ts";
import type { SnippetError } from "../../base/model/outcome.ts";
import type { Runner, Session } from "../../base/model/runner.ts";
import { yamlLibrary } from "../../read/formats/full-yaml.ts";

type Check = (code: string) => SnippetError | undefined;

function parser(title: string, completions: (code: string) => string[], check: Check): Runner {
  const name = title.toLowerCase();
  async function open(): Promise<Session> {
    const { checkSyntax } = await import("./common/session.ts");
    const parse = async (code: string): Promise<SnippetError | undefined> => check(code);
    return { checkSyntax: (snippet) => checkSyntax(snippet, { parse, completions }) };
  }
  return { name, title, languages: [name], modes: ["syntax"], commands: [], open };
}

/** Dots may stand for a value or for members, and members need no object around them. */
function completeJson(code: string): string[] {
  const part = withDotsAs(code.replace(/(?<=":[ \t]*)(?:\.{3}|…)/g, "0"), "");
  return [part, `{${part.trimEnd().replace(/,$/, "")}}`];
}

export const json: Runner = parser("JSON", completeJson, (code) => {
  try {
    JSON.parse(code);
    return undefined;
  } catch (thrown) {
    const position = Number(/position (\d+)/.exec(messageOf(thrown))?.[1] ?? 0);
    const text = `SyntaxError: ${messageOf(thrown).replace(/\s+/g, " ")}`;
    return { text, line: countNewlines(code.slice(0, position).trimEnd()) + 1 };
  }
});

export const yaml: Runner = parser(
  "YAML",
  (code) => [withDotsAs(code, "")],
  (code) => {
    const [error] = yamlLibrary()
      .parseAllDocuments(code)
      .flatMap(({ errors }) => errors);
    return (
      error && {
        text: `SyntaxError: ${error.message.replace(/ at line \d[\s\S]*/, "")}`,
        line: error.linePos?.[0].line,
      }
    );
  },
);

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
