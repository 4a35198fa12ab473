// The fence options of Hugo, VitePress, Docusaurus, Expressive Code, MkDocs and rustdoc.

import type { FenceOptions, LineRanges } from "../base/model/fence.ts";

export interface Foreign {
  /** The first line without them. */
  readonly rest: string;
  /** Their lines count from the top of the block, whatever its first number. */
  readonly options: Partial<FenceOptions>;
  /** What looks like an option, and means nothing here. */
  readonly unknown: readonly string[];
}

const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/;
const VALUE = new RegExp(`${QUOTED.source}|\\{[^{}]*\\}|\\[[^\\]]*\\]|[^\\s,{}]+`);
const PAIR = new RegExp(`([A-Za-z][\\w-]*) ?= ?(${VALUE.source})`);
const BRACES = new RegExp(`\\{(?:${QUOTED.source}|[^{}"'])*\\}`);
/** An option of ours is taken whole, so that nothing in its value is mistaken for one of theirs. */
const OURS = new RegExp(`[A-Za-z_]+:(?:${QUOTED.source})`);
const WORD = new RegExp(
  `${OURS.source}|${BRACES.source}|[A-Za-z][\\w-]*=(?:${VALUE.source})(?!\\S)|\\[[^\\]]+\\](?!\\S)|\\S+`,
  "g",
);
/** `js{1}`, `js:line-numbers`, `js:app.js`, `js[app.js]` or `rust,ignore` */
const JOINED =
  /^(?!(?:lang|title|url|link_text|linenos|start|mark|ins|del|hide|test|throws|session|hidden|file|needs|timeout|show):|output:(?:true|false)\b|https?:)([\w+#-]+)([{[,:]\S.*)$/s;
const DIFF_OF = /^diff-(\w+)/;

type Reader = (value: string) => Partial<FenceOptions> | undefined;

const lines =
  (key: "mark" | "ins" | "del"): Reader =>
  (value) => {
    const ranges = readRanges(
      value
        .replace(/["'[\]{}]/g, "")
        .trim()
        .replace(/ *- */g, "-")
        .replace(/[ ,]+/g, ","),
    );
    return ranges && { [key]: ranges };
  };
const title: Reader = (value) => ({ title: value });
const start: Reader = (value) => (/^\d{1,9}$/.test(value) ? { start: Number(value) } : undefined);
const numbers: Reader = (value) => ({
  linenos: value !== "false",
  ...(/^\d{1,9}$/.test(value) && { start: Number(value) }),
});
const skip: Reader = () => ({ test: "skip" });
const noEffect: Reader = () => ({});

/** By name in lower case, without dashes or underscores. */
const READERS: Readonly<Record<string, Reader>> = {
  title,
  filename: title,
  hllines: lines("mark"),
  highlight: lines("mark"),
  mark: lines("mark"),
  ins: lines("ins"),
  del: lines("del"),
  linenos: numbers,
  linenums: numbers,
  linenumbers: numbers,
  showlinenumbers: numbers,
  nolinenumbers: () => ({ linenos: false }),
  linenostart: start,
  startlinenumber: start,
  lang: (value) => ({ language: value.toLowerCase() }),
};
const RUSTDOC: Readonly<Record<string, Reader>> = {
  ignore: skip,
  norun: skip,
  compilefail: () => ({ throws: "compile error" }),
  shouldpanic: () => ({ throws: "panic" }),
  editable: noEffect,
  noplayground: noEffect,
};

export function readRanges(value: string): LineRanges | undefined {
  if (!/^\d+(-\d+)?(,\d+(-\d+)?)*$/.test(value)) return undefined;
  return value.split(",").map((range) => {
    const ends = range.split("-").map(Number);
    return [Math.min(...ends), Math.max(...ends)];
  });
}

export function takeForeignOptions(info: string): Foreign {
  const options: Partial<FenceOptions> = {};
  const unknown: string[] = [];
  function take(
    written: string,
    name: string,
    value: string = "",
    readers: typeof READERS = READERS,
  ): boolean {
    const key = name.toLowerCase().replace(/[-_]/g, "");
    const read = Object.hasOwn(readers, key)
      ? readers[key]?.(value.replace(/^(["'])(.*)\1$/s, "$2"))
      : undefined;
    if (read) Object.assign(options, read);
    else unknown.push(written);
    return read !== undefined;
  }

  function takeBraces(word: string): void {
    const inside = word.slice(1, -1);
    if (!/[A-Za-z]/.test(inside)) return void take(word, "mark", inside);
    for (const [item, name, value] of inside.matchAll(new RegExp(`${PAIR.source}|[^\\s,]+`, "g"))) {
      if (/^\d/.test(item)) take(item, "mark", item);
      else take(item, name ?? item.replace(/^\./, ""), value);
    }
  }

  /** Says whether the word is gone. One that may be part of a title stays. */
  function takeWord(word: string, index: number, words: readonly string[]): boolean {
    const [, name, value] = new RegExp(`^${PAIR.source}$`).exec(word) ?? [];
    if (name !== undefined) return take(word, name, value);
    if (/^show-?line-?numbers$/i.test(word)) return take(word, word);
    if (index === 0) return false;
    if (/^\{.*\}$/s.test(word) && /^\{[\d\s,-]+\}$|=|^\{\./.test(word)) takeBraces(word);
    else if (
      /^\[.+\]$/.test(word) &&
      index === words.findIndex((each, at) => at > 0 && !each.startsWith("{"))
    )
      take(word, "title", word.slice(1, -1));
    else if (/^(["'/]).+\1$/.test(word) && words.length === 2 && !word.startsWith("/"))
      return !unknown.push(word);
    else return false;
    return true;
  }

  const [, language, joined = ""] = JOINED.exec(info.trim()) ?? [];
  const [, suffix = "", after = ""] = /^([,:][^\s{[]*)?(.*)$/s.exec(joined) ?? [];
  if (language !== undefined) Object.assign(options, { hasJoinedOptions: true });
  for (const item of suffix.split(/[,:]/).filter(Boolean)) {
    const [name = "", value] = item.split("=");
    if (suffix.startsWith(",")) {
      if (/^E\d{4}$/.test(item)) Object.assign(options, { throws: item });
      else if (/^edition\d+$/.test(item)) Object.assign(options, { edition: item.slice(7) });
      else take(item, name, value, { ...READERS, ...RUSTDOC });
    } else
      take(
        item,
        /line-numbers/.test(item) ? name : "title",
        /line-numbers/.test(item) ? value : item,
      );
  }
  const spaced = (language === undefined ? info.trim() : `${language} ${after}`)
    .replace(DIFF_OF, "diff lang=$1")
    .replace(/^\{\.?([\w+#-]+)[ ,]+(?=\S)/, "$1 {");
  const words = spaced.match(WORD) ?? [];
  const rest = words.filter((word, index) => !takeWord(word, index, words));
  return { rest: rest.join(" "), options, unknown };
}
