// A database's client prints an error and goes on, so a post may show one as part of a result.
import { ERROR } from "../../../base/languages/database/printed.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";

export function errorLinesIn(lines: readonly string[]): string[] {
  return lines.filter((line) => ERROR.test(line.trim()));
}

/** Whether the lines show the right errors is for the comparison to say. */
export function notShownIn(
  lines: readonly string[],
  errors: readonly SnippetError[],
): readonly SnippetError[] {
  // At its prompt, psql's own complaints have no label.
  const isUnlabelled = ({ text }: SnippetError): boolean =>
    lines.some((line) => `error: ${line.trim()}` === text);
  const rest = errors.filter((error) => !isUnlabelled(error));
  return errorLinesIn(lines).length >= rest.length ? [] : rest;
}

/** Of several, one that `throws:` does not name is the one to report. */
export function firstStray(
  errors: readonly SnippetError[],
  throws: string = "",
): SnippetError | undefined {
  return errors.find(({ text }) => !text.includes(throws)) ?? errors[0];
}

/** Whether the post shows a statement that gives up waiting. */
export function statesTimeout(lines: readonly string[], throws: string = ""): boolean {
  return /timeout/i.test(throws) || lines.some((line) => /\bERROR\b.*timeout/.test(line));
}
