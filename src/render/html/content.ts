import type { MarkdownIt, Token } from "markdown-it";
import type { Content, Heading, NamedImage } from "../../base/model/site.ts";
import { type Attributes, openTag } from "../../base/text/html.ts";
import { directionOf, shareOfWord } from "../../base/text/scripts.ts";
import { balance } from "../../markdown/balance.ts";
import type { CodeBlock, Document } from "../../markdown/document.ts";
import { FIGURE_OF, type FigureOf } from "../../markdown/rules/fences.ts";
import { plainText } from "../../markdown/rules/heading-anchors.ts";
import type { ParseContext } from "../../markdown/rules/post-env.ts";
import { feedFigure, fillLines, numberedLines, pageFigure } from "./code-figure.ts";
import { copyOf, cutAtMore, mayLeaveOpen, withoutFootnotes } from "./excerpt.ts";
import { editTags, openElements, visibleText } from "./html-tags.ts";
import { suitsPreviews } from "./images.ts";
import { Links, mapLinks, type Target } from "./links.ts";
import type { BlockPart, Parts } from "./parts.ts";

export interface RenderContext extends ParseContext {
  /** The link from the site's root for one that names a file as it lies on disk. */
  relink(written: string): string | undefined;
  findNamedImage(): NamedImage | undefined;
  /** Whether a picture's file stays home. */
  isHeldPicture(src: string): boolean;
  /** The attributes that a picture gets from its file. */
  describeImage(src: string, attributes: Readonly<Record<string, string>>): Attributes;
}

const SUMMARY_LENGTH = 200;
const LINK_ATTRIBUTE = /\s(?:href|src|srcset|poster|action|cite|data)\s*=\s*/;
/** On its own page, a link to one of a post's headings is right as it is. */
const NEEDS_EDITING = {
  page: new RegExp(`<img|url\\(|${LINK_ATTRIBUTE.source}(?!["']?(?:https?:|mailto:|#))`, "i"),
  elsewhere: new RegExp(`<img|url\\(|${LINK_ATTRIBUTE.source}(?!["']?(?:https?:|mailto:))`, "i"),
} as const;

/** Renders one parse three ways: for the post's page, for lists and for feeds. */
export function renderContent(
  { tokens, env, blocks }: Document,
  parts: Parts,
  markdown: MarkdownIt,
  context: RenderContext,
): Promise<Content> {
  const { settings, entry } = context;
  const links = new Links(settings, entry.path);
  const hasBase = links.resolve("/", "page") !== "/";
  let image: string | undefined;

  const finish = (html: string, target: Target): string => {
    const isSettled =
      !hasBase && !NEEDS_EDITING[target === "page" ? "page" : "elsewhere"].test(html);
    if (isSettled) return html;
    return editTags(html, (name, written) => {
      const local = mapLinks(name, written, (link) => context.relink(link) ?? link);
      const attributes = Object.assign({}, written, local) as typeof written;
      const resolved = links.resolveAttributes(name, attributes, target);
      if (name !== "img" || written.src === undefined) return resolved;
      if (target !== "feed")
        return { ...resolved, ...context.describeImage(written.src, attributes) };
      if (!image && suitsPreviews(`${resolved.src}`) && !context.isHeldPicture(written.src))
        image = `${resolved.src}`;
      return resolved;
    });
  };

  function figure(index: number, target: Target): string {
    const block = blocks[index] as CodeBlock;
    const { isTranscript = false, problem } = parts.blocks[index]?.listing ?? {};
    if (problem && target === "page") context.report(problem);
    return target === "feed"
      ? feedFigure(block, index, settings.words)
      : pageFigure(block, isTranscript, index, settings.words);
  }

  function render(part: readonly Token[], target: Target): string {
    env.target = target;
    env[FIGURE_OF] = ((index) => figure(index, target)) satisfies FigureOf;
    const shown = part.map((token) => withReplacement(token, parts, target));
    const html = markdown.renderer.render(shown, markdown.options, env);
    return finish(parts.pictures?.fill(html, target) ?? html, target);
  }

  const beforeMore = cutAtMore(tokens);
  const opening = beforeMore ?? withoutFootnotes(tokens);
  const excerpt = render(opening, "excerpt");
  const feedHtml = inLanguage(render(tokens, "feed"), entry.language, settings.language);
  return withLines(blocks, parts.blocks, {
    html: render(tokens, "page"),
    excerpt: beforeMore && mayLeaveOpen(beforeMore) ? contained(closed(excerpt)) : excerpt,
    hasMore: beforeMore !== undefined,
    feedHtml,
    summary: summarise(opening, excerpt),
    headings: ((env.headings ?? []) as Heading[]).map((heading) => ({ ...heading })),
    wordCount: countWords(tokens),
    namedImage: context.findNamedImage(),
    image: image ?? (parts.offeredImage && links.resolve(parts.offeredImage, "feed")),
  });
}

