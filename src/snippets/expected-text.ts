import { stripVTControlCharacters } from "node:util";
import type { Claim } from "../model/runner.ts";

const ANYTHING = "...";

/** Lines as a reader sees them: no colours, no trailing spaces, no blank lines at either end. */
export function visibleLines(text: string): string[] {
  const lines = stripVTControlCharacters(text)
    .split("\n")
    .map((line) => line.trimEnd());
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}

/** Whether `actual` is `pattern`, in which `...` stands for anything. It never backtracks. */
export function matchesPattern(pattern: string, actual: string): boolean {
  const [first = "", ...rest] = pattern.split(ANYTHING);
  const last = rest.pop();
  if (last === undefined) return pattern === actual;
  if (!actual.startsWith(first)) return false;
  let position = first.length;
  for (const part of rest) {
    position = actual.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return actual.length - last.length >= position && actual.endsWith(last);
}

/** A line of `...` alone stands for any number of lines, none included. */
function matchesLines(expected: readonly string[], actual: readonly string[]): boolean {
  // Each line gets a start mark of its own, so that the lines on either side share no newline.
  const framed = (line: string): string => `\0${line}\n`;
  const pattern = expected.map((line) => (line.trim() === ANYTHING ? ANYTHING : framed(line)));
  return matchesPattern(pattern.join(""), actual.map(framed).join(""));
}

/** The actual lines, keeping each `...` of the old expectation that still fits. */
function keepingEllipses(expected: readonly string[], actual: readonly string[]): string[] {
  const patterns = expected.filter((line) => line.includes(ANYTHING) && line.trim() !== ANYTHING);
  const keep = (line: string): string =>
    patterns.find((each) => matchesPattern(each, line)) ?? line;
  const first = expected.findIndex((line) => line.trim() === ANYTHING);
  const last = expected.findLastIndex((line) => line.trim() === ANYTHING);
  const tailStart = actual.length - (expected.length - last - 1);
  if (first < 0 || tailStart < first) return actual.map(keep);
  const kept = [
    ...actual.slice(0, first).map(keep),
    ...expected.slice(first, last + 1),
    ...actual.slice(tailStart).map(keep),
  ];
  return matchesLines(kept, actual) ? kept : actual.map(keep);
}

/** The claim that `written`, which starts on `line`, is what was printed. */
export function claimOutput(line: number, written: readonly string[], printed: string): Claim {
  const [expected, actual] = [visibleLines(written.join("\n")), visibleLines(printed)];
  const holds = matchesLines(expected, actual);
  // Blank lines after the output set it off from what follows, so they stay.
  const remove = written.findLastIndex((text) => text.trim() !== "") + 1;
  const correction = holds
    ? undefined
    : { line, remove, insert: keepingEllipses(expected, actual) };
  return { line, expected: expected.join("\n"), actual: actual.join("\n"), holds, correction };
}
