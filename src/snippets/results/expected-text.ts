import { stripVTControlCharacters } from "node:util";
import type { Claim } from "../../base/model/outcome.ts";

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
export function matchesLines(expected: readonly string[], actual: readonly string[]): boolean {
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

const ERROR_WORDS =
  /^bash: |command not found|No such file or directory|Permission denied|^Traceback \(|^(?:PHP )?(?:Fatal error|Warning):|^(?:Uncaught |Exception in thread .*)?[\w.]*(?:Error|Exception)(?: \[\w+\])?:/m;

/** A last guard for `--update`, where a program has reported an error and still gone on. */
export function looksLikeError(text: string): boolean {
  return ERROR_WORDS.test(text);
}

export function matchesOutput(
  written: readonly string[],
  printed: string,
  comparable: (text: string) => string = String,
): boolean {
  // As written comes first, since a "..." may stand for a part that `comparable` goes by.
  return [String, comparable].some((form) => {
    const linesOf = (text: string): string[] => visibleLines(form(visibleLines(text).join("\n")));
    return matchesLines(linesOf(written.join("\n")), linesOf(printed));
  });
}

/** Whether the lines state anything, which "..." alone does not. */
export function statesOutput(written: readonly string[]): boolean {
  return written.some((line) => line.trim() !== "" && line.trim() !== ANYTHING);
}

/** The claim that `written`, which starts on `line`, is what was printed, when it is not. */
export function wrongOutput(line: number, written: readonly string[], printed: string): Claim {
  const [expected, actual] = [visibleLines(written.join("\n")), visibleLines(printed)];
  // Blank lines after the output set it off from what follows, so they stay.
  const remove = written.findLastIndex((text) => text.trim() !== "") + 1;
  const hasNewError = actual.some((text) => looksLikeError(text) && !expected.includes(text));
  // No output at all more often means a step that did not work than a result that has changed.
  const isRecordable = actual.length > 0 && !hasNewError;
  const correction = { line, remove, insert: keepingEllipses(expected, actual) };
  return {
    line,
    expected: expected.join("\n"),
    actual: actual.join("\n"),
    holds: false,
    correction: isRecordable ? correction : undefined,
  };
}
