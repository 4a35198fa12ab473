import fs from "node:fs";
import path from "node:path";
import { readTranscript } from "../../../languages/transcript.ts";
import { countNewlines, lineAt } from "../../../model/diagnostic.ts";
import {
  Interruption,
  type Session,
  type SnippetError,
  type Workspace,
} from "../../../model/runner.ts";
import { claimResults } from "../../results/claims.ts";
import type { Comment } from "../../results/comments.ts";
import { unquote } from "../../results/literals.ts";
import { mark, withoutMarks } from "../../results/recording.ts";
import { findSites } from "../../results/sites.ts";
import { applyWrappings } from "../common/insertions.ts";
import { orCleanExit } from "../common/json-driver.ts";
import { codeOf, runTranscript, type StepResult } from "../common/transcript.ts";

const SYNTAX_ERROR = /syntax error|unrecognized token|incomplete input/;
const PIECE = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|^\..*|\w+|\S/gm;

interface Statement {
  readonly start: number;
  end: number;
}

interface Script {
  readonly statements: readonly Statement[];
  /** Each comment, with the statement that ends before it. */
  readonly comments: ReadonlyMap<Comment, Statement | undefined>;
}

/** A dot command counts as a statement. */
function readScript(code: string): Script {
  const statements: Statement[] = [];
  const comments: [Comment, Statement | undefined, number][] = [];
  let words: string[] = [];
  for (const { 0: piece, index } of code.matchAll(PIECE)) {
    if (/^(--|\/\*)/.test(piece)) {
      comments.push([{ line: lineAt(code, index), text: piece }, statements.at(-1), index]);
      continue;
    }
    if (words.length === 0) statements.push({ start: index, end: index });
    (statements.at(-1) as Statement).end = index + piece.length;
    // The statements inside a trigger end with semicolons too.
    const inTrigger =
      words.slice(0, 3).includes("trigger") && words[0] === "create" && words.at(-1) !== "end";
    const isDotCommand = words.length === 0 && piece.startsWith(".");
    if (isDotCommand || (piece === ";" && !inTrigger)) words = [];
    else words.push(piece.toLowerCase());
  }
  const ended = comments.map(
    ([comment, statement, offset]) =>
      [comment, statement && statement.end <= offset ? statement : undefined] as const,
  );
  return { statements, comments: new Map(ended) };
}

/** EXPLAIN makes SQLite parse a statement without running it. Dot commands become comments. */
function explained(code: string): string {
  const wrappings = readScript(code).statements.map(({ start, end }) => {
    const text = code.slice(start, end);
    const keyword = /^(;|explain\b)/i.test(text) ? "" : "EXPLAIN ";
    return { start, end, before: text.startsWith(".") ? "--" : keyword, after: "" };
  });
  return applyWrappings(code, wrappings);
}

/** A comment may give the row `1|Ann|` as `1 | Ann | NULL` or `(1, 'Ann', NULL)`. */
function asRows(text: string): string {
  const cellOf = (cell: string): string => unquote(cell.trim()).replace(/^null$/i, "");
  const rowOf = (line: string): string =>
    line
      .trim()
      .replace(/^\((.*)\)$/, "$1")
      .split(/\||, /)
      .map(cellOf)
      .join("|") || "NULL";
  return text.split("\n").map(rowOf).join("\n");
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

  /** A statement with a stated result is read by itself, so that its rows can be told apart. */
  async function run(code: string): Promise<StepResult> {
    const { comments } = readScript(code);
    const sites = findSites([...comments.keys()], code, { hasFirmArrow: false, printCall: /;$/ });
    const statements = new Map<number, string>();
    const events: { check: number; raised?: string }[] = [];
    let [markedOutput, done] = ["", 0];
    let error: SnippetError | undefined;
    const readUpTo = async (end: number): Promise<SnippetError | undefined> => {
      const [first] = end > done ? await read(code.slice(done, end)) : [];
      error ??= first && { ...first, line: countNewlines(code.slice(0, done)) + (first.line ?? 1) };
      done = Math.max(done, end);
      markedOutput += workspace.takeOutput();
      return first;
    };

    for (const { id, anchor, markers } of sites) {
      const statement = comments.get(anchor);
      if (!statement || statement.start < done) continue;
      // Where its columns have a comment each, the last is not about the whole row.
      const isOfColumn =
        markers[0]?.spelling.kind === "bare" &&
        !markers[0].isAlone &&
        /--/.test(code.slice(statement.start, statement.end));
      if (isOfColumn) continue;
      statements.set(id, code.slice(statement.start, statement.end));
      await readUpTo(statement.start);
      markedOutput += mark("<", id);
      events.push({ check: id, raised: (await readUpTo(statement.end))?.text });
      markedOutput += mark(">", id);
    }
    await readUpTo(code.length);
    const claims = claimResults({
      code,
      sites,
      statements,
      events,
      markedOutput,
      error,
      comparable: asRows,
      printCall: /^(?:select|with|values)\b/i,
    });
    return { error, claims, hasEnded, output: withoutMarks(markedOutput) };
  }

  return {
    run(snippet) {
      const transcript = readTranscript(snippet.language, snippet.code.text);
      if (!transcript) return run(snippet.code.text);
      return runTranscript(transcript, snippet, { run, showsErrors: true });
    },
    async checkSyntax(snippet): Promise<SnippetError | undefined> {
      const found = await read(explained(codeOf(snippet)));
      workspace.takeOutput();
      return found.find(({ isCompileError }) => isCompileError);
    },
  };
}
