import type { Tag } from "../../base/model/plugin.ts";
import { splitOptions } from "../fence-options.ts";
import { codeOf } from "./codeblock.ts";
import { wordsOf } from "./problems.ts";

/** Jekyll's `{% highlight language [linenos] [mark_lines="1 2"] %}` */
export const highlight: Tag = {
  body: "verbatim",
  render({ args, body }) {
    const [language = "text", ...rest] = wordsOf(args);
    const marks = /\b(?:mark|hl)_lines="?(\d[\d ]*)/.exec(args)?.[1];
    const options = [
      `linenos:${rest.some((word) => word.startsWith("linenos"))}`,
      ...(marks ? [`mark:${wordsOf(marks).join(",")}`] : []),
      ...splitOptions(args).options,
    ];
    return { code: codeOf(body), info: [language, ...options].join(" ") };
  },
};
