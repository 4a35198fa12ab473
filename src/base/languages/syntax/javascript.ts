// Parses JavaScript and TypeScript with Babel.
import { type ParserOptions, type ParserPlugin, parse, parseExpression } from "@babel/parser";
import type { File, Node } from "@babel/types";
import type { SnippetError } from "../../model/outcome.ts";
import { attempt } from "../../system/attempt.ts";
import { canonicalLanguage } from "../names.ts";

export type Parsed = { readonly file: File } | { readonly error: SnippetError };

export function isTypeScript(language: string): boolean {
  return ["typescript", "tsx"].includes(canonicalLanguage(language));
}

export function parseCode(code: string, language: string, options: ParserOptions = {}): Parsed {
  // Only the older kind of decorator can stand on a parameter, and only the newer after `export`.
  const typed: ParserPlugin[][] = [
    ["typescript", "decorators", "decoratorAutoAccessors"],
    ["typescript", "decorators-legacy"],
  ];
  // In TypeScript, "<T>" may be a cast.
  const choices: ParserPlugin[][] = isTypeScript(language)
    ? [
        ...(language === "tsx" ? [] : typed),
        ...typed.map((each): ParserPlugin[] => [...each, "jsx"]),
      ]
    : [["jsx"]];
  let furthest = { error: { text: "" } as SnippetError, position: -1 };
  for (const plugins of choices) {
    try {
      const settings = { attachComment: false, allowUndeclaredExports: true, ...options };
      return { file: parse(code, { sourceType: "module", plugins, ...settings }) };
    } catch (thrown) {
      const {
        message,
        loc,
        pos: position = 0,
      } = thrown as Error & { loc?: { line: number }; pos?: number };
      const text = `SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`;
      if (position > furthest.position)
        furthest = { error: { text, line: loc?.line, isCompileError: true }, position };
    }
  }
  return { error: furthest.error };
}

export function hasJsx(parsed: Parsed, code: string): boolean {
  let isFound = false;
  if ("file" in parsed && code.includes("<"))
    walk(parsed.file.program, ({ type }) => {
      isFound ||= type.startsWith("JSX");
      return !isFound;
    });
  return isFound;
}

export function parseScript(code: string, language: string): Parsed {
  const lenient = { allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true };
  return parseCode(code, language, { sourceType: "script", ...lenient });
}

/** "1, 2" would evaluate to 2, so it is left to be compared as text. */
export function isOneValue(text: string): boolean {
  return attempt(() => parseExpression(text).type !== "SequenceExpression") ?? false;
}

export function spanOf({ start, end }: Node): { start: number; end: number } {
  return { start: start ?? 0, end: end ?? 0 };
}

export function isFunction({ type }: Node): boolean {
  return type.includes("Function") || type.endsWith("Method");
}

/** Visits parents before their children. Returning false leaves a node's children out. */
export function walk(
  node: Node,
  visit: (node: Node, parent?: Node) => unknown,
  parent?: Node,
): void {
  if (visit(node, parent) === false) return;
  for (const [key, value] of Object.entries(node)) {
    if (key === "loc" || key === "comments" || typeof value !== "object") continue;
    for (const child of [value].flat())
      if (typeof child?.type === "string") walk(child, visit, node);
  }
}
