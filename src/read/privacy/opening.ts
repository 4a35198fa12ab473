import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf, type Passage } from "../../base/model/diagnostic.ts";
import { parseFrontMatter } from "../formats/front-matter/parse.ts";
import { type Split, splitFrontMatter } from "../formats/front-matter/split.ts";
import type { YamlMap } from "../formats/full-yaml.ts";
import { decodeText } from "../formats/text.ts";

const OPENING_BYTES = 16 * 1024;

/** The start of a file that is not a post, and may be of any size. */
export function readOpening(root: string, file: string, contents?: Buffer): Passage {
  if (contents)
    return {
      file,
      line: 1,
      text: decodeText(contents.subarray(0, OPENING_BYTES), file, () => {}).text,
    };
  const bytes = Buffer.allocUnsafe(OPENING_BYTES);
  const descriptor = fs.openSync(path.join(root, file), "r");
  try {
    const { text } = decodeText(bytes.subarray(0, fs.readSync(descriptor, bytes)), file, () => {});
    return { file, line: 1, text };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `undefined` if its front matter cannot be read. */
export function parseOpening({
  text,
  file,
}: Passage): { split: Split; matter: YamlMap } | undefined {
  try {
    const split = splitFrontMatter(text, file);
    return { split, matter: parseFrontMatter(split.head, () => {}) };
  } catch (thrown) {
    diagnosticsOf(thrown);
    return undefined;
  }
}
