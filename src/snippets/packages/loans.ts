// What the managers share for lending packages to a post.
import fs from "node:fs";
import path from "node:path";
import type { Snippet } from "../../base/model/snippet.ts";
import { isWithin, statOf } from "../../base/system/files.ts";
import { ownFiles } from "../process/loaded-files.ts";
import type { Borrower, Host } from "./manager.ts";

/** The item whose key is the longest that `text` starts with. */
export function byLongestPrefix<Item>(
  text: string,
  items: readonly (readonly [prefix: string, item: Item])[],
): Item | undefined {
  return items
    .filter(([prefix]) => text.startsWith(prefix))
    .sort(([a], [b]) => b.length - a.length)[0]?.[1];
}

export function mentions({ snippets }: Borrower, pattern: RegExp): boolean {
  return snippets.some(({ code }) => pattern.test(code.text));
}

export function savedAs({ snippets }: Borrower, name: string): Snippet | undefined {
  return snippets.findLast(({ file = "" }) => path.posix.normalize(file) === name);
}

/** Lets a post load a file of its project by a relative path. `loader` gives a file that loads the real one, which no snippet can then write over. */
export function standInFor(
  name: string,
  { lookIn = [] }: Host,
  borrower: Borrower,
  loader: (real: string) => string,
): void {
  const file = path.join(borrower.home, name);
  const real = lookIn
    .map((folder) => path.join(folder, name))
    .find((each) => statOf(each)?.isFile());
  if (!real || !isWithin(borrower.root, file) || statOf(file)) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, loader(real));
}

/** A string as PHP and Ruby write it, with nothing in it evaluated. */
export function singleQuoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/** A project's source files, for a compiler that does not say which it read. */
export function sourcesIn(folder: string, extension: string, except: string): string[] {
  return ownFiles(folder, path.join(folder, except)).filter((file) => file.endsWith(extension));
}

/** A folder and those above it, as far as the top of its repository. */
export function foldersFrom(folder: string): string[] {
  const isTop = statOf(path.join(folder, ".git")) || path.dirname(folder) === folder;
  return [folder, ...(isTop ? [] : foldersFrom(path.dirname(folder)))];
}
