// What `--update` writes in place of a wrong result. It never writes over the author's words.
import type { Correction } from "../../base/model/outcome.ts";
import { isBlockComment } from "./comments.ts";
import type { Result } from "./contradiction.ts";
import type { Evidence } from "./evidence.ts";
import { looksLikeError } from "./expected-text.ts";
import { hasCollection, isLiteral, isString, isValue, kindOf } from "./literals.ts";
import { type Marker, type MarkerLine, statedText } from "./markers.ts";
import { type Reading, readingsOf } from "./readings.ts";

/** A statement that shows an error which the block has caught. */
const ABOUT_AN_ERROR =
  /\b(?:catch|except|rescue)\b|\b(?:e|ex|exc|err|error)(?:\.|->)(?:message|getMessage|stack)\b/;
/** Any of these would end the comment, or the PHP around it. */
const ENDINGS: readonly string[] = ["*/", "?>", '"""', "'''"];

export function correctionFor(
  marker: Marker,
  { seen, visits, isLazy, isPrintCall, isPrintedAsText, statement }: Evidence,
  { is, text: actual }: Result,
  code: string,
): Correction | undefined {
  const { kind, about } = marker.spelling;
  const stated = statedText(marker.lines);
  const isSurelyResult = (kind === "arrow" || kind === "word") && about !== "error";
  const isPlaced = marker.isAlone ? !(marker.leadsCode && marker.codeBefore === "") : statement;
  // In a loop it may have had several values, and then no one of them is right.
  const isSteady = is !== "several" && (new Set(visits).size <= 1 || marker.isAlone);
  const isError =
    is === "error" || ABOUT_AN_ERROR.test(statement ?? "") || [actual, stated].some(looksLikeError);
  // It both printed and has a value, and the comment does not say which it is about.
  const hasBoth = !isPrintCall && visits.some(Boolean) && seen.some(({ isVoid }) => !isVoid);
  const isAmbiguous = hasBoth && about !== "printed" && kindOf(stated) !== kindOf(actual);
  const isWritable = actual !== "" && !ENDINGS.some((ending) => actual.includes(ending));
  if (!isSurelyResult || !isPlaced || !isSteady || isError || isAmbiguous || isLazy || !isWritable)
    return undefined;

  const source = code.split("\n");
  const printed = actual.split("\n");
  if (is !== "printed")
    return replaceValue(marker, printed.map((line) => line.trim()).join(" "), false, source);
  if (printed.length > 1 || marker.lines.length > 1) return replaceLines(marker, printed, source);
  const isQuoted = isString(stated) && isPrintedAsText;
  return replaceValue(marker, isQuoted ? JSON.stringify(actual) : actual, true, source);
}

/** Whether printed text is an older form of the new text: half of its words are still in place. */
function isOlderOutput(text: string, actual: string): boolean {
  const [old, now] = [text.split(" "), actual.split(" ")];
  const shared = old.filter((word, index) => word === now[index]).length;
  // A word where the output has a value describes it, as in "the total is printed".
  const describes = old.some((word, index) => !isValue(word) && isValue(now[index] ?? ""));
  return !describes && shared * 2 >= Math.max(old.length, now.length);
}

/** A scalar is never the author's words, but `list.append(3)  # => [3]` is about the list. */
function isOlderValue(text: string, actual: string): boolean {
  if (isLiteral(text)) return isString(text) || !hasCollection(text) || hasCollection(actual);
  return isValue(text) && kindOf(text) !== undefined && kindOf(text) === kindOf(actual);
}

/** The part of the stated text that is an old result, if it can be told from the words around it. */
function oldResultIn(stated: string, actual: string, isPrinted: boolean): Reading | undefined {
  const readings = readingsOf(stated);
  const isOutput = ({ text, offset }: Reading): boolean =>
    isPrinted && offset === 0 && isOlderOutput(text, actual);
  // In "3 apples", the words may be old output or a remark.
  const isOld = ({ text, isLoose }: Reading): boolean =>
    text === "" || (isOlderValue(text, actual) && !(isLoose && isPrinted));
  return readings.find(isOutput) ?? readings.find(isOld);
}

function replaceValue(
  { lines }: Marker,
  actual: string,
  isPrinted: boolean,
  source: readonly string[],
): Correction | undefined {
  const stated = statedText(lines);
  const result = oldResultIn(stated, actual, isPrinted);
  const [first, last] = [lines.find(({ text }) => text) ?? lines[0], lines.at(-1)];
  if (!result || !first || !last) return undefined;
  const remark = stated.slice(result.offset + result.text.length);
  const hasInnerRemark =
    lines.length > 1 && [" # ", " // "].some((sign) => result.text.includes(sign));
  if (remark.includes("\n") || hasInnerRemark) return undefined;
  const before = (source[first.line - 1] ?? "").slice(0, first.column + result.offset);
  const after = (source[last.line - 1] ?? "").slice(last.column + last.text.length);
  const space = stated === "" && !before.endsWith(" ") ? " " : "";
  const insert = [before + space + actual + remark + after];
  return { line: first.line, remove: last.line - first.line + 1, insert };
}

/** Each printed line gets the margin that the author gave to the last stated one. */
function replaceLines(
  { lines, followers }: Marker,
  printed: readonly string[],
  source: readonly string[],
): Correction | undefined {
  const stated = lines.filter(({ text }, index) => index > 0 || text !== "");
  const [first, last] = [stated[0], stated.at(-1)];
  if (!first || !last) return undefined;
  // One word on each of several lines is a listing, and no sentence.
  const isListing = stated.length > 1 && stated.every(({ text }) => !text.includes(" "));
  const isOld = ({ text }: MarkerLine): boolean =>
    isListing || isLiteral(text) || printed.some((line) => isOlderOutput(text, line));
  const hasRemark = stated.some(
    ({ text }) => readingsOf(text).length > 1 && !printed.includes(text),
  );
  // The lines below may be the rest of the old output, or the author's own words.
  const isEndUnclear = followers.some(({ text }) => text !== "") && printed.length > stated.length;
  const sharesLine =
    (source[last.line - 1] ?? "").trimEnd().length > last.column + last.text.length;
  if (!stated.every(isOld) || hasRemark || isEndUnclear || sharesLine) return undefined;

  const marginOf = ({ line, column }: MarkerLine): string =>
    (source[line - 1] ?? "").slice(0, column);
  if (isBlockComment(last.comment) && last.line === last.comment.line) return undefined;
  const codeLength = last.isAlone ? 0 : marginOf(last).lastIndexOf(last.comment.text.slice(0, 2));
  const margin = " ".repeat(codeLength) + marginOf(last).slice(codeLength);
  const insert = printed.map((text, index) => (index === 0 ? marginOf(first) : margin) + text);
  return { line: first.line, remove: stated.length, insert };
}
