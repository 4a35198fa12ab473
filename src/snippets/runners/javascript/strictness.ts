// A block is an ES module, which is strict. But `node block.js` runs code with no import or export as
// a script, which is not. So a post that may fail by strictness is tried again as scripts.
import { canonicalLanguage } from "../../../base/languages/names.ts";
import type { Snippet } from "../../../base/model/snippet.ts";

/** A block with `throws:` may be about the very error that strict code gives. */
export function mayBeScript({ language, throws }: Snippet): boolean {
  return canonicalLanguage(language) === "javascript" && language !== "mjs" && throws === undefined;
}

/** Strict code raises errors of these types, and gives `this` and `arguments` other values. */
const STRICT_ERRORS: readonly (string | undefined)[] = ["TypeError", "ReferenceError"];
const STRICT_WORDS: readonly string[] = ["this", "arguments"];

export function asScripts(
  snippets: readonly Snippet[],
  _error: string,
  errorType?: string,
): Snippet[] | undefined {
  const hasWord = ({ code }: Snippet): boolean =>
    STRICT_WORDS.some((word) => code.text.includes(word));
  if (!STRICT_ERRORS.includes(errorType) && !snippets.some(hasWord)) return undefined;
  const isChanged = (snippet: Snippet): boolean =>
    mayBeScript(snippet) && snippet.language !== "cjs";
  return snippets.some(isChanged)
    ? snippets.map((snippet) => (isChanged(snippet) ? { ...snippet, language: "cjs" } : snippet))
    : undefined;
}
