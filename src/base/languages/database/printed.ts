// The kinds of line that database clients print.

/** Under a header with no box around it: `--  ----`, or `----+----` where bars part the cells. */
export const RULER: RegExp = /^[-─═]+(?:(?: {2}| ?[+|┼╪] ?)[-─═]+)*$/;
export const BORDER: RegExp = /^[+|┌-╰](?: ?[-:=─═]{2,} ?[+|┌-╰])+$/;
/** Above each row, where rows are shown a column to a line: psql's `\x`, and MySQL's `\G`. */
export const RECORD: RegExp = /^(?:[+┌├]?[-─]\[ RECORD (\d+) \][-─+|┬┼┐┤]*|\*+ (\d+)\. row \*+)$/;
/** psql's footer, in English and in its translations. */
export const FOOTER: RegExp =
  /\((\d+) ?(?:rows?|lignes?|Zeilen?|filas?|rig(?:a|he)|linhas?|registros?|rad(?:er)?|wiersz[ey]?|řád(?:ka|ky|ek)|satır|строк[аи]?|ряд(?:ок|ки|ків)|行|行记录|筆資料|개 행)\)/;
export const ROW_COUNT: RegExp = new RegExp(
  `^(?:${FOOTER.source}|(?:\\d+ rows? in set|Empty set)\\b.*)$`,
);
export const ERROR: RegExp = /^(?:psql:\S+ )?(?:ERROR|FATAL|error)(?: \d+.*?)?: |^\(error\) /;
export const NOTICE: RegExp = /^(?:psql:\S+ )?(?:NOTICE|WARNING|INFO|LOG|DEBUG): /;
/** What psql prints for a statement that has worked, such as `CREATE TABLE`. */
export const COMMAND_TAG: RegExp = /^[A-Z]+(?: [A-Z]+){0,3}(?: \d+){0,2}$/;
/** How a statement that changes rows says how many. */
export const CHANGE_COUNT: RegExp =
  /^(?:(?:INSERT \d+|UPDATE|DELETE|MERGE|COPY|SELECT) \d+$|Query OK, \d+ rows? affected)/;

export function isRule(line: string): boolean {
  return RULER.test(line.trim()) || BORDER.test(line.trim());
}

/** Whether a table starts at this line: with its header, its top border or its first record. */
export function startsTable(lines: readonly string[], index: number): boolean {
  const [line = "", next = ""] = lines.slice(index, index + 2).map((each) => each.trim());
  if (RECORD.test(line) || BORDER.test(line)) return true;
  return line !== "" && !isRule(line) && isRule(next);
}
