import Slugger from "github-slugger";
import type { StateCore, Token } from "markdown-it";
import type { Plugin } from "../../model/plugin.ts";
import type { Heading } from "../../model/site.ts";
import { openTag } from "../../text/html.ts";
import { FORMULA, type Formula } from "../math/formula.ts";

/** What a reader sees, or with `isTyped` what the author typed for it. */
export function plainText(inline: Token | undefined, isTyped: boolean = false): string {
  let text = "";
  for (const { type, content, meta } of inline?.children ?? []) {
    if (isTyped && meta?.typed !== undefined) text += meta.typed;
    else if (type === "text" || type === "code_inline" || type === "literal_text") text += content;
    else if (type === FORMULA) text += (meta as Formula).shown?.text ?? content;
    else if (type === "softbreak" || type === "hardbreak") text += " ";
  }
  return text.trim();
}

function nameHeadings({ tokens, env }: StateCore): void {
  const slugger = new Slugger();
  const headings: Heading[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    const inline = tokens[index + 1];
    const typed = plainText(inline, true);
    const slug = /[\p{L}\p{N}]/u.test(typed) ? typed : "section";
    // The footnotes own ids such as fn1.
    const id = String(
      token.attrGet("id") ?? slugger.slug(slug.replace(/^fn(ref)?\d+$/i, "$& heading")),
    );
    token.attrSet("id", id);
    headings.push({
      level: Number(token.tag.slice(1)),
      id,
      // A formula's text is known only after the transforms.
      get text(): string {
        return plainText(inline);
      },
    });
  }
  env.headings = headings;
}

/** Gives headings GitHub's ids, so that a link written against a README-style preview works. */
export const headingAnchors: Plugin = {
  name: "heading-anchors",
  markdown(markdown): void {
    markdown.core.ruler.push("heading_ids", nameHeadings);
    markdown.renderer.rules.heading_open = (tokens, index, options, env, renderer): string =>
      env?.target === "excerpt"
        ? openTag(tokens[index]?.tag ?? "")
        : renderer.renderToken(tokens, index, options);
    markdown.renderer.rules.heading_close = (tokens, index, _options, env): string => {
      const href = `#${encodeURIComponent(tokens[index - 2]?.attrGet("id") ?? "")}`;
      const label = plainText(tokens[index - 1]) || "#";
      const anchor = `${openTag("a", { class: "anchor", href, "aria-label": label })}</a>`;
      return `${env?.target === "page" ? anchor : ""}</${tokens[index]?.tag}>\n`;
    };
  },
};
