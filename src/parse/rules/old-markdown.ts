import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { countNewlines } from "../../model/diagnostic.ts";
import type { Plugin } from "../../model/plugin.ts";
import { lineAt, preferParagraph } from "./html-blocks.ts";

/** `##Heading` and `##Heading##`, with no spaces. */
function tightHeading(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  const [, marks, rest] = /^(#{1,6})([^#\s].*)$/.exec(lineAt(state, line)) ?? [];
  // Indented, or in the middle of a paragraph, "#12" and "#tag" are more likely prose.
  const isProse = silent && marks === "#";
  if (!marks || !rest || isProse || state.sCount[line] !== 0) return false;
  if (silent) return true;
  const map: [number, number] = [line, line + 1];
  state.push("heading_open", `h${marks.length}`, 1).map = map;
  const content = rest
    .trim()
    .replace(/(?<!#)#+$/, (closing) => (closing === marks || closing.length > 1 ? "" : closing));
  Object.assign(state.push("inline", "", 0), { content: content.trim(), map, children: [] });
  state.push("heading_close", `h${marks.length}`, -1);
  state.line = line + 1;
  return true;
}

const CONTAINER =
  /<(\/?)(div|table|ul|ol|dl|form|figure|picture|section|article|aside|blockquote|center|object|iframe|video|p|h[1-6])\b/gi;
const closings = new WeakMap<StateBlock, Map<number, number>>();

/** The offset of each container's closing tag, by the offset of its opening one. */
function closingsIn(state: StateBlock): Map<number, number> {
  const known = closings.get(state);
  if (known) return known;
  const found = new Map<number, number>();
  const open: Record<string, number[]> = {};
  for (const { 1: slash, 2: name = "", index } of state.src.matchAll(CONTAINER)) {
    const stack = open[name.toLowerCase()] ?? [];
    open[name.toLowerCase()] = stack;
    if (!slash) stack.push(index);
    else if (stack.length > 0) found.set(stack.pop() ?? 0, index);
  }
  closings.set(state, found);
  return found;
}

/** Liquid that chooses attributes leaves blank lines inside a tag. */
const BROKEN_TAG =
  /<[a-z][\w-]*\s(?=[^<>]*\n[ \t]*\n)(?:\s*[\w:-]+(?:=(?:"[^"]*"|'[^']*'))?(?![\w:-]))*\s*\/?>/i;
const OPENS_WITH_BROKEN_TAG = new RegExp(`^${BROKEN_TAG.source}`, "i");

/** The last line of the HTML that starts on `line`, where CommonMark would get that wrong. */
function endOfHtml(state: StateBlock, line: number, end: number): number | undefined {
  const text = lineAt(state, line);
  // With markdown="1", what is inside the element is Markdown.
  if (/^(<\w+ [^<>]*\bmarkdown=["']?(1|block)[^<>]*>|<hr\b[^<>]*>)\s*$/i.test(text)) return line;
  const closing = closingsIn(state).get((state.eMarks[line] ?? 0) - text.length);
  if (closing === undefined) {
    const [tag] =
      OPENS_WITH_BROKEN_TAG.exec(
        state.getLines(line, Math.min(end, line + 60), state.blkIndent, false).trimStart(),
      ) ?? [];
    return tag === undefined ? undefined : line + countNewlines(tag);
  }
  let last = line;
  while (last < Math.min(end - 1, line + 1000) && (state.eMarks[last] ?? 0) < closing) last++;
  const inside = state.getLines(line, last + 1, state.blkIndent, true);
  if (!inside.trimEnd().endsWith(">") || /^ *(```|~~~)|\bmarkdown=/m.test(inside)) return undefined;
  const wouldBecomeCode = /\n[ \t]*\n( {4}|\t)[ \t]*[<{]/.test(inside) || BROKEN_TAG.test(inside);
  const wouldSwallowNext = !/\n[ \t]*\n/.test(inside) && /^[^<]/.test(lineAt(state, last + 1));
  return wouldBecomeCode || wouldSwallowNext ? last : undefined;
}

/** HTML used to end at its closing tag. In CommonMark it ends at a blank line, sooner or later. */
function htmlContainer(state: StateBlock, line: number, end: number): boolean {
  const last = lineAt(state, line).startsWith("<") ? endOfHtml(state, line, end) : undefined;
  if (last === undefined) return false;
  const content = state.getLines(line, last + 1, state.blkIndent, true);
  state.push("html_block", "", 0).content = content.replace(/ markdown=(["']?)(1|block)\1/, "");
  state.line = last + 1;
  return true;
}

/** `**Note:**text` was bold. Chinese and Japanese, which have no spaces, depend on that. */
function allowBoldBesidePunctuation({ inline }: MarkdownIt): void {
  inline.State = class extends inline.State {
    override scanDelims(
      start: number,
      canSplitWord: boolean,
    ): ReturnType<StateInline["scanDelims"]> {
      const run = super.scanDelims(start, canSplitWord);
      if (this.src[start] !== "*") return run;
      const isText = (offset: number): boolean =>
        offset < this.posMax && /\S/.test(this.src[offset] ?? "");
      // In "**a****b**", one bold ends where the next begins.
      if (run.length === 4 && isText(start - 1) && isText(start + 4))
        return { length: 2, can_open: false, can_close: true };
      if (run.length !== 2) return run;
      return { length: 2, can_open: isText(start + 2), can_close: isText(start - 1) };
    }
  };
}

/** What RDiscount and kramdown accepted and CommonMark does not. */
export const oldMarkdown: Plugin = {
  name: "old-markdown",
  markdown(markdown, dialect): void {
    if (dialect !== "octopress") return;
    markdown.block.ruler.before("heading", "tight_heading", tightHeading, {
      alt: ["paragraph", "reference", "blockquote"],
    });
    markdown.block.ruler.before("html_block", "html_container", htmlContainer);
    preferParagraph(
      markdown,
      "inline_html",
      /^<(a|b|br|em|font|i|img|small|span|strong|sub|sup)\b/i,
    );
    allowBoldBesidePunctuation(markdown);
  },
};
