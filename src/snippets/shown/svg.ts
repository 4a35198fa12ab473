import { parseDocument } from "htmlparser2";
import { LIMITS } from "../../base/model/limits.ts";
import { escapeHtml } from "../../base/text/html.ts";

type Node = ReturnType<typeof parseDocument>["children"][number];

/** Metadata holds the date. A prefix could bring in elements of HTML. */
const LEFT_OUT = /^(script|foreignObject|iframe|embed|object|metadata|handler)$|:/i;
const HARMLESS_LINK = /^(#|https?:|data:image\/(png|jpeg|gif|webp)[;,])/i;

function isHarmless([name, value]: [string, string]): boolean {
  if (/href$/i.test(name)) return HARMLESS_LINK.test(value.trim());
  return /^(?!on|xmlns)((xlink|xml):)?[a-z][\w.-]*$/i.test(name);
}

function write(node: Node, depth: number): string {
  if (node.type === "text") return escapeHtml(node.data);
  if (!("children" in node) || depth > LIMITS.htmlDepth) return "";
  const inside = (): string => node.children.map((child) => write(child, depth + 1)).join("");
  if (!("attribs" in node)) return inside();
  const animatesLink = /href|^on/i.test(node.attribs.attributeName ?? "");
  if (LEFT_OUT.test(node.name) || animatesLink) return "";
  const attributes = Object.entries(node.attribs).filter(isHarmless);
  // A feed reader may be dark, so the picture brings its own paper.
  const own =
    depth > 0
      ? {}
      : {
          xmlns: "http://www.w3.org/2000/svg",
          "xmlns:xlink": "http://www.w3.org/1999/xlink",
          style: `background:white;${node.attribs.style ?? ""}`,
        };
  const written = Object.entries({ ...Object.fromEntries(attributes), ...own })
    .map(([name, value]) => ` ${name}="${escapeHtml(value)}"`)
    .join("");
  return `<${node.name}${written}>${inside()}</${node.name}>`;
}

/** The drawing as a file that runs no script, even if a reader opens it by itself. */
export function inertSvg(svg: string): string | undefined {
  const root = parseDocument(svg, { xmlMode: true }).children.find((node) => "attribs" in node);
  return root && "name" in root && root.name === "svg" ? write(root, 0) : undefined;
}
