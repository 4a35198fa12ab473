// A block is an ES module, which is strict. But `node block.js` runs code with no import or export as
// a script, which is not. So a post that fails only by strictness is tried again as scripts.
import { canonicalLanguage } from "../../../languages/names.ts";
import type { Snippet } from "../../../model/runner.ts";

const IGNORED_IN_SCRIPTS =
  /^TypeError: (?:Cannot (?:assign to read only|add|delete|create) property|.*which has only a getter|.*trap returned falsish|.*on strict mode)/;

/** A block with `throws:` may be about the very error that strict code gives. */
export function mayBeScript({ language, throws }: Snippet): boolean {
  return canonicalLanguage(language) === "javascript" && language !== "mjs" && throws === undefined;
}

function mayComeFromStrictness(error: string, code: string): boolean {
  const unknown = /^ReferenceError: (\w+) is not defined/.exec(error)?.[1];
  if (unknown) return new RegExp(`\\b${unknown}[\\]\\s]*(?:=[^=]|in\\b|of\\b)`).test(code);
  return (
    IGNORED_IN_SCRIPTS.test(error) ||
    (/^TypeError: .* of undefined|not as stated$/.test(error) &&
      /\bfunction\b.*\bthis\b/s.test(code))
  );
}

/** The session as scripts, if that could mend this error. */
export function asScripts(snippets: readonly Snippet[], error: string): Snippet[] | undefined {
  const code = snippets.map((snippet) => snippet.code.text).join("\n");
  if (!mayComeFromStrictness(error, code)) return undefined;
  return snippets.map((snippet) =>
    mayBeScript(snippet) ? { ...snippet, language: "cjs" } : snippet,
  );
}
