// Adds keys to a post's front matter, and options to the lines that open its blocks.
import type { Database } from "../../base/model/services.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { formatOption } from "../../markdown/fence-options.ts";
import { hasBraces } from "../../read/formats/front-matter/parse.ts";
import { splitFrontMatter } from "../../read/formats/front-matter/split.ts";
import type { Version } from "./version.ts";

export interface Keys {
  readonly services?: readonly Database[];
  readonly browser?: true;
}

export type Options = Readonly<Record<string, string | undefined>>;

const FENCE = /^[\s>*+:\d.)-]*(?:`{3,}|~{3,})/;
/** Up to where the arguments end, of Liquid's tag or Hugo's shortcode. */
const TAG = /^.*?\{(?:%-?|\{[<%])\s*(?:highlight|codeblock)\b.*?(?=\s*(?:-?%\}|>\}\}))/;

/** Where options can go on the line that opens a block. Indented and included code has no such place. */
function endOfOptions({ at, info, isFenced }: CodeBlock, file: string, lines: string[]): number {
  const line = (at.file === file && isFenced && lines[at.line - 1]?.trimEnd()) || "";
  if (FENCE.test(line) && line.endsWith(info.trim())) return line.length;
  return TAG.exec(line)?.[0].length ?? -1;
}

export function canEdit(block: CodeBlock, { file, text }: Version): boolean {
  return endOfOptions(block, file, text.split("\n")) >= 0;
}

function format(options: Options): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return /^[\w@][\w@.,/-]*$/.test(value) ? `${key}:${value}` : formatOption(key, value);
  });
}

function withOptions(opening: string, { test, ...others }: Options): string {
  const old = /(?<=\s)test:syntax(?!\S)/;
  return old.test(opening)
    ? [opening.replace(old, `test:${test ?? "syntax"}`), ...format(others)].join(" ")
    : [opening, ...format({ test, ...others })].join(" ");
}

/** `options` are by the block's index. */
export function withFenceOptions(version: Version, options: ReadonlyMap<number, Options>): string {
  const lines = version.text.split("\n");
  for (const [index, block] of version.blocks.entries()) {
    const end = endOfOptions(block, version.file, lines);
    const [line, added] = [lines[block.at.line - 1] ?? "", options.get(index)];
    if (added && end >= 0)
      lines[block.at.line - 1] = withOptions(line.slice(0, end), added) + line.slice(end);
  }
  return lines.join("\n");
}

export function withKeys({ file, text }: Version, keys: Keys): string {
  const entries = Object.entries(keys);
  if (entries.length === 0) return text;
  const written = (line: (key: string, json: string) => string): string =>
    entries.map(([key, value]) => line(key, JSON.stringify(value).replaceAll(",", ", "))).join("");
  const yaml = written((key, json) => `${key}: ${json.replaceAll('"', "")}\n`);
  const { head } = splitFrontMatter(text, file);
  if (!head.format) return `---\n${yaml}---\n${text}`;

  const linesAbove = text.split("\n", head.line - 1);
  const lineStart = linesAbove.reduce((length, line) => length + line.length + 1, 0);
  const start = text.indexOf(head.text, lineStart);
  const insert = (at: number, added: string): string => text.slice(0, at) + added + text.slice(at);
  // In TOML, a key at the end would belong to the last [table].
  if (head.format === "toml")
    return insert(
      start,
      written((key, json) => `${key} = ${json}\n`),
    );
  if (head.format === "yaml" && !head.text.trimStart().startsWith("{"))
    return insert(start + (head.text.endsWith("\n") ? head.text.length : 0), yaml);
  const [opening = "", gap = ""] = (hasBraces(head) && /^\s*\{(\s*)/.exec(head.text)) || [];
  const after = opening ? gap : "\n";
  return insert(
    start + opening.length,
    written((key, json) => `"${key}": ${json},${after}`),
  );
}
