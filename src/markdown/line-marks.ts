// What a block shows of its code: marked, inserted and deleted lines, and those that only direct it.

import { headerLength } from "../base/languages/patch.ts";
import { withoutHidingSigns } from "../base/languages/rustdoc.ts";
import { cutLines, hasDirections } from "../base/languages/twoslash.ts";
import type { FenceOptions, LineRanges } from "../base/model/fence.ts";

export interface ShownLine {
  readonly text: string;
  readonly isMarked: boolean;
  readonly change?: "added" | "removed";
  /** It keeps its place, so that a line's index is the same in the source and on the page. */
  readonly isHidden: boolean;
}

const COMMENT = /\s*(?:\/\/|#|--|;|<!--|\{?\/\*)\s*/;
const COMMENT_END = /\s*(?:-->|\*\/\}?)?\s*$/;
/** VitePress's, at the end of a line. */
const NOTATION = new RegExp(
  `(?:${COMMENT.source}| )\\[!code (\\+\\+|--|highlight|hl|focus|error|warning)(?::(\\d+))?\\]${COMMENT_END.source}`,
);
/** Docusaurus's, on a line of its own. */
const DIRECTIVE = new RegExp(
  `^${COMMENT.source}highlight-(next-line|start|end)${COMMENT_END.source}`,
);
/** rustdoc's hidden line, or with a second "#" one that only starts like it. */
const RUSTDOC = /^[ \t]*#(?: |$|(#))/m;
const CHANGES: Readonly<Record<string, ShownLine["change"]>> = {
  "++": "added",
  "--": "removed",
  "+": "added",
  "-": "removed",
};

/** `undefined` for the usual block, which shows its code as it is. */
export function shownLines(
  code: string,
  options: FenceOptions,
  isTested: boolean,
): ShownLine[] | undefined {
  const { start = 1, ins, del, hide, isDiff, language } = options;
  // A post about Markdown shows these comments as examples.
  const hasComments =
    !/^(md|mdx|markdown|text|)$/.test(language) &&
    /\[!code |highlight-(next-line|start)/.test(code);
  // Untested, such a line may be what a post about rustdoc is there to show.
  const hasRustdoc = isTested && /^(rust|rs)$/.test(language) && RUSTDOC.test(code);
  const isDirected =
    options.isTwoslash || (isTested && /^[jt]sx?$|^(java|type)script$/.test(language));
  const cuts = isDirected && hasDirections(code) ? cutLines(code) : undefined;
  if (!ins && !del && !hide && !isDiff && !hasComments && !hasRustdoc && !cuts) return undefined;
  const has = (ranges: LineRanges | undefined, index: number): boolean =>
    ranges?.some(([first, last]) => start + index >= first && start + index <= last) ?? false;
  const compiled = hasRustdoc ? withoutHidingSigns(code).split("\n") : [];
  const header = isDiff ? headerLength(code.split("\n")) : 0;
  let isInRange = false;
  let pending = { sign: "", count: 0 };

  return code
    .replace(/\n$/, "")
    .split("\n")
    .map((line, index) => {
      if (index < header) return { text: line, isMarked: false, isHidden: false };
      const directive = hasComments ? DIRECTIVE.exec(line.slice(0, 200))?.[1] : undefined;
      if (directive === "next-line") pending = { sign: "highlight", count: 1 };
      else if (directive) isInRange = directive === "start";
      const rustdoc = hasRustdoc && compiled[index] !== line ? RUSTDOC.exec(line) : null;
      if (directive || cuts?.[index] || (rustdoc && !rustdoc[1]))
        return { text: "", isMarked: false, isHidden: true };

      const [notation = "", written, count = "1"] =
        (hasComments && NOTATION.exec(line.slice(-200))) || [];
      if (written) pending = { sign: written, count: Number(count) };
      const sign = pending.count-- > 0 ? pending.sign : "";
      const bare = line.slice(0, line.length - notation.length).replace(rustdoc ? "#" : "", "");
      const listed = (has(ins, index) && "+") || (has(del, index) && "-") || "";
      return {
        text: isDiff ? bare.replace(/^[-+ ]/, "") : bare,
        isMarked: isInRange || (sign !== "" && !CHANGES[sign]),
        change: CHANGES[sign] ?? CHANGES[listed] ?? (isDiff ? CHANGES[line.charAt(0)] : undefined),
        isHidden: has(hide, index),
      };
    });
}

/** A test runs the code as it is after the change. A deleted line stays as a blank one, for the numbers. */
export function withoutDeleted(code: string, lines: readonly ShownLine[]): string {
  return code
    .split("\n")
    .map((line, index) => (lines[index]?.change === "removed" ? "" : line))
    .join("\n");
}
