// Compares what a post states with what a database's client printed, a table by its cells.
import { ERROR, ROW_COUNT } from "../../base/languages/database/printed.ts";
import { matchesPattern } from "./expected-text.ts";
import { recordsAsTables } from "./records.ts";
import { BAR, BLANK_ROW, byCells, HEADER_RULE, INNER_BAR } from "./tables.ts";
import { isTiming, withoutTimings } from "./timings.ts";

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

/**
 * `reordered`: the same rows in another order, where the statement promises none.
 * `shortened`: without a blank row at an end of the result, whose line an editor may have removed.
 */
export type Likeness = "same" | "reordered" | "shortened" | undefined;

type Cells = readonly string[];

interface Line {
  readonly cells: Cells;
  readonly isOptional: boolean;
  readonly isRow: boolean;
  /** The position of its reply. */
  readonly reply: number;
  /** It is a row of a table with one column, where a blank line would be another. */
  readonly isLoneCell: boolean;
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
  return line.replace(BLANK_ROW, "").replaceAll("\t", "|").split(BAR).map(tidy);
}

function atEveryBar(cells: Cells): Cells {
  return cells.flatMap((cell) => cell.split(INNER_BAR));
}

function linesOf(text: string, isAside: IsAside, reply: number = 0): Line[] {
  const lines = byCells(withoutTimings(text, (line) => isTiming(line) && isAside(line))).split(
    "\n",
  );
  const rule = lines.indexOf(HEADER_RULE);
  const footer = lines.findLastIndex((line) => ROW_COUNT.test(line));
  // With no footer after them, blank lines at the end may be rows.
  if (footer < 0) lines.push(...text.slice(text.trimEnd().length).split("\n").slice(2).fill(""));
  // A notice, or an error's detail, may run on for several lines.
  const message = lines.findIndex((line) => LABELLED.test(line) && isAside(line));
  return lines.map((line, index) => {
    const runsOn = message >= 0 && index > message && !ERROR.test(line);
    const isHead = index <= rule && !ERROR.test(line);
    const isInTable = rule >= 0 && index > rule && (footer < rule || index < footer);
    const isLoneCell = isInTable && index < footer && cellsOf(lines[rule - 1] ?? "").length === 1;
    // A blank line is a row only where a count vouches for it.
    const isGap = line === "" && !(isLoneCell && !ROW_COUNT.test(lines[index - 1] ?? ""));
    const isOptional = isHead || isGap || (!isInTable && (runsOn || isAside(line)));
    return { cells: cellsOf(line), isOptional, isRow: !isOptional, reply, isLoneCell };
  });
}

/** The rows of a reply, without its header and whatever else the client said. */
export function rowsIn(text: string, isAside: IsAside): Cells[] {
  const lines = linesOf(recordsAsTables(text), isAside);
  return lines.flatMap(({ cells, isRow }) => (isRow ? [atEveryBar(cells)] : []));
}

/** A blank cell is how psql and sqlite3 show NULL too, unless the post shows NULL in another way. */
function isSameCell(stated: string, actual: string, showsNull: boolean): boolean {
  if (actual === NULL_MARK)
    return NULL_WORD.test(stated) || matchesPattern(stated, showsNull ? actual : "");
  if (actual === "" && EMPTY_STRINGS.includes(stated)) return true;
  return (
    matchesPattern(stated, withoutNullMarks(actual)) ||
    TRUTH_VALUES[actual] === stated.toLowerCase()
  );
}

/** A blank line, which has no cells. */
const GAP: Cells = [];

class Comparison {
  readonly #stated: readonly Cells[];
  readonly #showsNull: boolean;
  /** The post draws bars between cells, or a box around them, so a blank row would be seen. */
  readonly #hasBars: boolean;
  readonly #hasBox: boolean;

  /** `gapsAfter` is the number of blank lines at its end. */
  constructor(stated: string, gapsAfter: number, actual: readonly Line[]) {
    // A line that looks like a timing stays, since it may be a row.
    const texts = byCells(withoutTimings(stated, () => false)).split("\n");
    const lines = texts.map((line) => (line === "" ? GAP : cellsOf(line)));
    this.#stated = [...lines, ...Array.from({ length: gapsAfter }, () => GAP)];
    this.#hasBars = BAR.test(stated);
    this.#hasBox = /^\s*[|│].*[|│]\s*$/m.test(stated);
    const printed = new Set(actual.flatMap(({ cells }) => cells));
    this.#showsNull = lines.flat().some((cell) => NULL_WORD.test(cell) && !printed.has(cell));
  }

