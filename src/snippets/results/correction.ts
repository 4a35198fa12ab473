// What `--update` may write in place of a marker. Where that is not certain, it writes nothing.
import type { Correction } from "../../model/runner.ts";
import { isBlockComment } from "./comments.ts";
import type { Evidence } from "./evidence.ts";
import { looksLikeError } from "./expected-text.ts";
import { isString, isValue } from "./literals.ts";
import { type Marker, type MarkerLine, statedText } from "./markers.ts";
import { type Reading, readingsOf, resembles } from "./prose.ts";

/** A statement that shows an error which the block has caught. */
const ABOUT_AN_ERROR =
  /\b(?:catch|except|rescue)\b|\b(?:e|ex|exc|err|error)(?:\.|->)(?:message|getMessage|stack)\b/;

export function correctionFor(
  marker: Marker,
  { seen, visits, raised, isLazy, isPrintCall, isPrintedAsText, statement = "" }: Evidence,
  actual: string,
  code: string,
): Correction | undefined {
  const { kind, about } = marker.spelling;
  const isSurelyResult = (kind === "arrow" || kind === "word") && about !== "error";
  // In a loop it may have had several values, and then no one of them is right.
  const isSteady = seen.length <= 1 && (new Set(visits).size <= 1 || marker.isAlone);
  const isPrinted = isPrintCall || actual !== seen[0]?.shown;
  const stated = statedText(marker.lines);
  // A statement with no value and no output is not what the author meant to describe.
  const isEmpty = actual === "" || (!isPrinted && seen[0]?.isVoid && !isValue(stated));
  // It both printed and has a value, and the comment does not say which it is about.
  const hasBoth = !isPrintCall && visits.some(Boolean) && seen.some(({ isVoid }) => !isVoid);
  const isAmbiguous = hasBoth && about !== "printed" && !resembles(stated, actual);
  const isError =
    raised !== undefined ||
    ABOUT_AN_ERROR.test(statement) ||
    looksLikeError(actual) ||
    looksLikeError(stated);
  // `list.append(3)  # => [3]` is about the list, and "-> total" is a word of the author's.
  const isAboutReceiver = !isPrinted && /^[[{]/.test(stated) && !/[[({]/.test(actual);
  const isWord =
    !marker.isFirm && /^[a-z]+$/.test(stated) && !isValue(stated) && !resembles(stated, actual);
  // An address is new on each run. With no statement, a comment on a line of code is about no known text.
  const isUnplaced = /0x[\da-f]{6}/.test(actual) || (statement === "" && !marker.isAlone);
  const isUnclear = isUnplaced || isEmpty || isAmbiguous || isAboutReceiver || isWord;
  if (!isSurelyResult || !isSteady || isUnclear || isError || isLazy) return undefined;
  // Any of these would end the comment, or the PHP around it.
  if (/\*\/|\?>|"""|'''/.test(actual) || (marker.leadsCode && marker.codeBefore === ""))
    return undefined;

  const source = code.split("\n");
  if (!isPrinted) return replaceValue(marker, actual.replace(/\s*\n\s*/g, " "), false, source);
  const printed = actual.split("\n");
  if (printed.length === 1 && marker.lines.length === 1)
    return replaceValue(
      marker,
      isString(stated) && isPrintedAsText ? JSON.stringify(actual) : actual,
      true,
      source,
    );
  return replaceLines(marker, printed, source);
}

/** The part of the stated text that is the result, if it can be told from the words around it. */
function resultIn(stated: string, actual: string, isPrinted: boolean): Reading | undefined {
  const readings = readingsOf(stated);
  // Several words are a result only if they are much like the new one. "took (4 ms)" has no remark.
  if (isPrinted && resembles(stated, actual) && !isValue(stated)) return readings[0];
  const value = readings.find(({ text }) => isValue(text));
  // In "3 apples", the words may be old output or a remark.
  if (value) return value.isLoose && isPrinted ? undefined : value;
  const text = readings.findLast(({ offset }) => offset === 0);
  const isUnderstood = (each: string): boolean =>
    !/\s/.test(each) || (isPrinted && resembles(each, actual));
  return text && isUnderstood(text.text) ? text : undefined;
}

function replaceValue(
  { lines }: Marker,
  actual: string,
  isPrinted: boolean,
  source: readonly string[],
): Correction | undefined {
  const stated = statedText(lines);
  const result = resultIn(stated, actual, isPrinted);
  const [first, last] = [lines.find(({ text }) => text) ?? lines[0], lines.at(-1)];
  if (!result || !first || !last) return undefined;
  const remark = stated.slice(result.offset + result.text.length);
  const hasInnerRemark = lines.length > 1 && /\s(#|\/\/)\s/.test(result.text);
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
  const isKnown = ({ text }: MarkerLine): boolean =>
    !/\s/.test(text) || isValue(text) || printed.some((line) => resembles(text, line));
  const hasRemark = stated.some(
    ({ text }) => readingsOf(text).length > 1 && !printed.includes(text),
  );
  // The lines below may be the rest of the old output, or the author's own words.
  const isEndUnclear = followers.some(({ text }) => text !== "") && printed.length > stated.length;
  const sharesLine =
    (source[last.line - 1] ?? "").trimEnd().length > last.column + last.text.length;
  if (!stated.every(isKnown) || hasRemark || isEndUnclear || sharesLine) return undefined;

  const marginOf = ({ line, column }: MarkerLine): string =>
    (source[line - 1] ?? "").slice(0, column);
  if (isBlockComment(last.comment) && last.line === last.comment.line) return undefined;
  const codeLength = last.isAlone ? 0 : marginOf(last).lastIndexOf(last.comment.text.slice(0, 2));
  const margin = " ".repeat(codeLength) + marginOf(last).slice(codeLength);
  const insert = printed.map((text, index) => (index === 0 ? marginOf(first) : margin) + text);
  return { line: first.line, remove: stated.length, insert };
}
