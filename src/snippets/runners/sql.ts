import fs from "node:fs";
import {
  Interruption,
  type Outcome,
  type Runner,
  type Session,
  type SnippetError,
  type Workspace,
} from "../../model/runner.ts";

const SYNTAX_ERROR = /syntax error|unrecognized token|incomplete input/;
const PIECE = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|^\..*|\w+|\S/gm;

/** EXPLAIN makes SQLite parse a statement without running it. Dot commands are dropped. */
function explained(code: string): string {
  let words: string[] = [];
  return code.replace(PIECE, (piece) => {
    if (/^(--|\/\*)/.test(piece)) return piece;
    if (words.length === 0 && piece.startsWith(".")) return "";
    const isFirst = words.length === 0 && !/^(;|explain)$/i.test(piece);
    // The statements inside a trigger end with semicolons too.
    const inTrigger =
      words.slice(0, 3).includes("trigger") && words[0] === "create" && words.at(-1) !== "end";
    if (piece === ";" && !inTrigger) words = [];
    else words.push(piece.toLowerCase());
    return isFirst ? `EXPLAIN ${piece}` : piece;
  });
}

/** The sqlite3 shell is its own driver: it reads the request pipe, and `.once` writes the events. */
async function open(workspace: Workspace): Promise<Session> {
  const errors = workspace.stash("errors", "");
  let say = (_event: string): string => "";
  const driver = workspace.startDriver((requests, events) => {
    say = (event) => `.once '${events}'\n.print '{"${event}":true}'`;
    const redirect = 'input=$1 errors=$2; shift 2; exec "$@" <"$input" 2>>"$errors"';
    return [
      "/bin/sh",
      "-c",
      redirect,
      "sh",
      requests,
      errors,
      ...workspace.interpreter.command,
      "-batch",
      "-init",
      "/dev/null",
    ];
  });
  await driver.request(say("done"));

  async function read(code: string): Promise<SnippetError[]> {
    fs.truncateSync(errors);
    const file = workspace.stash("block.sql", `${code};\n${say("hasFinished")}\n`);
    const events = await driver.request(`.read '${file}'\n${say("done")}`);
    const found = fs
      .readFileSync(errors, "utf8")
      .split(/\n(?=\S)/)
      .filter(Boolean);
    if (found.length === 0 && !events.some(({ hasFinished }) => hasFinished)) {
      throw new Interruption(
        "The block stopped before its end",
        "Remove .quit or .exit, and close every comment.",
      );
    }
    return found.map((text) => ({
      text: (text.split("\n")[0] ?? "").replace(/ near line \d+/, ""),
      line: Number(/near line (\d+)/.exec(text)?.[1] ?? 1),
    }));
  }

  return {
    run: async ({ code }): Promise<Outcome> => ({ error: (await read(code.text))[0] }),
    async checkSyntax({ code }): Promise<SnippetError | undefined> {
      const found = await read(explained(code.text));
      workspace.takeOutput();
      return found.find(({ text }) => SYNTAX_ERROR.test(text));
    },
  };
}

export const sql: Runner = {
  name: "sql",
  title: "SQLite",
  languages: ["sql"],
  modes: ["run", "syntax"],
  commands: [["sqlite3"]],
  versionArguments: ["--version"],
  open,
};
