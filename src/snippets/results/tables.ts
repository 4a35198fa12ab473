// Database shells draw the same table with other borders, widths and alignment in each version.
import { BORDER, RULER } from "../../base/languages/database/printed.ts";

/** Stands under the header. It is kept, so that a row of dashes cannot be left out unnoticed. */
export const HEADER_RULE = "-";
/** Stands for a row of one blank cell that is drawn, and so is no blank line. */
export const BLANK_ROW = "\ue001";
/** Stands for a bar that is part of a cell. */
export const INNER_BAR = "\ue002";
const BOXED_ROW = /^[|│](.*)[|│]$/;
export const BAR: RegExp = /[|│]/;
/** In a ruler, under a bar. */
const CROSSING = /[+|┼╪]/;
/** Words with single spaces between them. */
const PHRASE = /\S+(?: \S+)*/g;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hang}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/gu;

export function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, "").replace(DOUBLE_WIDTH, "  ")].length;
}

/** With no ruler above it, a row does not show which of its cells are empty. */
export function phrasesOf(row: string): string[] {
  return row.match(PHRASE) ?? [];
}

/** In a row whose cells are padded, a bar with no space beside it parts none. */
function cellsBetweenBars(row: string, isTrimmed: boolean): string[] {
  const isPadded = !isTrimmed && /\s[|│]|[|│]\s|^\s.*\s$/.test(row);
  return (isPadded ? row.replace(/(?<=\S)\|(?=\S)/g, INNER_BAR) : row).split(BAR);
}

function cellsUnder(ruler: string, row: string, isTrimmed: boolean): string[] {
  if (CROSSING.test(ruler)) return cellsBetweenBars(row, isTrimmed);
  if (row.trim() === "") return [];
  const starts = [...ruler.matchAll(PHRASE)].map(({ index }) => index);
  if (isTrimmed || phrasesOf(row).length === starts.length) return phrasesOf(row);
  const cells: string[][] = starts.map(() => []);
  for (const { 0: phrase, index } of row.matchAll(PHRASE)) {
    const place = widthOf(row.slice(0, index));
    cells[starts.findLastIndex((start) => start <= place)]?.push(phrase);
  }
  return cells.map((phrases) => phrases.join("  "));
}

function joined(cells: readonly string[]): string {
  return cells.map((cell) => phrasesOf(cell).join("  ")).join("|");
}

interface Reading {
  /** Rewrites a line that is in no table. */
  readonly other?: (line: string) => string;
  /** The lines may have lost their indents, as in comments, so a cell's place says nothing. */
  readonly isTrimmed?: boolean;
}

/** Rewrites each table as rows of `a|b|c`. */
export function byCells(text: string, { other = String, isTrimmed = false }: Reading = {}): string {
  const lines = text.split("\n");
  const at = (index: number): string => lines[index]?.trim() ?? "";
  const isBoxed = (index: number): boolean => BOXED_ROW.test(at(index)) && !BORDER.test(at(index));
  let ruler: string | undefined;
  const rewrite = (line: string, index: number): string | [] => {
    if (at(index) === "...") return line;
    if (RULER.test(at(index))) return HEADER_RULE;
    if (BORDER.test(at(index))) {
      ruler = undefined;
      const isFollowed = isBoxed(index + 1) || at(index + 1) === "...";
      return isBoxed(index - 1) && isFollowed ? HEADER_RULE : [];
    }
    // Under psql's ruler, a row whose outer cells are blank only looks boxed.
    const isUnderRuler = CROSSING.test(ruler ?? "") && !BORDER.test(at(index + 1));
    if (RULER.test(at(index + 1))) ruler = at(index + 1);
    else if (isBoxed(index) && !isUnderRuler) {
      ruler = undefined;
      return (
        joined(cellsBetweenBars(at(index).slice(1, -1), isTrimmed)) || (isTrimmed ? "" : BLANK_ROW)
      );
    }
    return ruler === undefined ? other(line) : joined(cellsUnder(ruler, line, isTrimmed));
  };
  return lines.flatMap(rewrite).join("\n");
}
