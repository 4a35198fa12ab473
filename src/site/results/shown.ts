// The HTML of what a block showed.
import type { Part, Picture } from "../../base/model/shown.ts";
import { escapeHtml, openTag } from "../../base/text/html.ts";
import { fill } from "../../base/text/wording.ts";

type Words = Readonly<Record<string, string>>;

export interface Surroundings {
  readonly words: Words;
  readonly isFeed: boolean;
  /** The author's text alternative, escaped. */
  readonly alt: string;
  addressOf(file: string): string;
}

/** A text of more than `most` lines is cut after `kept`. */
const FOLDING = { page: { most: 30, kept: 20 }, feed: { most: 200, kept: 150 } } as const;

export function classesOf({ isDrawing }: Picture): string {
  return isDrawing ? "plot drawing" : "plot";
}

function textHtml(text: string, kind: string, { words, isFeed }: Surroundings): string {
  const lines = text.split("\n");
  const { most, kept } = FOLDING[isFeed ? "feed" : "page"];
  const open = isFeed ? "<pre>" : `<pre class="${kind}" tabindex="0">`;
  const listing = (some: string[]): string =>
    `${open}<samp>${escapeHtml(some.join("\n"))}</samp></pre>`;
  if (lines.length <= most) return listing(lines);
  const more = escapeHtml(fill(words.more_lines ?? "", { count: lines.length - kept }));
  const rest = isFeed
    ? `<p>${more}</p>`
    : `<details><summary>${more}</summary>${listing(lines.slice(kept))}</details>`;
  return listing(lines.slice(0, kept)) + rest;
}

function partHtml(part: Part, surroundings: Surroundings): string {
  const { words, isFeed, alt: given, addressOf } = surroundings;
  if (part.kind === "html") {
    if (isFeed) return part.html;
    const label = given || escapeHtml(words.output ?? "");
    return `<div class="rich" tabindex="0" role="group" aria-label="${label}">${part.html}</div>`;
  }
  if (part.kind !== "picture") return textHtml(part.text, part.kind, surroundings);
  const { file, width, height } = part;
  const src = addressOf(file);
  const own = isFeed ? {} : { class: classesOf(part), loading: "lazy" };
  const alt = given || escapeHtml(part.alt ?? words.plot ?? "");
  const image = openTag("img", { src, width, height, ...own }).replace(
    />$/,
    () => ` alt="${alt}">`,
  );
  // On a phone a plot is small, so it leads to itself at full size.
  return isFeed ? `<p>${image}</p>` : `${openTag("a", { href: src })}${image}</a>`;
}

export function shownHtml(parts: readonly Part[], surroundings: Surroundings): string {
  return parts.map((part) => partHtml(part, surroundings)).join("");
}
