// Which part of a comment that holds was really compared. Only that is counted and coloured.
import type { Span } from "../../base/model/outcome.ts";
import { isBlockComment } from "./comments.ts";
import { type Evidence, findAgreement } from "./evidence.ts";
import { isValue } from "./literals.ts";
import { type Marker, type MarkerLine, statedText } from "./markers.ts";
import { readingsOf } from "./readings.ts";
import { AFTER_WORDS } from "./spellings.ts";

/** `undefined` if the rest of the comment may be more of the result, and not a remark. */
export function comparedSpans(
  marker: Marker,
  lines: readonly MarkerLine[],
  evidence: Evidence,
  code: string,
): Span[] | undefined {
  const whole = statedText(lines);
  const holdsUpTo = (end: number): boolean => {
    const cut = { ...(lines[0] as MarkerLine), text: whole.slice(0, end) };
    return findAgreement({ ...marker, lines: [cut], followers: [] }, evidence)?.match === "same";
  };
  const shortest = readingsOf(whole)
    .map(({ text, offset }) => ({ text, end: offset + text.length }))
    .sort((a, b) => a.end - b.end)
    .find(({ end }) => end < whole.length && holdsUpTo(end));
  const remark = whole.slice(shortest?.end ?? whole.length);
  // "Ann (30)" may be all output, and so may a line that is set like the listing above it.
  const isInDoubt = remark.trimStart().startsWith("(") && !isValue(shortest?.text ?? "");
  const next = [...marker.lines, ...marker.followers][lines.length];
  const isListed = lines.length > 1 && next?.text && next.column === lines.at(-1)?.column;
  if (isInDoubt || (isListed && !marker.leadsCode && evidence.visits.some(Boolean)))
    return undefined;

  const source = code.split("\n");
  const [remarkStart = "", ...remarkLines] = remark.split("\n");
  const compared = lines.slice(0, lines.length - remarkLines.length);
  return compared.map(({ line, column, text, comment }, index): Span => {
    const written = source[line - 1]?.trimEnd() ?? "";
    const start = index === 0 && marker.spelling === AFTER_WORDS ? column : 0;
    const textEnd = column + text.length;
    const closing = isBlockComment(comment) ? written.indexOf("*/", textEnd) : -1;
    const isCut = index === compared.length - 1 && remark !== "";
    const end = isCut ? textEnd - remarkStart.length : Math.max(textEnd, closing + 2);
    return [line, written.length - start, written.length - end];
  });
}
