// Compares the lines under a command with what it printed.

import type { Step } from "../../../base/languages/step.ts";
import { hasAnyPrompt, isRemark } from "../../../base/languages/transcript.ts";
import type { Claim } from "../../../base/model/outcome.ts";
import {
  matchesOutput,
  statesOutput,
  visibleLines,
  wrongOutput,
} from "../../results/expected-text.ts";
import { canonical } from "../../results/literals.ts";
import { endsInError, startsErrorReport } from "../../results/stated-errors.ts";
import type { Console, StepResult } from "./console.ts";

/** After a line of output: `3  # surprising`, `1  <-- first`. */
const REMARK = /(?<=\S)\s+(?:#|\/\/|<-+|←)\s.*/;

export function withoutRemarks(lines: readonly string[], language: string): readonly string[] {
  return lines.slice(0, lines.findLastIndex((line) => !isRemark(line, language)) + 1);
}

function held({ line }: Step): Claim {
  return { line, expected: "", actual: "", holds: true, commentLines: [] };
}

/** A claim that holds, if the step shows the error that it raised. */
export function claimError(step: Step, { error, output }: StepResult, console: Console): Claim[] {
  const holds = (lines: readonly string[]): boolean =>
    matchesOutput(lines, output, console.comparable);
  return error && console.showsErrors && endsInError(step.output, error.text, holds)
    ? [held(step)]
    : [];
}

/** No claim if nothing is stated and nothing is wrong. */
export function claimStep(
  step: Step,
  result: StepResult,
  language: string,
  console: Console,
): Claim[] {
  const { stated = step.output, output, alternatives = [] } = result;
  const { comparable = String, showsValues } = console;
  const holds = (lines: readonly string[]): boolean =>
    [output, ...alternatives].some(
      (printed) =>
        matchesOutput(lines, printed, comparable) ||
        (showsValues && isLaidOutOtherwise(lines, printed, comparable)),
    ) || result.isStatedBy?.(lines) === true;
  // Comments before the next prompt are the author's, unless the command printed them.
  const fewest = withoutRemarks(stated, language).length;
  for (let count = stated.length; count >= fewest; count--) {
    const lines = stated.slice(0, count);
    if (!holds(lines) && !holds(lines.map((line) => line.replace(REMARK, "")))) continue;
    return statesOutput(lines) ? [held(step)] : [];
  }

  const claim = wrongOutput(step.line + step.input.length, stated.slice(0, fewest), output);
  const remove = withoutRemarks(step.output, language).length;
  const isWritable = !result.hasFailed && isRewritable(step.output, visibleLines(output), language);
  const correction = claim.correction && isWritable ? { ...claim.correction, remove } : undefined;
  return [{ ...claim, line: step.line, correction }];
}

function isLaidOutOtherwise(
  lines: readonly string[],
  printed: string,
  comparable: (text: string) => string,
): boolean {
  const flat = (text: string): string => canonical(comparable(text.trim()));
  return /^(=> )?(\w+ )*[[{"']/m.test(printed) && flat(lines.join("\n")) === flat(printed);
}

/** Whether the lines under a command are all old output, and the new lines would be read as output. */
function isRewritable(
  written: readonly string[],
  printed: readonly string[],
  language: string,
): boolean {
  const isComment = (line: string): boolean => line.trim() !== "" && isRemark(line, language);
  const output = withoutRemarks(written, language);
  const isOwn = (line: string): boolean =>
    isComment(line) || REMARK.test(line) || line.trim() === "";
  // What stands after a blank line that the command does not print may be prose.
  const hasOwnWords = output.some((line) => isOwn(line) && !printed.includes(line.trimEnd()));
  const isUnclear = written.slice(output.length).some(isComment) && printed.some(isComment);
  const showsError = output.some((line) => startsErrorReport(line) && !printed.includes(line));
  return !hasOwnWords && !isUnclear && !showsError && ![...output, ...printed].some(hasAnyPrompt);
}
