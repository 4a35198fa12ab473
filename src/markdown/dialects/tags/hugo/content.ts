// Hugo's shortcodes that shape a post's own content.

import { encodePath, SiteUrl } from "../../../../base/model/address.ts";
import type { Piece, Tag, TagCall } from "../../../../base/model/plugin.ts";
import { escapeHtml, openTag } from "../../../../base/text/html.ts";
import { splitOptions } from "../../../fence-options.ts";
import { codeOf } from "../../../tags/codeblock.ts";
import { addressPiece } from "../../../tags/post-url.ts";
import { cannot } from "../../../tags/problems.ts";

/** Those that only choose among Hugo's own styles are dropped. */
const CODE_OPTION = /\b(linenos|linenostart|hl_lines)\s*=\s*(\[[^\]]*\]|[^,]+)/gi;

/** `highlight LANGUAGE ["linenos=table,hl_lines=8 15-17"]` */
export const highlight: Tag = {
  body: "verbatim",
  render({ parameters: { 0: language = "text", 1: written = "" }, args, body }) {
    const code = codeOf(body);
    if (/\bhl_inline\s*=\s*true/i.test(written))
      return { html: `<code>${escapeHtml(code.text.trim())}</code>` };
    const options = [...written.matchAll(CODE_OPTION)].map(
      ([, key, value = ""]) => `${key}="${value.replace(/["'[\]]/g, "").trim()}"`,
    );
    const braces = options.length > 0 ? [`{${options.join(",")}}`] : [];
    return { code, info: [language || "text", ...braces, ...splitOptions(args).options].join(" ") };
  },
};

/** Between two blocks of HTML, so that it is a paragraph of Markdown. */
function paragraph(text: string, { at }: TagCall): Piece {
  return { markdown: { ...at, text: text.replace(/\s+/g, " ") }, raw: true };
}

export const figure: Tag = {
  render(call) {
    const {
      src = call.parameters[0],
      link,
      target,
      rel,
      title,
      caption,
      attr,
      attrlink,
      width,
      height,
    } = call.parameters;
    if (!src) return cannot(call, "it names no picture", 'Add src="...".');
    const alt = call.parameters.alt ?? caption?.replace(/\]\([^()]*\)|[[*`]/g, "") ?? title ?? "";
    const image = openTag("img", { src, alt, width, height });
    const picture = link ? `${openTag("a", { href: link, target, rel })}${image}</a>` : image;
    const opening = openTag("figure", { class: call.parameters.class }) + picture;
    const credit = attr && attrlink ? `${openTag("a", { href: attrlink })}${attr}</a>` : attr;
    const text = [caption, credit].filter(Boolean).join(" ");
    if (!title && !text) return { block: `${opening}</figure>` };
    return [
      { block: `${opening}<figcaption>${title ? `<strong>${escapeHtml(title)}</strong>` : ""}` },
      paragraph(text, call),
      { block: "</figcaption></figure>" },
    ];
  },
};

export const details: Tag = {
  body: "markdown",
  render(call) {
    const { summary = call.parameters[0] ?? "Details", open, name, title } = call.parameters;
    return [
      {
        block: openTag("details", {
          open: open === "true",
          name,
          title,
          class: call.parameters.class,
        }),
      },
      {
        block: `<summary>${escapeHtml(summary).replace(/`([^`]+)`/g, "<code>$1</code>")}</summary>`,
      },
      { markdown: call.body },
      { block: "</details>" },
    ];
  },
};

/** `ref` gives a full address and `relref` one from the root. */
export const ref: Tag = {
  render(call) {
    const { path: written = call.parameters[0] ?? "", lang } = call.parameters;
    const [, place = "", anchor = ""] = /^([^#]*)(.*)$/s.exec(written) ?? [];
    const name = place.replace(
      /(\/_?index)?(\.[a-z]{2}(-[a-z]+)?)?\.(md|markdown|html)$|\/(_?index)?$/i,
      "",
    );
    const inLanguage = lang && name ? `${lang}/${name.replace(/^.*\//, "")}` : name;
    let path = /^(_?index)?$/.test(name) ? call.entry.path : call.findByName(inLanguage);
    if (place.startsWith("/") && name === "") path = call.settings.paths.index;
    if (path === undefined)
      return cannot(call, `there is no published post or page "${place}"`, "Give its file's name.");
    const isFull = call.name === "ref" && place !== "";
    const href = isFull ? new SiteUrl(call.settings.url).absolute(path) : encodePath(path);
    return addressPiece((place === "" ? "" : href) + anchor, call);
  },
};

function lookUp(values: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (value, key) => Object.entries(value ?? {}).find(([each]) => each.toLowerCase() === key)?.[1],
    values,
  );
}

/** A value of the front matter, or else of the blog's `variables`. */
export const param: Tag = {
  render(call) {
    const {
      entry,
      settings,
      parameters: { 0: name = "" },
    } = call;
    const { title, description, author, data } = entry;
    const value = [{ title, description, author }, data, data.params, settings.variables]
      .map((values) => lookUp(values, name.toLowerCase().split(".")))
      .find((each) => each !== undefined);
    if (value === undefined)
      return cannot(
        call,
        `there is no value "${name}"`,
        'Add it to the front matter, or under "variables:" in content/site.yml.',
      );
    // It may stand in a link's address, where HTML could not.
    const text = String(value);
    return /[<>&*`[\]]/.test(text)
      ? { html: escapeHtml(text) }
      : { markdown: { ...call.at, text }, raw: true };
  },
};
