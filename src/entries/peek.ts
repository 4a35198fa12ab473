import { diagnosticsOf } from "../model/diagnostic.ts";
import type { PageEntry, Source } from "../model/entry.ts";
import type { Settings } from "../model/settings.ts";
import { splitFrontMatter } from "../read/front-matter/split.ts";
import { readText } from "../read/text.ts";
import { readEntry } from "./entry.ts";

/** A file's entry, or none if it is unreadable. Its problems are reported when it is compiled. */
export function peekEntry(root: string, source: Source, settings: Settings): PageEntry[] {
  try {
    const split = splitFrontMatter(readText(root, source.file, () => {}).text, source.file);
    return [readEntry(source, split, settings, () => {})];
  } catch (thrown) {
    diagnosticsOf(thrown);
    return [];
  }
}
