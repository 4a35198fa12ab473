// Rows as a comment gives them, and which statements give rows.
import type { Statement } from "../../../base/languages/database/script.ts";
import { unquote } from "../../results/literals.ts";
import { type IsAside, NULL_MARK, rowsIn } from "../../results/replies.ts";

export const READS: readonly string[] = ["select", "with", "table", "values", "("];
export const WRITES: readonly string[] = ["insert", "update", "delete", "merge", "replace"];

/** Whether it only reads rows. */
export function isQuery({ words }: Statement): boolean {
  const writes = (word: string, index: number): boolean =>
    WRITES.includes(word) && words[index - 1] === ")" && words[0] === "with";
  return READS.includes(words[0] ?? "") && !words.some(writes);
}

/** The rows in what a client printed, as lines of `1|Ann`. */
export function plainRows(printed: string, isAside: IsAside, showsNull: boolean): string {
  const text = rowsIn(printed, isAside)
    .map((cells) => `${cells.join("|")}\n`)
    .join("");
  return text.replaceAll(NULL_MARK, showsNull ? "NULL" : "");
}

/** A comment may give the row `1|Ann|` as `1 | Ann | NULL` or `(1, 'Ann', NULL)`. */
export function asRows(text: string, nullText: string, showsNull: boolean): string {
  const cellOf = (cell: string): string => {
    const value = unquote(cell.trim());
    if (cell.trim() === nullText || value.toLowerCase() === "null") return "NULL";
    return value || (showsNull ? "''" : "NULL");
  };
  const rowOf = (line: string): string =>
    line
      .trim()
      .replace(/^\((.*)\)$/, "$1")
      .split(/\||, /)
      .map(cellOf)
      .join("|");
  return text.split("\n").map(rowOf).join("\n");
}

/** Whether a text spells out a NULL or an empty string, which have to be told apart then. */
export function mentionsNull(text: string): boolean {
  return /\bnull\b|''|""|[∅ø¤␀]/i.test(text);
}
