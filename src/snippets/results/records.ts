// psql's `\x` and MySQL's `\G` show each row as a record, with a line for each column.
import { BORDER, RECORD } from "../../base/languages/database/printed.ts";
import { BLANK_ROW } from "./tables.ts";

const PSQL_FIELD = /^[|│]?\s*([^|│]*?)\s*[|│](.*?)$/;
const MYSQL_FIELD = /^\s*(\S.*?):(?: (.*))?$/;

type Field = [name: string, value: string];

function asTable(records: readonly Field[][]): string[] {
  const names = records[0]?.map(([name]) => name) ?? [];
  const isAlike = (fields: readonly Field[]): boolean =>
    fields.map(([name]) => name).join() === names.join();
  // Where the names differ from one record to the next, they stay in sight.
  const rowOf = (fields: readonly Field[]): string =>
    fields.map(([name, value]) => (isAlike(fields) ? value : `${name}: ${value}`)).join(" | ") ||
    BLANK_ROW;
  const ruler = names.map(() => "---").join("+");
  return records.length === 0 ? [] : [names.join(" | "), ruler, ...records.map(rowOf)];
}

/** Rewrites each run of records as the table that they stand for. */
export function recordsAsTables(text: string): string {
  const result: string[][] = [];
  let records: Field[][] = [];
  let [field, isBoxed] = [PSQL_FIELD, false];
  for (const line of [...text.split("\n"), ""]) {
    const fields = records.at(-1);
    const [, name, value = ""] = field.exec(isBoxed ? line.trimEnd().slice(0, -1) : line) ?? [];
    if (RECORD.test(line.trim())) {
      records.push([]);
      field = line.includes("RECORD") ? PSQL_FIELD : MYSQL_FIELD;
      isBoxed = /^[+┌├]/.test(line.trim());
    } else if (fields && name !== undefined) fields.push([name, value.trim()]);
    else if (!fields || !BORDER.test(line.trim())) {
      result.push(asTable(records), [line]);
      records = [];
    }
  }
  return result.flat().slice(0, -1).join("\n");
}
