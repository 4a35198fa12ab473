// An object's own HTML, cut down to text and tables. The theme then gives it its style.
import { DomUtils, parseDocument } from "htmlparser2";
import { parse as parseCss } from "postcss";
import { LIMITS } from "../../base/model/limits.ts";
import { attempt } from "../../base/system/attempt.ts";
import { escapeHtml, openTag } from "../../base/text/html.ts";

type Node = ReturnType<typeof parseDocument>["children"][number];
type Style = Readonly<Record<string, string>>;
type Attributes = Readonly<Record<string, string>>;

const KEPT =
  /^(table|caption|t(head|body|foot|r|h|d)|p|br|hr|b|strong|i|em|s|del|code|pre|su[bp]|small|[uod]l|li|d[td]|blockquote|details|summary|a|img)$/;
const EMPTY = /^(br|hr|img)$/;
/** These go with all that is in them. Of any other element, the contents stay. */
const LEFT_OUT =
  /^(script|style|template|noscript|head|title|svg|iframe|object|button|select|textarea)$/;
/** What a cell's style may say: those that carry meaning, as in a heat map. */
const MEANINGFUL = /^(color|background(-color)?|font-(weight|style))$/;
const PLAIN_VALUE = /^(?:[\w\s#%.,]|(?:rgba?|hsla?|linear-gradient)\(|\))+$/i;

function declarationsIn(css: string): [selector: string, Style][] {
  const found: [string, Style][] = [];
  attempt(() => parseCss(css))?.walkRules((rule) => {
    const style: Record<string, string> = {};
    rule.walkDecls(MEANINGFUL, ({ prop, value }) => {
      if (PLAIN_VALUE.test(value)) style[prop] = value;
    });
    for (const selector of rule.selectors) found.push([selector, style]);
  });
  return found;
}

/** Its colours were chosen for a light page. */
function forBothSchemes(style: Style): string {
  const { color, background = style["background-color"] } = style;
  const lighter = `light-dark(${color},oklch(from ${color} max(l,.75) c h))`;
  const paper = background?.includes("gradient") ? ";background-color:white" : "";
  const more = background ? `${paper};color:${color ?? "black"}` : color && `;color:${lighter}`;
  const own = Object.entries(style).map(([name, value]) => `${name}:${value}`);
  return own.join(";") + (more ?? "");
}

function attributesOf(name: string, given: Attributes, byId: Map<string, Style>): Attributes {
  const { href = "", src = "", alt = "", id, style = "", colspan, rowspan } = given;
  if (name === "a") return /^(https?|mailto):/i.test(href) ? { href } : {};
  if (name === "img") return /^(https?:|data:image\/)/i.test(src) ? { src, alt } : {};
  if (name !== "td" && name !== "th") return {};
  const own = { ...byId.get(`#${id}`), ...declarationsIn(`*{${style}}`)[0]?.[1] };
  const kept = { colspan, rowspan, style: forBothSchemes(own) };
  return Object.fromEntries(
    Object.entries(kept).filter((pair): pair is [string, string] => Boolean(pair[1])),
  );
}

export interface Inert {
  readonly html: string;
  readonly hasTable: boolean;
  readonly hadScript: boolean;
}

export function inertHtml(source: string): Inert {
  const document = parseDocument(source);
  const all = (name: string): Node[] => DomUtils.getElementsByTagName(name, document);
  const byId = new Map<string, Style>();
  for (const [selector, style] of declarationsIn(DomUtils.textContent(all("style"))))
    byId.set(selector, { ...byId.get(selector), ...style });

  function write(node: Node, depth: number): string {
    if (node.type === "text") return escapeHtml(node.data);
    if (!("attribs" in node) || LEFT_OUT.test(node.name) || depth > LIMITS.htmlDepth) return "";
    const inside = node.children.map((child) => write(child, depth + 1)).join("");
    if (/^h\d$/.test(node.name)) return `<p><strong>${inside}</strong></p>`;
    if (node.name === "div" && inside.trim()) return `<div>${inside}</div>`;
    if (!KEPT.test(node.name)) return inside;
    // An empty heading would leave a screen reader with nothing to say of its column.
    const name = node.name === "th" && inside.trim() === "" ? "td" : node.name;
    const attributes = attributesOf(name, node.attribs, byId);
    if (name === "a" && !attributes.href) return inside;
    if (name === "img" && !attributes.src) return escapeHtml(node.attribs.alt ?? "");
    const tag = openTag(name, attributes);
    return EMPTY.test(name) ? tag : `${tag}${inside}</${name}>`;
  }

  const html = document.children.map((node) => write(node, 0)).join("");
  return {
    html: html.trim(),
    hasTable: html.includes("<table>"),
    hadScript: all("script").length + all("iframe").length > 0,
  };
}
