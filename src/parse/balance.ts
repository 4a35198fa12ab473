// A post shares its page with others. Whatever it opens, it must close, and it closes nothing else.
// This counts tags, and builds no tree: a browser carries an unclosed <b> or <a> past the end of
// the element that holds it, which a tree does not show.

import { escapeHtml } from "../text/html.ts";

export interface Imbalance {
  readonly kind: "shown" | "closed" | "dropped";
  /** As in `<div>`, `</div>` or `<!--`. */
  readonly tag: string;
  readonly chunk: number;
  readonly offset: number;
}

export interface Balanced {
  readonly chunks: readonly string[];
  /** What must follow the last of them. */
  readonly closers: string;
  readonly problems: readonly Imbalance[];
}

const MARKUP = /<!--|<(\/?)([a-z][^\s/>]*)((?:[^>"']|"[^"]*"|'[^']*')*>|[^<>]*>)?/gi;
/** Up to its closing tag, a browser takes everything in one of these for text, or hides it. */
const SWALLOWS = /^(title|textarea|script|style|xmp|iframe|noembed|noframes|noscript|plaintext)$/;
const NEEDS_NO_END =
  /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr|p|li|d[dt]|t[dhr]|thead|tbody|tfoot|colgroup|caption|option|optgroup|r[pt]|html|head|body)$/;
const ELEMENTS: ReadonlySet<string> = new Set(
  `a abbr acronym address article aside audio b bdi bdo big blockquote button canvas center cite code data
  datalist del details dfn dialog div dl em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header
  hgroup i ins kbd label legend main map mark marquee math menu meter nav nobr object ol output picture pre
  progress q ruby s samp search section select slot small span strike strong sub summary sup svg table template
  time tt u ul var video`.split(/\s+/),
);

interface Found extends Omit<Imbalance, "kind"> {
  readonly name: string;
  readonly length: number;
  /** It stands in a sentence, as in "use a <div>". */
  readonly isInline: boolean;
}

/** `chunks` are the pieces of raw HTML of one post, in order. `isInline` tells those within text. */
export function balance(chunks: readonly string[], isInline: (chunk: number) => boolean): Balanced {
  const open: Found[] = [];
  const faults: (Found & Imbalance)[] = [];
  const findEnd = createEndFinder(chunks);
  let resume = { chunk: 0, offset: 0 };

  for (const [chunk, html] of chunks.entries()) {
    if (chunk < resume.chunk) continue;
    MARKUP.lastIndex = chunk === resume.chunk ? resume.offset : 0;
    for (let match = MARKUP.exec(html); match; match = MARKUP.exec(html)) {
      const { 0: text, 1: slash, 2: written = "", 3: rest, index: offset } = match;
      const name = written.toLowerCase();
      const found = {
        name,
        tag: name ? `<${slash}${written}>` : text,
        chunk,
        offset,
        length: text.length,
        isInline: isInline(chunk),
      };
      if (name && rest === undefined) faults.push({ ...found, kind: "shown" });
      else if (!slash && (!name || SWALLOWS.test(name))) {
        const end = findEnd(name ? `</${name}` : "-->", chunk, offset + 2);
        if (!end || name === "plaintext") faults.push({ ...found, kind: "shown" });
        else if (end.chunk === chunk) MARKUP.lastIndex = end.offset;
        else {
          resume = end;
          break;
        }
      } else if (NEEDS_NO_END.test(name)) continue;
      else if (slash) {
        const partner = open.findLastIndex(
          (each) => each.name === name || (/^h\d$/.test(name) && /^h\d$/.test(each.name)),
        );
        if (partner === -1)
          faults.push({ ...found, kind: ELEMENTS.has(name) ? "dropped" : "shown" });
        else open.splice(partner, 1);
      } else if (
        !text.endsWith("/>") ||
        (ELEMENTS.has(name) &&
          !/^(svg|math)$/.test(name) &&
          !open.some((each) => each.name === "svg"))
      )
        open.push(found);
    }
  }

  // `List<String>` and a bare `<div>` in a sentence are words, and meant to be read.
  const isWord = ({ name, length, isInline }: Found): boolean =>
    isInline && (length === name.length + 2 || !ELEMENTS.has(name));
  faults.push(
    ...open.map((found) => ({
      ...found,
      kind: isWord(found) ? ("shown" as const) : ("closed" as const),
    })),
  );
  const closers = open.filter((found) => !isWord(found)).map(({ name }) => `</${name}>`);
  return { chunks: mend(chunks, faults), closers: closers.reverse().join(""), problems: faults };
}

/** Finds the next place of a closing text, and remembers those that are nowhere further on. */
function createEndFinder(
  chunks: readonly string[],
): (
  closer: string,
  chunk: number,
  offset: number,
) => { chunk: number; offset: number } | undefined {
  const absent = new Set<string>();
  return (closer, from, offset) => {
    const pattern = new RegExp(closer, "gi");
    for (let chunk = from; chunk < chunks.length && !absent.has(closer); chunk++) {
      pattern.lastIndex = chunk === from ? offset : 0;
      if (pattern.test(chunks[chunk] ?? "")) return { chunk, offset: pattern.lastIndex };
    }
    absent.add(closer);
    return undefined;
  };
}

function mend(chunks: readonly string[], faults: readonly (Found & Imbalance)[]): string[] {
  const mended = [...chunks];
  for (const { kind, chunk, offset, length } of faults.toSorted((a, b) => b.offset - a.offset)) {
    const html = mended[chunk] ?? "";
    const text = kind === "shown" ? escapeHtml(html.slice(offset, offset + length)) : "";
    if (kind !== "closed")
      mended[chunk] = html.slice(0, offset) + text + html.slice(offset + length);
  }
  return mended;
}
