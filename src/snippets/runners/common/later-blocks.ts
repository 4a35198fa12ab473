// What the rest of its session means for a block.
import type { Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";

export function isLastOfSession(snippet: Snippet, { snippets }: Workspace): boolean {
  return snippets.findLast(({ isTypesOnly }) => !isTypesOnly) === snippet;
}

export function laterCode(snippet: Snippet, { snippets }: Workspace): string {
  return snippets
    .slice(snippets.indexOf(snippet) + 1)
    .map(({ code }) => code.text)
    .join("\n");
}

const TENDS_THREADS =
  /\.(?:join|is_?alive|get|result|set|put|notify\w*|countDown|interrupt|shutdown|await\w*|cancel)\(/i;

/** How long a driver may wait for a block's threads. Not at all, if a later block looks after them. */
export function secondsForThreads(snippet: Snippet, workspace: Workspace): number {
  return TENDS_THREADS.test(laterCode(snippet, workspace)) ? 0 : snippet.timeoutMs / 2500;
}
