import type { SiteUrl } from "../model/address.ts";
import { keyOf, type PageEntry } from "../model/entry.ts";
import type { Published } from "../read/published.ts";

export interface Identity {
  readonly id: string;
  /** Every path that it has had, oldest first, with the present one. */
  readonly paths: readonly string[];
  /** The entries of the record that it continues. */
  readonly keys: readonly string[];
}

/**
 * Matches posts to the record of what has gone out: by source file, or, for a file that has been
 * renamed, by a path that it still has or names as an alias.
 */
export function createIdentifier(
  { entries }: Published,
  sourceFiles: readonly string[],
  url: SiteUrl,
): (entry: Pick<PageEntry, "file" | "path" | "aliases">) => Identity {
  const recorded = new Map(Object.entries(entries));
  const present = new Set(recorded.size > 0 ? sourceFiles.map(keyOf) : []);
  const orphans = new Map<string, string>();
  for (const [key, { paths }] of recorded) {
    if (!present.has(key)) for (const path of paths) orphans.set(path, key);
  }
  // One id goes to one post, even if a post was split in two that both name its old path.
  const heirs = new Map<string, string>();

  return ({ file, path, aliases }) => {
    const inherited = [path, ...aliases]
      .flatMap((each) => orphans.get(each) ?? [])
      .filter((key) => (heirs.get(key) ?? file) === file);
    for (const key of inherited) heirs.set(key, file);
    const own = recorded.size > 0 && recorded.has(keyOf(file)) ? [keyOf(file)] : [];
    const keys = [...new Set([...own, ...inherited])];
    const records = keys.flatMap((key) => recorded.get(key) ?? []);
    return {
      id: records.find(({ id }) => id !== undefined)?.id ?? url.feedId(path),
      paths: [...new Set([...records.flatMap(({ paths }) => paths), ...aliases, path])],
      keys,
    };
  };
}
