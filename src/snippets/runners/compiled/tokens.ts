// Cuts code into tokens and statements. It knows brackets, and leaves the rest to the language.
import { countNewlines } from "../../../model/diagnostic.ts";
import type { Comment } from "../../results/comments.ts";

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly endsLine: boolean;
}

export interface Statement {
  readonly tokens: readonly Token[];
  /** Its tokens with a space between them, and `""` for each string. */
  readonly words: string;
}

/** A statement so far, at a token that no bracket encloses. */
export interface Progress {
  /** As `words`, without what its brackets hold. */
  readonly outline: string;
  readonly last: Token;
  readonly next: string;
}

export interface Grammar {
  /** Matches one comment, string or other token that must stay whole. */
  readonly opaque: RegExp;
  endsStatement(progress: Progress): boolean;
  /** Whether the braces after this outline hold statements, and not members or values. */
  opensCode(outline: string): boolean;
}

const OPERATOR = /::|:=|->|=>|\+\+|--|&&|\|\||\.\.\.|<<=|[-+*/%&|^=!<>]=/;
const OPENER = /^[([{]$/;
const CLOSER = /^[)\]}]$/;
export const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** `comments` has the last token before each. */
export function tokenise(
  code: string,
  { opaque }: Grammar,
): { tokens: Token[]; comments: Map<Comment, Token | undefined> } {
  const pattern = new RegExp(`${opaque.source}|${OPERATOR.source}|[\\w\\u0080-\\uffff]+|\\S`, "gm");
  const tokens: Token[] = [];
  const comments = new Map<Comment, Token | undefined>();
  let [line, counted] = [1, 0];
  for (const { 0: text, index: start } of code.matchAll(pattern)) {
    line += countNewlines(code.slice(counted, start));
    counted = start;
    const end = start + text.length;
    const endsLine = /^[ \t]*(?:\/\*.*?\*\/[ \t]*)?(?:\n|\/\/|$)/.test(code.slice(end, end + 400));
    if (/^\/[/*]/.test(text)) comments.set({ line, text }, tokens.at(-1));
    else tokens.push({ text, start, end, line, endsLine });
  }
  return { tokens, comments };
}

function wordOf({ text }: Token): string {
  return /^\w*#*["`]|^\w*'.+'$/s.test(text) ? '""' : text;
}

export function asStatement(tokens: readonly Token[]): Statement {
  return { tokens, words: tokens.map(wordOf).join(" ") };
}

/** The tokens that no bracket encloses, brackets included. */
export function outerTokens(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    if (CLOSER.test(text)) depth = Math.max(0, depth - 1);
    const isOuter = depth === 0;
    if (OPENER.test(text)) depth++;
    return isOuter;
  });
}

export function outlineOf({ tokens }: Statement): string {
  return asStatement(outerTokens(tokens)).words;
}

export function statementsIn(tokens: readonly Token[], grammar: Grammar): Statement[] {
  const outer = new Set(outerTokens(tokens));
  const statements: Statement[] = [];
  let [first, outline] = [0, ""];
  for (const [index, last] of tokens.entries()) {
    const isFinal = index === tokens.length - 1;
    if (!outer.has(last) && !isFinal) continue;
    outline += (outline && " ") + wordOf(last);
    const next = tokens[index + 1]?.text ?? "";
    if (!isFinal && (OPENER.test(last.text) || !grammar.endsStatement({ outline, last, next })))
      continue;
    if (outline !== ";") statements.push(asStatement(tokens.slice(first, index + 1)));
    [first, outline] = [index + 1, ""];
  }
  return statements;
}

/** What each outer pair of brackets holds, with the outline up to its opening. */
export function groupsIn(tokens: readonly Token[]): { before: string; inside: Token[] }[] {
  const outer = outerTokens(tokens);
  return outer.flatMap((token, index) => {
    if (!OPENER.test(token.text)) return [];
    const end = outer[index + 1]?.start ?? Number.POSITIVE_INFINITY;
    return {
      before: asStatement(outer.slice(0, index + 1)).words,
      inside: tokens.filter(({ start }) => start > token.start && start < end),
    };
  });
}

/** The statements of all the functions and blocks within some tokens, at any depth. */
export function nestedStatements(tokens: readonly Token[], grammar: Grammar): Statement[] {
  return groupsIn(tokens).flatMap(({ before, inside }) => {
    const own = statementsIn(inside, grammar);
    const deeper = own.flatMap((statement) => nestedStatements(statement.tokens, grammar));
    return before.endsWith("{") && grammar.opensCode(before) ? [...own, ...deeper] : deeper;
  });
}

/** The names that it uses or declares, without those of fields and methods. */
export function namesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ text }, index) => {
    // A format string may name variables, as in "{total}".
    if (text.startsWith('"')) return text.match(/(?<=\{)[a-z_]\w*|\w+(?=\$)/gi) ?? [];
    if (text.startsWith("#")) return text.match(/\w+/g) ?? [];
    const isMember = tokens[index - 1]?.text === "." && tokens[index - 2]?.text !== ".";
    return NAME.test(text) && !isMember ? text : [];
  });
}