  /**
   * Follows every way in which the stated lines can be laid over the actual ones, side by side.
   * With `mayBeShortened`, blank rows may be missing from a result's end although no count follows.
   */
  holdsFor(actual: readonly Line[], mayBeShortened: boolean): boolean {
    const blankEnds = this.#blankEndsOf(actual);
    const withOmissions = (reached: Set<number>, mayLose: (at: number) => boolean): Set<number> => {
      for (const at of reached) if (actual[at]?.isOptional || mayLose(at)) reached.add(at + 1);
      return reached;
    };
    // Text loses its first blank lines too, where no header stands above them.
    const isHeadless = !this.#stated.some((cells) => cells.join() === HEADER_RULE);
    let reached = withOmissions(
      new Set([0]),
      (at) => mayBeShortened && (blankEnds.has(at) || (isHeadless && this.#isUnseen(actual[at]))),
    );
    const last = this.#stated.findLastIndex((cells) => cells !== GAP);
    for (const [index, cells] of this.#stated.entries()) {
      const first = [...reached].reduce((a, b) => Math.min(a, b), actual.length + 1);
      const next = isElision(cells)
        ? Array.from({ length: actual.length + 1 - first }, (_, count) => first + count)
        : [...reached].flatMap((at) => (this.#isSame(cells, actual[at]) ? at + 1 : []));
      const isRemark = /^(--|#) /.test(cells[0] ?? "") && index < last;
      const isPassedOver =
        isRemark || isTiming(cells.join("|")) || (cells.join() === HEADER_RULE && index === 1);
      // Right under a rule, a blank line is a row however much of the header was left out.
      const isUnderRule = this.#stated[index - 1]?.join() === HEADER_RULE;
      const isAmongRows = (at: number): boolean =>
        (isUnderRule ? actual.slice(at).find(({ isRow }) => isRow) : actual[at])?.isLoneCell ===
        true;
      const stayed = [...reached].filter(
        (at) => isPassedOver || (cells === GAP && (index > last || !isAmongRows(at))),
      );
      const isCounted = ROW_COUNT.test(this.#stated[index + 1]?.join() ?? "");
      reached = withOmissions(
        new Set([...next, ...stayed]),
        (at) => (mayBeShortened || isCounted) && blankEnds.has(at),
      );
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

  #isBlank({ cells }: Line): boolean {
    return cells.every((cell) => isSameCell("", cell, this.#showsNull));
  }

  /** Whether it would be a blank line, as the post draws its tables. */
  #isUnseen(line: Line | undefined): boolean {
    if (!line || !this.#isBlank(line)) return false;
    return !(line.cells.length > 1 ? this.#hasBars : this.#hasBox);
  }

  /** The places of such rows after which their reply has no other. */
  #blankEndsOf(actual: readonly Line[]): Set<number> {
    const lastSeen = new Map<number, number>();
    for (const [at, line] of actual.entries())
      if (line.isRow && !this.#isUnseen(line)) lastSeen.set(line.reply, at);
    return new Set(
      actual.flatMap(({ isRow, reply }, at) =>
        isRow && at > (lastSeen.get(reply) ?? -1) ? at : [],
      ),
    );
  }

  #isSame(stated: Cells, line: Line | undefined): boolean {
    if (!line) return false;
    if (stated === GAP) return this.#isUnseen(line);
    // sqlite3 prints a blank line for a blank row, of however many columns.
    if (!stated.some(Boolean) && line.cells.length === 1) return this.#isBlank(line);
    const isBarKnown = [stated, line.cells].every((cells) => cells.join().includes(INNER_BAR));
    return isBarKnown
      ? this.#hasSameCells(stated, line.cells)
      : this.#hasSameCells(atEveryBar(stated), atEveryBar(line.cells));
  }

  #hasSameCells(stated: Cells, cells: Cells): boolean {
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
  return cells.some(Boolean) && cells.every((cell) => cell === "" || ELISIONS.includes(cell));
}

export function compareReplies(
  stated: readonly string[],
  replies: readonly Reply[],
  isAside: IsAside,
): Likeness {
  const gapsAfter = stated.length - 1 - stated.findLastIndex((line) => line.trim() !== "");
  const read = (form: (text: string) => string): [Comparison, Line[][]] => {
    const lines = replies.map(({ text }, position) => linesOf(form(text), isAside, position));
    return [new Comparison(form(stated.join("\n")), gapsAfter, lines.flat()), lines];
  };
  // As written comes first, since a "..." may stand for some of a record's fields.
  const [asWritten, writtenLines] = read(String);
  if (asWritten.holdsFor(writtenLines.flat(), false)) return "same";
  const [asTables, tableLines] = read(recordsAsTables);
  if (asTables.holdsFor(tableLines.flat(), false)) return "same";
  if (asTables.holdsFor(tableLines.flat(), true)) return "shortened";
  if (!replies.some(({ isUnordered }) => isUnordered)) return undefined;
  const reordered = asTables.inStatedOrder(replies, tableLines);
  return asTables.holdsFor(reordered, true) ? "reordered" : undefined;
}
