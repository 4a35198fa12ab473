import { packageFile } from "../../model/files.ts";
import {
  Interruption,
  type Outcome,
  type Runner,
  type Session,
  type Workspace,
} from "../../model/runner.ts";
import { claimValues } from "../markers.ts";
import { type BraceLanguage, placeChecks, wrap } from "./braces.ts";
import { errorOf, startJsonDriver } from "./json-driver.ts";

const OPAQUE = [
  /^(?!<\?php)[\s\S]*?<\?php|<\?php|\?>[\s\S]*?(?:<\?php|<\?=|$)/,
  /\/\*[\s\S]*?\*\/|#\[|(?:\/\/|#).*/,
  /<<<[ \t]*["']?(?<label>\w+)["']?\n[\s\S]*?(?<=\n)[ \t]*\k<label>\b/,
  /"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'/,
];

function grammar(block: number): BraceLanguage {
  return {
    opaque: new RegExp(OPAQUE.map(({ source }) => source).join("|")),
    isComment: (text) => /^(\/[/*]|#(?!\[))/.test(text),
    check(statement, id): [number, string][] {
      const head = statement[0]?.text.toLowerCase() ?? "";
      const isPrinted = head === "echo" || head === "print";
      const isDumped =
        /^(var_dump|var_export|print_r)$/.test(head) && statement.at(-1)?.text === ")";
      const value = isDumped
        ? statement.slice(2, -1)
        : statement.slice(isPrinted || head === "return" ? 1 : 0);
      return wrap(
        value,
        ` \\Octoproof\\Driver::${isPrinted ? "checkPrinted" : "check"}(${block}, ${id}, `,
      );
    },
  };
}

/** Posts usually leave out the opening tag. It goes on the first line, so numbers stay right. */
function withOpeningTag(code: string): string {
  return /^\s*<|^#!/.test(code) && /<\?(php|=)/.test(code)
    ? code.replace(/^(\s+)<\?php/, "<?php $1")
    : `<?php ${code}`;
}

// Whatever php.ini says, assert() must run and errors must come to the driver.
const SETTINGS: readonly string[] = [
  "zend.assertions=1",
  "assert.exception=1",
  "display_errors=0",
  "log_errors=0",
  "date.timezone=UTC",
];

async function open(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, [
    ...SETTINGS.flatMap((setting) => ["-d", setting]),
    packageFile("drivers/php_driver.php"),
  ]);
  let block = 0;
  return {
    checkSyntax: async ({ code }) =>
      errorOf(await ask({ do: "syntax", code: withOpeningTag(code.text) })),
    async run(snippet): Promise<Outcome> {
      const { code, markers } = placeChecks(withOpeningTag(snippet.code.text), grammar(++block));
      const events = await ask({
        do: "run",
        file: workspace.stash(`block-${block}.php`, code),
        block,
        markers,
      });
      if (events.at(-1)?.hasReturned) {
        throw new Interruption(
          "The block returned before its end",
          "Remove the return at its top level.",
        );
      }
      const error = errorOf(events);
      if (error && /Cannot (re)?declare/.test(error.text) && snippet.throws === undefined) {
        throw new Interruption(
          error.text,
          "PHP cannot declare a name twice. Start afresh with session:NAME on this block.",
          error.line,
        );
      }
      return { error, claims: claimValues(markers, events, snippet.code.text) };
    },
  };
}

export const php: Runner = {
  name: "php",
  title: "PHP",
  languages: ["php"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["php"]],
  versionArguments: ["-r", 'echo PHP_VERSION, "\\n", PHP_BINARY;'],
  // An extension's name, or a file on the include path.
  libraryArguments: (name) => [
    "-r",
    "$file = stream_resolve_include_path($argv[1]); if ($file) echo filemtime($file); else exit(extension_loaded($argv[1]) ? 0 : 1);",
    name,
  ],
  open,
};
