// Cuts what is typed at a database's prompt into statements, and finds its comments.
import { lineAt } from "../../model/diagnostic.ts";
import type { Database } from "../../model/services.ts";
import { CUTTINGS, type Cutting } from "./cuttings.ts";

export type Dialect = Database | "sqlite";

export interface Statement {
  readonly start: number;
  end: number;
  /** Its words and signs, in lower case, without those inside brackets. */
  readonly words: string[];
  /** The code inside those brackets, by the index of the word that opens each. */
  readonly bracketed: Map<number, string>;
  /** False if the client would wait for more. */
  isFinished: boolean;
}

export interface ScriptComment {
  readonly line: number;
  readonly text: string;
}

export interface Script {
  /** A command of the client's own counts as one. */
  readonly statements: readonly Statement[];
  /** Each comment, with the statement that ends before it. */
  readonly comments: ReadonlyMap<ScriptComment, Statement | undefined>;
  /** What ends a statement from here on, which MySQL's client can be told. */
  readonly delimiter: string;
}

/** The piece of code that starts at or after `position`. */
function pieceAt(
  code: string,
  position: number,
  delimiter: string,
  { piece }: Cutting,
): { text: string; start: number } | undefined {
  piece.lastIndex = position;
  const found = piece.exec(code);
  if (!found) return undefined;
  const isDelimiter = code.startsWith(delimiter, found.index);
  return { text: isDelimiter ? delimiter : found[0], start: found.index };
}

export function readScript(code: string, dialect: Dialect, delimiter: string = ";"): Script {
  const cutting = CUTTINGS[dialect];
  const statements: Statement[] = [];
  const comments: [ScriptComment, Statement | undefined, number][] = [];
  let open: Statement | undefined;
  let [position, depth, inside] = [0, 0, 0];
  for (;;) {
    const { text, start = 0 } = pieceAt(code, position, delimiter, cutting) ?? {};
    if (text === undefined) break;
    position = start + text.length;
    if (text !== delimiter && cutting.comment.test(text)) {
      comments.push([{ line: lineAt(code, start), text }, statements.at(-1), start]);
      continue;
    }
    if (!open) {
      open = { start, end: start, words: [], bracketed: new Map(), isFinished: false };
      statements.push(open);
      depth = 0;
    }
    if (text === ")" && depth === 1)
      open.bracketed.set(open.words.length - 1, code.slice(inside, start));
    if (text === ")") depth = Math.max(0, depth - 1);
    if (depth === 0) open.words.push(text.toLowerCase());
    if (text === "(" && depth++ === 0) inside = position;

    const rest = cutting.ending({ text, words: open.words, delimiter, depth });
    position += rest ? (rest.exec(code.slice(position))?.[0].length ?? 0) : 0;
    open.end = position;
    if (!rest) continue;
    open.isFinished = true;
    if (dialect === "mysql" && open.words[0] === "delimiter")
      delimiter = code.slice(open.start, open.end).split(/\s+/)[1] || delimiter;
    open = undefined;
  }
  const ended = comments.map(
    ([comment, statement, offset]) =>
      [comment, statement && statement.end <= offset ? statement : undefined] as const,
  );
  return { statements, comments: new Map(ended), delimiter };
}
