import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Line } from "../../base/model/parsed-post.ts";
import { escapeHtml, link, openTag } from "../../base/text/html.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { proofSlot } from "./proof-mark.ts";

type Words = Readonly<Record<string, string>>;

function caption({ options }: CodeBlock, words: Words): string {
  const { url, link_text } = options;
  const title = (options.show ? undefined : options.title) ?? options.file ?? options.patch;
  const isLink = url !== undefined && !/^\s*(javascript|vbscript|data):/i.test(url);
  const parts = [
    title && `<span>${escapeHtml(title)}</span>`,
    isLink && link(url, link_text ?? words.link ?? ""),
  ];
  return parts.filter(Boolean).join(" ");
}

/** Line numbers are attributes that the stylesheet shows, so they are never copied. */
export function numberedLines(
  { options, isFenced, lines: shown }: CodeBlock,
  lines: readonly Line[],
  isTranscript: boolean,
): string {
  const { start = 1, mark = [], language } = options;
  const isListing = isFenced && !isTranscript && language !== "output" && language !== "diff";
  const isNumbered = options.linenos ?? (isListing || options.start !== undefined);
  let number = start - 1;
  const rows = lines.map(({ html, role: own }, index) => {
    const line = shown?.[index];
    // Lines of a file keep their numbers, and a comment that only directs the block takes none.
    if (!line?.isHidden || options.hide) number++;
    if (line?.isHidden) return '<span class="line" hidden>\n</span>';
    const role = line?.change ?? own;
    const isMarked =
      line?.isMarked || mark.some(([first, last]) => number >= first && number <= last);
    const classes = ["line", role, line?.change && "changed", isMarked && "marked"]
      .filter(Boolean)
      .join(" ");
    return `<span class="${classes}"${isNumbered ? ` data-line="${number}"` : ""}>${html}\n</span>`;
  });
  return `<pre tabindex="0"><code>${rows.join("")}</code></pre>`;
}

/** Puts each block's lines where `pageFigure` left room for them. */
export function fillLines(html: string, listings: readonly string[]): string {
  return html.replace(/\0lines (\d+)\0/g, (_slot, index: string) => listings[Number(index)] ?? "");
}

/** Like a mark, a demo is known only once its post has been tested. */
function demoSlot({ options }: CodeBlock, index: number): string {
  return options.demo ? `\0demo ${index}\0` : "";
}

export function fillDemos(html: string, demoOf: (index: number) => string | undefined): string {
  return html.replace(/\0demo (\d+)\0/g, (_slot, index: string) => demoOf(Number(index)) ?? "");
}

/** What a block shows is a figure of its own, which has the block's title. */
function shownFigure({ options: { show, alt = "", title } }: CodeBlock, index: number): string {
  if (!show) return "";
  const caption = title ? `<figcaption>${escapeHtml(title)}</figcaption>` : "";
  return `<figure class="shown">\0shown ${index} ${escapeHtml(alt)}\0${caption}</figure>\n`;
}

/** `shownOf` is given the author's text alternative, escaped. */
export function fillShown(
  html: string,
  words: Words,
  shownOf?: (index: number, alt: string) => string | undefined,
): string {
  const missing = (): string => `<p><em>${escapeHtml(words.output_missing ?? "")}</em></p>`;
  return html.replace(
    /\0shown (\d+) ([^\0]*)\0/g,
    (_slot, index: string, alt: string) => shownOf?.(Number(index), alt) ?? missing(),
  );
}

export function pageFigure(
  block: CodeBlock,
  isTranscript: boolean,
  index: number,
  words: Words,
): string {
  const { language, hidden } = block.options;
  const isOutput = language === "output";
  const title =
    caption(block, words) || (isOutput ? `<span>${escapeHtml(words.output ?? "")}</span>` : "");
  const kind = (isOutput && " output") || (isTranscript && " terminal") || "";
  const demo = demoSlot(block, index);
  const figure = [
    openTag("figure", { class: `code${kind}`, "data-language": canonicalLanguage(language) }),
    title && `<figcaption>${title}</figcaption>`,
    `\0lines ${index}\0`,
    proofSlot(index),
    hidden ? "" : demo,
    "</figure>",
  ].join("");
  if (!hidden) return `${figure}\n${shownFigure(block, index)}`;
  // A demo is there to be seen, though the block that ends it is folded.
  const shown = demo && `<figure>${demo}</figure>\n`;
  return `<details class="setup"><summary>${escapeHtml(words.setup ?? "")}</summary>${figure}</details>\n${shown}${shownFigure(block, index)}`;
}

/** With no colours to show a change, its lines get the signs of a diff. */
function feedCode({ code, lines }: CodeBlock): string {
  if (!lines) return code.text;
  const signs = {
    added: "+ ",
    removed: "- ",
    same: lines.some(({ change }) => change) ? "  " : "",
  };
  return lines
    .map(({ text, change, isHidden }) => (isHidden ? "" : `${signs[change ?? "same"]}${text}\n`))
    .join("");
}

/** Feed readers drop styles and scripts, so they get the bare code. */
export function feedFigure(block: CodeBlock, index: number, words: Words): string {
  const results = demoSlot(block, index) + shownFigure(block, index);
  if (block.options.hidden) return results;
  const title = caption(block, words);
  return `${title && `<p>${title}</p>\n`}<pre><code>${escapeHtml(feedCode(block))}</code></pre>\n${results}`;
}