/** A replaced block is plain HTML, which no rule for fences sees. */
function withReplacement(token: Token, { blocks }: Parts, target: Target): Token {
  const index = token.meta?.blockIndex;
  const html = typeof index === "number" ? blocks[index]?.replacementFor(target) : undefined;
  return html === undefined ? token : copyOf(token, { type: "html_block", content: `${html}\n` });
}

/** Apart from the rest, so that the tokens can be freed while the colours are awaited. */
async function withLines(
  blocks: readonly CodeBlock[],
  parts: readonly BlockPart[],
  content: Content,
): Promise<Content> {
  const listings = await Promise.all(
    parts.map(async ({ listing }, index) =>
      listing
        ? numberedLines(
            blocks[index] as CodeBlock,
            await listing.lines,
            listing.isTranscript ?? false,
          )
        : "",
    ),
  );
  return {
    ...content,
    html: fillLines(content.html, listings),
    excerpt: fillLines(content.excerpt, listings),
  };
}

/** What an excerpt leaves open could swallow the rest of an index page. */
function closed(html: string): string {
  return (
    html +
    openElements(html)
      .map((name) => `</${name}>`)
      .join("")
  ).replace(/<p>\s*<\/p>$/, "");
}

/** An element that is closed only after the cut, or a comment that the cut is in. */
function contained(html: string): string {
  const { chunks, closers } = balance([html], () => false);
  return chunks.join("") + closers;
}

/** A feed reader has its own direction, and knows only the feed's language. */
function inLanguage(html: string, own: string | undefined, usual: string): string {
  const dir = directionOf(own ?? usual);
  if (dir === "ltr" && (own ?? usual) === usual) return html;
  const text = dir === "rtl" ? html.replace(/<(pre|code)(?=>)/g, '<$1 dir="ltr"') : html;
  return `${openTag("div", { lang: own ?? usual, dir })}\n${text}</div>\n`;
}

function summarise(tokens: readonly Token[], html: string): string {
  let text = "";
  for (const [index, token] of tokens.entries()) {
    if (text.length > SUMMARY_LENGTH) break;
    if (token.type === "inline" && tokens[index - 1]?.type === "paragraph_open")
      text = `${text} ${plainText(token)}`.trim();
  }
  // A post may be all HTML.
  text ||= visibleText(html, { code: false });
  if (text.length <= SUMMARY_LENGTH) return text;
  return `${text.slice(0, SUMMARY_LENGTH).replace(/ \S{0,30}$|\p{Cs}$/u, "")}…`;
}

function countWords(tokens: readonly Token[]): number {
  let count = 0;
  for (const { content } of tokens) {
    let isInWord = false;
    for (let index = 0; index < content.length; index++) {
      const code = content.charCodeAt(index);
      const share = code < 0x0e00 ? 0 : shareOfWord(code);
      if (share > 0) count += share;
      else if (code > 32 && !isInWord) count++;
      isInWord = code > 32 && share === 0;
    }
  }
  return Math.round(count);
}
