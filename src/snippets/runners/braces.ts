import { countNewlines } from "../../model/diagnostic.ts";
import { findMarkers, type Marker, misplacedMarker } from "../markers.ts";

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** How to place checks in a language whose statements end with a semicolon. */
export interface BraceLanguage {
  /** Matches one comment, string or other token that must stay whole. */
  readonly opaque: RegExp;
  isComment(text: string): boolean;
  /** Text to insert, by offset, so that a statement (without its semicolon) is checked. */
  check(
    statement: readonly Token[],
    id: number,
    marker: Marker,
  ): readonly (readonly [number, string])[];
}

const OPENERS = /^[([{]$|^#\[$/;
const CLOSERS = /^[)\]}]$/;

/** Turns the `// =>` comments of PHP or Java into calls, keeping every line where it is. */
export function placeChecks(
  code: string,
  language: BraceLanguage,
): { code: string; markers: Marker[] } {
  const pattern = new RegExp(`${language.opaque.source}|[$\\w\\\\]+|\\S`, "g");
  const tokens: Token[] = [];
  const comments: { line: number; text: string; after: number }[] = [];
  let [line, counted] = [1, 0];
  for (const { 0: text, index: start } of code.matchAll(pattern)) {
    if (!language.isComment(text)) {
      tokens.push({ text, start, end: start + text.length });
      continue;
    }
    line += countNewlines(code.slice(counted, start));
    counted = start;
    comments.push({ line, text, after: tokens.length - 1 });
  }

  const markers = findMarkers(comments, code);
  const edits = markers.flatMap((marker, id) => {
    const end = comments.findLast((comment) => comment.line === marker.line)?.after ?? -1;
    const statement = tokens[end]?.text === ";" ? statementBefore(tokens, end) : [];
    if (statement.length === 0) throw misplacedMarker(marker.line);
    return language.check(statement, id, marker);
  });
  const checked = edits
    .toSorted(([a], [b]) => b - a)
    .reduce((text, [offset, insert]) => text.slice(0, offset) + insert + text.slice(offset), code);
  return { code: checked, markers };
}

function statementBefore(tokens: readonly Token[], semicolon: number): Token[] {
  let [first, depth] = [semicolon, 0];
  for (; first > 0; first--) {
    const [previous, next] = [tokens[first - 1]?.text ?? "", tokens[first]?.text ?? ""];
    // A brace ends the statement before, unless an operator goes on from it.
    const endsBlock = previous === "}" && /^[$\w\\"'[(]/.test(next);
    if (
      depth === 0 &&
      (previous === ";" || OPENERS.test(previous) || previous.endsWith("<?php") || endsBlock)
    )
      break;
    if (CLOSERS.test(previous)) depth++;
    else if (OPENERS.test(previous)) depth--;
  }
  return withoutGuards(tokens.slice(first, semicolon));
}

/** In `if (ready) total(); // => 3` the marker is about `total()`. */
function withoutGuards(statement: Token[]): Token[] {
  const head = statement[0]?.text ?? "";
  if (head === "else") return withoutGuards(statement.slice(1));
  if (!/^(if|elseif|for|foreach|while)$/.test(head)) return statement;
  let depth = 0;
  const close = statement.findIndex(({ text }) => {
    if (text === "(") depth++;
    return text === ")" && --depth === 0;
  });
  return close < 0 ? [] : withoutGuards(statement.slice(close + 1));
}

/** Edits that make `tokens` the last argument of a call that begins with `opening`. */
export function wrap(tokens: readonly Token[], opening: string): [number, string][] {
  return [
    [tokens[0]?.start ?? 0, opening],
    [tokens.at(-1)?.end ?? 0, ")"],
  ];
}
