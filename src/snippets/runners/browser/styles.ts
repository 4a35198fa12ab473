// Finds the CSS that a browser drops. PostCSS says what was written where, and the browser what it keeps.
import type { AtRule, ChildNode, Container, CssSyntaxError, Declaration, Root } from "postcss";
import parse from "postcss/lib/parse";
import { countNewlines } from "../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";

/** It is kept if the browser supports the declaration, knows the media feature, or reads the two sheets differently. */
export type Probe =
  | { readonly supports: readonly [string, string] }
  | { readonly feature: string }
  | { readonly with: string; readonly without: string };

export interface Written {
  readonly probe: Probe;
  readonly flaw: SnippetError;
  /** The place of the one around it in the list. If that is dropped, this one is no news. */
  readonly parent: number;
}

const STYLE = /<!--[\s\S]*?-->|(<style\b[^>]*>)([\s\S]*?)<\/style\s*>/gi;
/** It is there for another browser. */
const PREFIXED = /(?:^|[^\w-])-(?:moz|ms|o|webkit)-/;
const FEATURE = /(?<![\w-])\((?:\s*[a-z]|[^()]*[<>])[^()]*\)/gi;
const REMEDY = "Correct it. If it is for another browser, put it under @supports.";

function headOf(node: ChildNode): string {
  if (node.type === "rule") return node.selector;
  if (node.type === "atrule") return `@${node.name} ${node.params}`.trim();
  return node.type === "decl" ? `${node.prop}: ${node.value}` : "";
}

function within(parent: Container | undefined, inner: string): string {
  if (!parent || parent.type === "root") return inner;
  return within(parent.parent as Container, `${headOf(parent as AtRule)} { ${inner} }`);
}

function isInRule({ parent }: ChildNode): boolean {
  return parent?.type === "rule" || (parent?.type === "atrule" && isInRule(parent as AtRule));
}

function probeOf(node: ChildNode): Probe {
  const { parent } = node;
  if (node.type === "decl" && isInRule(node))
    return { supports: [node.prop, (node as Declaration).value] };
  // A descriptor, as in @font-face, may count only beside the others.
  const others = node.type === "decl" ? (parent?.nodes?.filter((each) => each !== node) ?? []) : [];
  const rest = others.map((each) => `${each}${each.type === "decl" ? ";" : ""}`).join("");
  const own = node.type === "decl" || !("nodes" in node && node.nodes) ? `${node};` : `${node}`;
  return { with: within(parent, rest + own), without: within(parent, rest) };
}

/** `above` is the number of lines before it in its block. */
function writtenIn(css: string, above: number, list: Written[]): SnippetError | undefined {
  function visit(node: ChildNode, parent: number): void {
    const head = headOf(node);
    if (node.type === "comment" || PREFIXED.test(head) || /^@charset\b/i.test(head)) return;
    const line = above + (node.source?.start?.line ?? 1);
    const flaw = { text: `The browser drops "${head.replace(/\s+/g, " ")}"`, line, remedy: REMEDY };
    const place = list.push({ probe: probeOf(node), flaw, parent }) - 1;
    // A browser keeps a query that it cannot understand, and never applies it.
    for (const feature of (/^@media\b/i.test(head) && head.match(FEATURE)) || []) {
      const text = `The browser does not know "${feature}"`;
      list.push({ probe: { feature }, flaw: { ...flaw, text }, parent: place });
    }
    if ("nodes" in node && !/^@supports\b/i.test(head))
      for (const child of node.nodes ?? []) visit(child, place);
  }
  try {
    for (const node of (parse(css) as Root).nodes) visit(node, -1);
    return undefined;
  } catch (thrown) {
    const { reason, line = 1 } = thrown as CssSyntaxError;
    if (!reason) throw thrown;
    return {
      text: `The CSS cannot be read: ${reason}`,
      line: above + line,
      remedy: "Correct it. If the block is only part of a stylesheet, add test:skip.",
    };
  }
}

/** Of a block of CSS, or of the `<style>` elements in one of HTML. */
export function readStyles(
  text: string,
  isHtml: boolean,
): { written: Written[]; errors: SnippetError[] } {
  const sheets = isHtml
    ? [...text.matchAll(STYLE)].map(({ 1: tag = "", 2: css = "", index }) => ({
        css,
        above: countNewlines(text.slice(0, index + tag.length)),
      }))
    : [{ css: text, above: 0 }];
  const written: Written[] = [];
  const errors = sheets.flatMap(({ css, above }) => writtenIn(css, above, written) ?? []);
  return { written, errors };
}

export function dropped(written: readonly Written[], areKept: readonly boolean[]): SnippetError[] {
  const isLost = (place: number): boolean =>
    place >= 0 && (!areKept[place] || isLost(written[place]?.parent ?? -1));
  return written.flatMap(({ flaw, parent }, place) =>
    !areKept[place] && !isLost(parent) ? flaw : [],
  );
}
