import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf, type Passage } from "../../base/model/diagnostic.ts";
import { parseFrontMatter } from "../formats/front-matter/parse.ts";
import { type Split, splitFrontMatter } from "../formats/front-matter/split.ts";
import type { YamlMap } from "../formats/full-yaml.ts";
import { decodeText } from "../formats/text.ts";

const OPENING_BYTES = 16 * 1024;

function readFirstBytes(location: string): Buffer {
  const bytes = Buffer.allocUnsafe(OPENING_BYTES);
  const descriptor = fs.openSync(location, "r");
  try {
    return bytes.subarray(0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The start of a file that is not a post, and may be of any size. */
export function readOpening(root: string, file: string, contents?: Buffer): Passage {
  const bytes = contents?.subarray(0, OPENING_BYTES) ?? readFirstBytes(path.join(root, file));
  return { file, line: 1, text: decodeText(bytes, file, () => {}).text };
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
