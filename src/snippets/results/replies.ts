// Compares what a post states with what a database's client printed, a table by its cells.
import { ERROR, ROW_COUNT } from "../../base/languages/database/printed.ts";
import { matchesPattern } from "./expected-text.ts";
import { recordsAsTables } from "./records.ts";
import { BAR, byCells, HEADER_RULE } from "./tables.ts";
import { withoutTimings } from "./timings.ts";

/** A client is told to print this for NULL. It has no width, so a table is laid out as usual. */
export const NULL_MARK = "\u034f";

/** What the client printed for one statement. */
export interface Reply {
  readonly text: string;
  /** Its rows may come in any order. */
  readonly isUnordered: boolean;
}

/** Whether a post may leave out a line that is no row, such as `CREATE TABLE`. */
export type IsAside = (line: string) => boolean;

/** `reordered`: the same rows in another order, where the statement promises none. */
export type Likeness = "same" | "reordered" | undefined;

type Cells = readonly string[];

interface Line {
  readonly cells: Cells;
  readonly isOptional: boolean;
  readonly isRow: boolean;
}

/** What people have their clients print for NULL. */
const NULL_WORD = /^(?:null|\(null\)|\[null\]|<null>|\\N|[∅ø¤␀])$/i;
const EMPTY_STRINGS: readonly string[] = ["''", '""'];
const TRUTH_VALUES: Readonly<Record<string, string>> = { t: "true", f: "false" };
const ELISIONS: readonly string[] = ["...", "…", "[...]", "(...)"];
const LABELLED = /^[A-Z]+: /;
/** After a line, as in `3  <- the newest`. */
const REMARK = /(?<=\S)\s+(?:--|#|<-+|←)\s.*/;

export function withoutNullMarks(text: string): string {
  return text.replaceAll(NULL_MARK, "");
}

/** Without borders, widths and timings. */
export function plainCells(text: string): string {
  return byCells(withoutTimings(text));
}

/** A cell that goes on in the next line has a plus at its column's edge. */
function cellsOf(line: string): Cells {
  const tidy = (cell: string): string =>
    cell
      .trim()
      .replaceAll("\u00a0", " ")
      .replace(/ {2,}/g, "  ")
      .replace(/ *[+↵]$/, "+");
  return line.replaceAll("\t", "|").split(BAR).map(tidy);
}

function linesOf(text: string, isAside: IsAside): Line[] {
  const lines = plainCells(text).split("\n");
  const rule = lines.indexOf(HEADER_RULE);
  const footer = lines.findLastIndex((line) => ROW_COUNT.test(line));
  // A notice, or an error's detail, may run on for several lines.
  const message = lines.findIndex((line) => LABELLED.test(line) && isAside(line));
  return lines.map((line, index) => {
    const runsOn = message >= 0 && index > message && !ERROR.test(line);
    const isHead = index <= rule && !ERROR.test(line);
    const isInTable = rule >= 0 && index > rule && (footer < rule || index < footer);
    const isOptional = isHead || (!isInTable && (line === "" || runsOn || isAside(line)));
    return { cells: cellsOf(line), isOptional, isRow: !isOptional };
  });
}

/** The rows of a reply, without its header and whatever else the client said. */
export function rowsIn(text: string, isAside: IsAside): Cells[] {
  const lines = linesOf(recordsAsTables(text), isAside);
  return lines.flatMap(({ cells, isRow }) => (isRow ? [cells] : []));
}

/** A blank cell is how psql and sqlite3 show NULL too, unless the post shows NULL in another way. */
function isSameCell(stated: string, actual: string, showsNull: boolean): boolean {
  if (actual === NULL_MARK)
    return NULL_WORD.test(stated) || matchesPattern(stated, showsNull ? actual : "");
  if (actual === "" && EMPTY_STRINGS.includes(stated)) return true;
  return matchesPattern(stated, withoutNullMarks(actual)) || TRUTH_VALUES[actual] === stated;
}

class Comparison {
  readonly #stated: readonly Cells[];
  readonly #showsNull: boolean;

  constructor(stated: string, actual: readonly Line[]) {
    const lines = plainCells(stated).split("\n").map(cellsOf);
    this.#stated = lines.filter((cells) => cells.some(Boolean));
    const printed = new Set(actual.flatMap(({ cells }) => cells));
    this.#showsNull = lines.flat().some((cell) => NULL_WORD.test(cell) && !printed.has(cell));
  }

  /** Follows every way in which the stated lines can be laid over the actual ones, side by side. */
  holdsFor(actual: readonly Line[]): boolean {
    const withOmissions = (reached: Set<number>): Set<number> => {
      for (const at of reached) if (this.#mayBeOmitted(actual[at])) reached.add(at + 1);
      return reached;
    };
    let reached = withOmissions(new Set([0]));
    for (const [index, cells] of this.#stated.entries()) {
      const first = [...reached].reduce((a, b) => Math.min(a, b), actual.length + 1);
      const next = isElision(cells)
        ? Array.from({ length: actual.length + 1 - first }, (_, count) => first + count)
        : [...reached].flatMap((at) => (this.#isSame(cells, actual[at]) ? at + 1 : []));
      const isRemark = /^(--|#) /.test(cells[0] ?? "") && index < this.#stated.length - 1;
      const isPassedOver = isRemark || (cells.join() === HEADER_RULE && index === 1);
      reached = withOmissions(new Set([...next, ...(isPassedOver ? reached : [])]));
    }
    return reached.has(actual.length);
  }

  /** Each reply's lines, with its rows in the post's order if it has none of its own. */
  inStatedOrder(replies: readonly Reply[], lines: readonly Line[][]): Line[] {
    let start = 0;
    return lines.flatMap((own, position) => {
      const taken = new Set<number>();
      const elision = this.#stated.findIndex((cells, at) => at >= start && isElision(cells));
      const placeOf = (line: Line): number => {
        const isFree = (cells: Cells, at: number): boolean =>
          at >= start && !taken.has(at) && !isElision(cells) && this.#isSame(cells, line);
        const place = this.#stated.findIndex(isFree);
        taken.add(place);
        return [place, elision].find((at) => at >= 0) ?? this.#stated.length;
      };
      // A row of dashes must not take the place of the header's rule.
      for (const line of own) if (!line.isRow && line.cells.join() === HEADER_RULE) placeOf(line);
      const rows = own.filter(({ isRow }) => isRow).map((line) => ({ line, place: placeOf(line) }));
      start = rows.reduce(
        (most, { place }) => (place < this.#stated.length ? Math.max(most, place + 1) : most),
        start,
      );
      if (!replies[position]?.isUnordered) return own;
      rows.sort((a, b) => b.place - a.place);
      return own.map((line) => (line.isRow ? (rows.pop()?.line ?? line) : line));
    });
  }

  #mayBeOmitted(line: Line | undefined): boolean {
    const isBlank = (cell: string): boolean => isSameCell("", cell, this.#showsNull);
    return line !== undefined && (line.isOptional || line.cells.every(isBlank));
  }

  #isSame(stated: Cells, { cells = [] }: Partial<Line> = {}): boolean {
    if (cells.length === 0) return false;
    const text = stated.join("|");
    // A "..." may stand for several cells.
    if (text.includes("...") && matchesPattern(text, withoutNullMarks(cells.join("|"))))
      return true;
    return [stated, text.replace(REMARK, "").split("|")].some(
      (form) =>
        form.length === cells.length &&
        form.every((cell, column) => isSameCell(cell, cells[column] ?? "", this.#showsNull)),
    );
  }
}

function isElision(cells: Cells): boolean {
  return cells.every((cell) => cell === "" || ELISIONS.includes(cell));
}

export function compareReplies(
  stated: readonly string[],
  replies: readonly Reply[],
  isAside: IsAside,
): Likeness {
  const read = (form: (text: string) => string): [Comparison, Line[][]] => {
    const lines = replies.map(({ text }) => linesOf(form(text), isAside));
    return [new Comparison(form(stated.join("\n")), lines.flat()), lines];
  };
  // As written comes first, since a "..." may stand for some of a record's fields.
  const [asWritten, writtenLines] = read(String);
  if (asWritten.holdsFor(writtenLines.flat())) return "same";
  const [asTables, tableLines] = read(recordsAsTables);
  if (asTables.holdsFor(tableLines.flat())) return "same";
  const mayDiffer = replies.some(({ isUnordered }) => isUnordered);
  return mayDiffer && asTables.holdsFor(asTables.inStatedOrder(replies, tableLines))
    ? "reordered"
    : undefined;
}
