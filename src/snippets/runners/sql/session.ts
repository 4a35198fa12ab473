import fs from "node:fs";
import path from "node:path";
import {
  Interruption,
  type Session,
  type SnippetError,
  type Workspace,
} from "../../../model/runner.ts";
import { applyWrappings } from "../common/insertions.ts";
import { orCleanExit } from "../common/json-driver.ts";
import { codeOf } from "../common/transcript.ts";
import { runSql } from "./run.ts";
import { readScript, SYNTAX_ERROR } from "./script.ts";

/** EXPLAIN makes SQLite parse a statement without running it. Dot commands become comments. */
function explained(code: string): string {
  const wrappings = readScript(code).statements.map(({ start, end }) => {
    const text = code.slice(start, end);
    const keyword = /^(;|explain\b)/i.test(text) ? "" : "EXPLAIN ";
    return { start, end, before: text.startsWith(".") ? "--" : keyword, after: "" };
  });
  return applyWrappings(code, wrappings);
}

/** The sqlite3 shell is its own driver: it reads the request pipe, and `.once` writes the events. */
export async function openSession(workspace: Workspace): Promise<Session> {
  const errors = path.join(workspace.temporary, `.errors-${crypto.randomUUID()}`);
  fs.writeFileSync(errors, "", { flag: "wx" });
  /** A confined snippet could put a link in its place. */
  function withErrors<Result>(use: (descriptor: number) => Result): Result {
    const descriptor = fs.openSync(
      errors,
      fs.constants.O_RDWR | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK,
    );
    try {
      return use(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }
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

  let hasEnded = false;

  async function read(code: string): Promise<SnippetError[]> {
    withErrors(fs.ftruncateSync);
    const file = workspace.stash("block.sql", `${code}\n;\n${say("hasFinished")}\n`);
    const events = await orCleanExit(driver.request(`.read '${file}'\n${say("done")}`));
    const found = withErrors((descriptor) => fs.readFileSync(descriptor, "utf8"))
      .split(/\n(?=\S)/)
      .filter(Boolean);
    hasEnded = events.some(({ hasExited }) => hasExited);
    const quitsAtEnd = /^\.(quit|exit|q)\s*$/.test(code.trimEnd().split("\n").at(-1) ?? "");
    if (found.length === 0 && !quitsAtEnd && !events.some(({ hasFinished }) => hasFinished)) {
      throw new Interruption(
        "The block stopped before its end",
        "Move .quit or .exit to the end, and close every comment.",
      );
    }
    return found.map((text) => ({
      isCompileError: SYNTAX_ERROR.test(text),
      text: (text.split("\n")[0] ?? "").replace(/ near line \d+/, ""),
      line: Number(/near line (\d+)/.exec(text)?.[1] ?? 1),
    }));
  }

  const database = { read, takeOutput: () => workspace.takeOutput(), hasEnded: () => hasEnded };
  return {
    run: (snippet) => runSql(snippet, database),
    async checkSyntax(snippet): Promise<SnippetError | undefined> {
      const found = await read(explained(codeOf(snippet)));
      workspace.takeOutput();
      return found.find(({ isCompileError }) => isCompileError);
    },
  };
}
