// Takes out of a database client's output what differs from run to run, or from client to client.
import { RECORD } from "../../base/languages/database/printed.ts";
import { visibleLines } from "./expected-text.ts";

/** A timing, or the place of an error, which moves with the statement's layout. */
const WHOLE_LINE = /^\s*(?:Time: [\d.,]+ ?m?s\b.*|Run Time: .*|LINE \d+: .*|\^|LOCATION: .*)$/;
const PARTS: readonly (readonly [RegExp, string])[] = [
  [/ \((?:\d+ min )?[\d.,]+ sec\)$/, ""],
  [/actual time=[\d.e-]+/g, "actual time="],
  // In a plan, as text, JSON or YAML.
  [/^(\s*"?(?:(?:Planning|Execution|Actual \w+) [Tt]ime|Total runtime|Time)"?: )[\d.]+/, "$1"],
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

export function withoutTimings(text: string): string {
  return visibleLines(text)
    .filter((line) => !WHOLE_LINE.test(line))
    .map((line) => PARTS.reduce((rest, [part, plain]) => rest.replace(part, plain), line))
    .join("\n");
}
