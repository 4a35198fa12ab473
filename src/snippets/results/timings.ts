// Takes out of a database client's output what differs from run to run, or from client to client.
import {
  BORDER,
  FOOTER,
  isRule,
  RECORD,
  ROW_COUNT,
} from "../../base/languages/database/printed.ts";
import { visibleLines } from "./expected-text.ts";

/** A timing, or the place of an error, which moves with the statement's layout. */
const WHOLE_LINE = /^\s*(?:Time: [\d.,]+ ?m?s\b.*|Run Time: .*|LINE \d+: .*|\^|LOCATION: .*)$/;
const PARTS: readonly (readonly [RegExp, string])[] = [
  [/ \((?:\d+ min )?[\d.,]+ sec\)$/, ""],
  [/actual time=[\d.e-]+/g, "actual time="],
  // In a plan, as text, JSON or YAML.
  [/^(\s*"?(?:(?:Planning|Execution|Actual \w+) [Tt]ime|Total runtime)"?: )[\d.]+/, "$1"],
  [/^(\s*"?Time"?: )[\d.]+(?=,?\s*[+↵]?$)/, "$1"],
  [/^(\s*Trigger .*: time=)[\d.]+/, "$1"],
  [/(?<=received from server process with PID )\d+/, ""],
  [
    /Process \d+ waits for (\w+) on (\w+) .*; blocked by process \d+/,
    "A process waits for $1 on a $2",
  ],
  // psql says these only when it reads a file.
  [/^(?:psql:\S+ )?(?:error: )?/, ""],
  [/^(ERROR \d+(?: \(\w+\))?) at line \d+/, "$1"],
  // With "\set VERBOSITY verbose", psql adds the error's code.
  [/^\s*([A-Z]{3,}): +(?:[\dA-Z]{3}\d\d: )?/, "$1: "],
  [RECORD, "RECORD $1$2"],
];

const FOOTER_LINE = new RegExp(`^\\s*${FOOTER.source}$`);
/** pgcli's footer, under its box. */
const TAG_LINE = /^\s*SELECT (\d+)$/;

export function isTiming(line: string): boolean {
  return WHOLE_LINE.test(line);
}

function withPlainFooter(line: string, above: string = ""): string {
  const [, count] =
    (BORDER.test(above.trim()) && TAG_LINE.exec(line)) || FOOTER_LINE.exec(line) || [];
  return count === undefined ? line : `(${count} ${count === "1" ? "row" : "rows"})`;
}

/** Drops the lines that `isDropped` names, unless they are rows: between a rule and a footer. */
export function withoutTimings(
  text: string,
  isDropped: (line: string) => boolean = isTiming,
): string {
  const lines = visibleLines(text).map((line, index, all) => withPlainFooter(line, all[index - 1]));
  const isLandmark = (line: string): boolean => isRule(line) || ROW_COUNT.test(line);
  const isRow = (index: number): boolean =>
    isRule(lines.slice(0, index).findLast(isLandmark) ?? "") &&
    ROW_COUNT.test(lines.slice(index).find(isLandmark) ?? "");
  return lines
    .filter((line, index) => !isDropped(line) || isRow(index))
    .map((line) => PARTS.reduce((rest, [part, plain]) => rest.replace(part, plain), line))
    .join("\n");
}
