import { decodeHTMLStrict } from "entities";
import type { Tag } from "../../base/model/plugin.ts";
import { openTag } from "../../base/text/html.ts";
import { cannot, wordsOf } from "./problems.ts";

const unquote = (text: string): string => text.replace(/^(["'])(.*)\1$/s, "$2");

/** Class names may be in quotes. After a quote that is still open, a path is only part of a title. */
function areClasses(words: readonly string[]): boolean {
  return /^(?:"[\w -]+" )?[^/"']*$/.test(`${words.join(" ")} `);
}

/** `{% img [class names] path [width [height]] [title | "title" "alt"] %}` */
export const img: Tag = {
  render(call) {
    const words = wordsOf(call.args);
    const [position = -1] = [/^["']?(https?:)?\/./, /\/|\.(png|jpe?g|gif|svg|webp|avif)\b/i]
      .map((pattern) => words.findIndex((word) => pattern.test(word)))
      .filter((found) => found >= 0 && areClasses(words.slice(0, found)));
    const source = words[position];
    if (source === undefined)
      return cannot(call, "it names no picture", "Write {% img /images/name.png %}.");
    const rest = words.slice(position + 1);
    const size = (): string | undefined =>
      /^\d+(px)?$/.test(rest[0] ?? "") ? rest.shift()?.replace("px", "") : undefined;
    const [width, height] = [size(), size()];
    // Hexo puts one more pair of quotes around the two.
    const text = decodeHTMLStrict(rest.join(" ")).replace(
      /^'(".*" ".*")'$|^"('.*' '.*')"$/s,
      "$1$2",
    );
    const [, , title = unquote(text), , alt = title] =
      /^(["'])(.*?)\1 (["'])(.*)\3$/s.exec(text) ?? [];
    const classes = words.slice(0, position).join(" ").replace(/["']/g, "");
    // Some themes put commas between the arguments.
    const src = decodeHTMLStrict(unquote(source.replace(/,$/, "")));
    return {
      html: openTag("img", {
        class: classes || undefined,
        src,
        width,
        height,
        title: title || undefined,
        alt,
      }),
    };
  },
};
