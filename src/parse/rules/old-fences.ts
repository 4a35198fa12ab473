import type { StateBlock } from "markdown-it";
import type { Plugin } from "../../model/plugin.ts";
import { lineAt } from "./html-blocks.ts";

const FENCE = /^```(?!`)(.*)$/;

/**
 * Octopress closed a fence at any line that starts with three backticks, and kramdown only at a bare
 * one. The post's other fences tell which was meant: they must still pair up.
 */
function fenceClosedByWord(state: StateBlock, line: number, end: number, silent: boolean): boolean {
  const fenceAt = (each: number): string | undefined =>
    state.sCount[each] === 0 ? FENCE.exec(lineAt(state, each))?.[1] : undefined;
  const info = fenceAt(line);
  if (silent || info === undefined || info.includes("`") || state.level > 0) return false;
  let last = line + 1;
  while (last < end && !lineAt(state, last).startsWith("```")) last++;
  const trailing = last < end ? fenceAt(last)?.trim() : undefined;
  if (!trailing) return false;
  const later = state.getLines(last + 1, end, 0, false).match(/^```(?!`)[^`\n]*$/gm) ?? [];
  if (later.length % 2 === 1) return false;

  const content = state.getLines(line + 1, last, 0, true);
  Object.assign(state.push("fence", "code", 0), {
    info,
    content,
    markup: "```",
    map: [line, last + 1],
  });
  const map: [number, number] = [last, last + 1];
  state.push("paragraph_open", "p", 1).map = map;
  Object.assign(state.push("inline", "", 0), { content: trailing, children: [], map });
  state.push("paragraph_close", "p", -1);
  state.line = last + 1;
  return true;
}

export const oldFences: Plugin = {
  name: "old-fences",
  markdown({ block }, dialect): void {
    if (dialect === "octopress") block.ruler.before("fence", "old_fence", fenceClosedByWord);
  },
};
