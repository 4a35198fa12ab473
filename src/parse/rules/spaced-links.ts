import type { MarkdownIt } from "markdown-it";
import type { Dialect } from "../../model/entry.ts";
import type { Plugin } from "../../model/plugin.ts";

/** In `Go_(game\)`, only the closing bracket is escaped, as older processors needed. */
const HALF_ESCAPED = /^[^\s()<]*(?<!\\)\([^\s()]*\\\)[^\s()]*(?=\)| ["'])/;

/** `[a](/my file.pdf)` is a link. RDiscount also took a size after a picture's address. */
function allowSpacesInLinks({ helpers, utils }: MarkdownIt, dialect: Dialect): void {
  const strict = helpers.parseLinkDestination;
  const loose: typeof strict = (text, start, end) => {
    const result = strict(text, start, end);
    const [halfEscaped] = HALF_ESCAPED.exec(text.slice(start, Math.min(end, start + 2000))) ?? [];
    if (
      halfEscaped &&
      dialect !== "hugo" &&
      !(result.ok && text[result.pos] === ")" && result.pos <= start + halfEscaped.length + 1)
    )
      return { ok: true, pos: start + halfEscaped.length, str: utils.unescapeAll(halfEscaped) };
    if (!result.ok || text[result.pos] !== " " || !text.startsWith("](", start - 2)) return result;
    const [whole, rest = ""] =
      /^([^"'()\n]*?)(?: =\d*x\d*)?(?= *\)| +["'])/.exec(
        text.slice(result.pos, Math.min(end, result.pos + 300)),
      ) ?? [];
    // Without a file's ending, or in old posts a slash or a dot, "list[0](a b)" is more likely code than a link.
    const isAddress = dialect === "octopress" ? /[/.]/ : /\.[a-z][a-z\d]{1,4}(#\S*)?$/i;
    return whole && isAddress.test(result.str + rest)
      ? { ok: true, pos: result.pos + whole.length, str: result.str + rest }
      : result;
  };
  Object.assign(helpers, { parseLinkDestination: loose });
}

export const spacedLinks: Plugin = { name: "spaced-links", markdown: allowSpacesInLinks };
