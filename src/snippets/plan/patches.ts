// A diff with `patch:` is planned as its file saved again, so no runner has to know of diffs.

import { applyPatch } from "../../base/languages/patch.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { closest } from "../../base/text/wording.ts";
import type { CodeBlock } from "../../markdown/document.ts";

const CREATES_FILE = /^--- \/dev\/null\s/m;

/** `blocks` are all those of the post. A diff that does not apply keeps its own text, and saves nothing. */
export function withPatches(snippets: readonly Snippet[], blocks: readonly CodeBlock[]): Snippet[] {
  const saved = new Map<string, Snippet>();

  function patched(snippet: Snippet, name: string): Snippet {
    const earlier = saved.get(name);
    const { code, language } = snippet;
    if (!earlier && !CREATES_FILE.test(code.text)) {
      const likely = closest(name, [...saved.keys()]);
      const problem = {
        line: 1,
        message: `No block above this diff is saved as ${name}`,
        remedy: likely
          ? `Did you mean patch:${likely}?`
          : `Add file:${name} to the block that shows it.`,
      };
      return { ...snippet, patch: { name, problem } };
    }
    const before = earlier?.code.text;
    const text = applyPatch(before ?? "", code.text, name);
    if (typeof text !== "string") return { ...snippet, patch: { name, problem: text } };
    return {
      ...snippet,
      file: name,
      language: earlier?.language ?? language,
      code: { ...code, text },
      patch: { name, before },
    };
  }

  return snippets.map((each) => {
    const name = blocks[each.index]?.options.patch;
    const snippet = name === undefined ? each : patched(each, name);
    if (snippet.file !== undefined) saved.set(snippet.file, snippet);
    return snippet;
  });
}
