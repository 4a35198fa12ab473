// Rows and errors, laid out as psql does.
import { widthOf } from "../../../results/tables.ts";
import type { Column, Fields } from "./wire.ts";

/** The ids of the types that psql sets to the right. */
const NUMBERS: readonly number[] = [20, 21, 23, 26, 28, 29, 700, 701, 790, 1700, 5069];
const EXTRAS: readonly (readonly [field: string, label: string])[] = [
  ["D", "DETAIL"],
  ["H", "HINT"],
  ["q", "QUERY"],
  ["W", "CONTEXT"],
];

type Cells = readonly string[];

function widest(cells: Cells): number {
  return cells
    .flatMap((cell) => cell.split("\n"))
    .reduce((most, line) => Math.max(most, widthOf(line)), 0);
}

/** A cell with several lines has a plus after each but its last. `share` of the padding goes before it. */
function linesOf(
  cells: Cells,
  widths: readonly number[],
  share: (column: number) => number,
): string[] {
  const parts = cells.map((cell) => cell.split("\n"));
  return Array.from({ length: Math.max(...parts.map(({ length }) => length)) }, (_, line) =>
    parts
      .map((own, column) => {
        const padding = (widths[column] ?? 0) - widthOf(own[line] ?? "");
        const before = Math.floor(padding * share(column));
        const text = " ".repeat(before) + (own[line] ?? "") + " ".repeat(padding - before);
        return ` ${text}${line < own.length - 1 ? "+" : " "}`;
      })
      .join("|")
      .trimEnd(),
  );
}

export function asTable(columns: readonly Column[], rows: readonly Cells[]): string[] {
  const names = columns.map(({ name }) => name);
  const widths = names.map((name, column) =>
    widest([name, ...rows.map((row) => row[column] ?? "")]),
  );
  const share = (column: number): number =>
    Number(NUMBERS.includes(columns[column]?.dataTypeID ?? 0));
  return [
    ...linesOf(names, widths, () => 0.5),
    widths.map((width) => "-".repeat(width + 2)).join("+"),
    ...rows.flatMap((row) => linesOf(row, widths, share)),
    `(${rows.length} ${rows.length === 1 ? "row" : "rows"})`,
    "",
  ];
}

export function asRecords(columns: readonly Column[], rows: readonly Cells[]): string[] {
  const names = columns.map(({ name }) => name);
  const widths = [widest(names), widest(rows.flat())] as const;
  const ruler = `${"-".repeat(widths[0] + 1)}+${"-".repeat(widths[1] + 1)}`;
  const records = rows.flatMap((row, index) => {
    const title = `-[ RECORD ${index + 1} ]`;
    const fields = names.flatMap((name, column) =>
      linesOf([name, row[column] ?? ""], widths, () => 0),
    );
    return [title + ruler.slice(title.length), ...fields.map((line) => line.slice(1))];
  });
  return [...(rows.length > 0 ? records : ["(0 rows)"]), ""];
}

export function asReport(fields: Fields, sql: string, isError: boolean): string[] {
  const before = [...sql]
    .slice(0, Number(fields.P) - 1)
    .join("")
    .split("\n");
  const lead = `LINE ${before.length}: `;
  const place = [
    lead + sql.split("\n")[before.length - 1],
    `${" ".repeat(widthOf(lead + before.at(-1)))}^`,
  ];
  const extras = EXTRAS.filter(([field]) => fields[field] && (isError || field !== "W"));
  return [
    `${fields.S}:  ${fields.M}`,
    ...(fields.P ? place : []),
    ...extras.map(([field, label]) => `${label}:  ${fields[field]}`),
  ];
}
