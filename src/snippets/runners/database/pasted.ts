// A client's output that has been pasted into the comments under a statement.
import {
  CHANGE_COUNT,
  ERROR,
  isRule,
  NOTICE,
  RECORD,
  ROW_COUNT,
  startsTable,
} from "../../../base/languages/database/printed.ts";
import type { ScriptComment } from "../../../base/languages/database/script.ts";
import type { Claim } from "../../../base/model/outcome.ts";
import { visibleLines } from "../../results/expected-text.ts";
import type { Likeness } from "../../results/replies.ts";
import { findSpelling } from "../../results/spellings.ts";

interface Line {
  readonly line: number;
  /** Without the comment's signs, and with its indent, which places a row's cells. */
  readonly text: string;
  /** All of the block's line before `text`. */
  readonly margin: string;
}

export interface Pasted {
  readonly lines: readonly Line[];
  /** `rows` is any other text, which is a result only if it turns out to hold. */
  readonly kind: "table" | "message" | "rows";
  /** It stands on top of the next statement, which it may be about. */
  readonly leadsCode: boolean;
  /** A blank line parts it from its own statement. */
  readonly isApart: boolean;
}

/** A sentence under a table. */
const PROSE = /^ ?\p{L}[^\s|│]*(?: [^\s|│]+){2,}$/u;

function linesIn({ line, text }: ScriptComment, source: readonly string[]): Line[] {
  const isBlock = text.startsWith("/*");
  return text.split("\n").map((written, index) => {
    // A ruler is a comment as it stands.
    const opening =
      isRule(written) || (isBlock && index > 0) ? /^(?: ?\* (?!\/))?/ : /^(?:--|#|\/\*+)/;
    const inner = (RECORD.test(written) ? written : written.replace(opening, "")).trimEnd();
    const whole = source[line + index - 1]?.trimEnd() ?? "";
    const margin = whole.slice(0, Math.max(0, whole.lastIndexOf(inner)));
    return { line: line + index, text: isBlock ? inner.replace(/\s*\*\/$/, "") : inner, margin };
  });
}

/** Without an arrow or a word such as `Output:`. */
function withoutLead(line: Line): Line {
  const text = line.text.trimStart();
  const { spelling, start = 0 } = findSpelling(text, true) ?? {};
  if (spelling?.kind !== "arrow" && spelling?.kind !== "word") return line;
  const lead = line.text.slice(0, line.text.length - text.length + start);
  return isRule(text) ? line : { ...line, text: text.slice(start), margin: line.margin + lead };
}

/** `comments` are all that follow a statement, which ends on `lastLine`. */
export function findPasted(
  comments: readonly ScriptComment[],
  lastLine: number,
  source: readonly string[],
): Pasted | undefined {
  const all = comments.flatMap((comment) => linesIn(comment, source)).map(withoutLead);
  const texts = all.map(({ text }) => text.trim());
  const isMessage = (text: string): boolean =>
    [ERROR, NOTICE, CHANGE_COUNT].some((kind) => kind.test(text));
  const isCountAlone = (text: string, index: number): boolean =>
    index === 0 && ROW_COUNT.test(text);
  const found = texts.findIndex(
    (text, index) => isMessage(text) || isCountAlone(text, index) || startsTable(texts, index),
  );
  const start = found < 0 ? texts.findIndex(Boolean) : found;
  const first = all[start];
  if (!first) return undefined;

  const run = all.slice(start).filter(({ line }, index) => line === first.line + index);
  const footer = run.findIndex(({ text }) => ROW_COUNT.test(text.trim()));
  const gap = run.findIndex(({ text }) => text.trim() === "");
  const lines = run.slice(0, footer >= 0 ? footer + 1 : gap < 0 ? undefined : gap);
  const hasTable = lines.some((_, index) => startsTable(texts, start + index));
  return {
    lines,
    kind: found < 0 ? "rows" : hasTable ? "table" : "message",
    leadsCode: first.line > lastLine && Boolean(source[run.at(-1)?.line ?? 0]?.trim()),
    isApart: source.slice(lastLine, first.line - 1).some((text) => text.trim() === ""),
  };
}

/** Its lines, and then fewer of them, for as long as the last may be a remark. */
export function extentsOf({ lines }: Pasted): (readonly Line[])[] {
  const last = lines.findLastIndex(({ text }, index) => index === 0 || !PROSE.test(text));
  return lines.slice(last).map((_, count) => lines.slice(0, lines.length - count));
}

/** A heading with dashes under it looks like a table of one column, and so does a banner. */
export function isSurelyTable({ kind, lines }: Pasted, printed: string): boolean {
  const texts = lines.map(({ text }) => text.trim());
  const hasColumns = (text: string): boolean => isRule(text) && /[^-─═]/.test(text);
  const hasSameHeader = printed
    .split("\n")
    .some((line) => line.replace(/[|│]/g, "").trim() === texts[0]);
  const isTelling = (text: string): boolean =>
    hasColumns(text) || RECORD.test(text) || ROW_COUNT.test(text);
  return kind === "table" && (hasSameHeader || texts.some(isTelling));
}

export function claimOf(
  lines: readonly Line[],
  likeness: Likeness,
  printed: string,
  isRecordable: boolean,
): Claim {
  const [first, last] = [lines[0] as Line, lines.at(-1) as Line];
  const expected = lines.map(({ text }) => text).join("\n");
  const commentLines = lines.map(({ line }) => line);
  if (likeness) return { line: first.line, expected, actual: expected, holds: true, commentLines };

  const actual = visibleLines(printed);
  const margin = `${/^\s*(?:--|#)/.exec(first.margin)?.[0]} `;
  const isOnOwnLines = /^\s*(?:--|#)$/.test(first.margin) && !PROSE.test(last.text);
  const correction = {
    line: first.line,
    remove: lines.length,
    insert: actual.map((text) => margin + text),
  };
  return {
    line: first.line,
    expected,
    actual: actual.join("\n"),
    holds: false,
    correction: isRecordable && isOnOwnLines && actual.length > 0 ? correction : undefined,
  };
}
