import type { MarkdownIt, Token } from "markdown-it";
import type { Highlighted } from "../highlight/block.ts";
import type { Attributes } from "../model/html.ts";
import type { PostContext } from "../model/plugin.ts";
import type { Content, Heading } from "../model/site.ts";
import type { Document } from "../parse/document.ts";
import { feedFigure, pageFigure } from "./code-figure.ts";
import { cutAtMore, withoutFootnotes } from "./excerpt.ts";
import { editTags, openElements, visibleText } from "./html-tags.ts";
import { Links, type Target } from "./links.ts";

export interface RenderContext extends PostContext {
  /** Attributes for a picture at this path in the site. */
  describeImage(path: string | undefined, attributes: Readonly<Record<string, string>>): Attributes;
}

const SUMMARY_LENGTH = 200;
const NEEDS_EDITING =
  /<img|\s(?:href|src|srcset|poster|action|cite|data)\s*=\s*(?!["']?(?:https?:|mailto:))/i;

/** Renders one parse three ways: for the post's page, for lists and for feeds. */
export function renderContent(
  { tokens, env, blocks }: Document,
  highlighted: readonly Highlighted[],
  markdown: MarkdownIt,
  context: RenderContext,
): Content {
  const { settings, entry } = context;
  const links = new Links(settings, entry.path);
  const hasBase = links.resolve("/", "page") !== "/";
  let image: string | undefined;

  const finish = (html: string, target: Target): string => {
    const isSettled = !hasBase && !(target === "page" ? /<img/i : NEEDS_EDITING).test(html);
    if (isSettled) return html;
    return editTags(html, (name, attributes) => {
      const resolved = links.resolveAttributes(name, attributes, target);
      if (name !== "img" || attributes.src === undefined) return resolved;
      if (target !== "feed")
        return { ...resolved, ...context.describeImage(links.pathOf(attributes.src), attributes) };
      if (/^https?:(?!.*\.svg$)/i.test(`${resolved.src}`)) image ??= `${resolved.src}`;
      return resolved;
    });
  };

  const render = (part: readonly Token[], target: Target): string => {
    markdown.renderer.rules.code = (all, position): string => {
      const index = Number(all[position]?.meta?.index);
      const [block, lines] = [blocks[index], highlighted[index]];
      if (!block || !lines) return "";
      return target === "feed"
        ? feedFigure(block, settings.words)
        : pageFigure(block, lines, index, settings.words);
    };
    return finish(
      markdown.renderer.render([...part], markdown.options, { ...env, target }),
      target,
    );
  };

  const beforeMore = cutAtMore(tokens);
  const excerpt = render(beforeMore ?? withoutFootnotes(tokens), "excerpt");
  const feedHtml = render(tokens, "feed");
  return {
    html: render(tokens, "page"),
    excerpt: beforeMore ? closed(excerpt) : excerpt,
    hasMore: beforeMore !== undefined,
    feedHtml,
    summary: summarise(excerpt),
    headings: (env.headings as Heading[] | undefined) ?? [],
    wordCount: countWords(tokens),
    image,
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

function summarise(html: string): string {
  const text =
    visibleText(html.slice(0, SUMMARY_LENGTH * 8), { code: false }) ||
    visibleText(html, { code: false });
  if (text.length <= SUMMARY_LENGTH) return text;
  return `${text.slice(0, SUMMARY_LENGTH).replace(/ \S{0,30}$|\p{Cs}$/u, "")}…`;
}

/** Chinese and Japanese have no spaces; two of their characters take about as long as a word. */
function countWords(tokens: readonly Token[]): number {
  let count = 0;
  for (const { content } of tokens) {
    if (content !== "")
      count += content.match(/[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+/g)?.length ?? 0;
  }
  return count;
}
