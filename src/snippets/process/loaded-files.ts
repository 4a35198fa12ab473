// The files outside a post that its verdict rests on.

import fs from "node:fs";
import path from "node:path";
import type { Snippet } from "../../base/model/snippet.ts";
import { attempt } from "../../base/system/attempt.ts";
import { isWithin, realPath, stampOf, statOf } from "../../base/system/files.ts";
import { hash } from "../../base/text/hash.ts";

/** By absolute path. The stamp spares a read; the content lets a fresh checkout keep its cache. */
export type LoadedFiles = Readonly<Record<string, readonly [stamp: string, content: string]>>;

const NOT_FILES = /^\/(?:proc|sys|dev)\//;
const ABSOLUTE_PATH = /(?<![\w.~/])\/[\w.@+-]+(?:\/[\w.@+-]+)+/g;
const SOURCE_CODE = /\.(?:[cm]?[jt]sx?|py|rb|php|sh|bash|java)$/;
const LARGEST_HASHED = 8 * 1024 * 1024;

const contents = new Map<string, string>();

function contentOf(file: string, stamp: string): string {
  const stat = statOf(file);
  if (!stat?.isFile()) return "absent";
  const key = `${file} ${stamp}`;
  const read = (): string => (stat.size > LARGEST_HASHED ? stamp : hash(fs.readFileSync(file)));
  const content = contents.get(key) ?? attempt(read) ?? "unreadable";
  contents.set(key, content);
  return content;
}

export function haveChanged(files: LoadedFiles): boolean {
  return Object.entries(files).some(([file, [stamp, content]]) => {
    const now = stampOf(file);
    return now !== stamp && contentOf(file, now) !== content;
  });
}

/** Code that was saved during the run is noted as changed, since which version ran is not known. */
export function noteFiles(files: readonly string[], startedAt: number): LoadedFiles {
  const noted: Record<string, readonly [string, string]> = {};
  for (const file of new Set(files)) {
    const stat = statOf(file);
    if (NOT_FILES.test(file) || (stat && !stat.isFile())) continue;
    const stamp = stampOf(file);
    if (!stat || stat.ctimeMs < startedAt) noted[file] = [stamp, contentOf(file, stamp)];
    else if (SOURCE_CODE.test(file)) noted[file] = ["", ""];
    // Any other file that changed is one that the post itself writes.
  }
  return noted;
}

/** A driver cannot see what a child process loads, so what the code names counts as loaded too. */
export function filesNamedIn(snippets: readonly Snippet[], root: string): string[] {
  const code = snippets.map((snippet) => snippet.code.text).join("\n");
  const paths = (code.match(ABSOLUTE_PATH) ?? []).filter((file) => statOf(file)?.isFile());
  const linked = linkedPackages(root).filter(({ names }) =>
    names.some((name) => code.includes(name)),
  );
  return [...paths, ...linked.flatMap(({ folder }) => ownFiles(folder, realPath(root)))];
}

function entriesOf(folder: string): fs.Dirent[] {
  return attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** Packages that `npm link` or a `file:` dependency put in place, which no lock file describes. */
export function linkedPackages(root: string): { folder: string; names: string[] }[] {
  const modules = path.join(root, "node_modules");
  const scopes = entriesOf(modules).flatMap(({ name }) => (name.startsWith("@") ? `${name}/` : []));
  const links = ["", ...scopes].flatMap((scope) =>
    entriesOf(path.join(modules, scope)).flatMap((entry) =>
      entry.isSymbolicLink() ? scope + entry.name : [],
    ),
  );
  return links.flatMap((name) => {
    const folder = realPath(path.join(modules, name));
    // pnpm links everything, to its own store. The engine has a fingerprint of its own.
    if (folder.includes("/node_modules/") || name === "octoproof") return [];
    const programs = entriesOf(path.join(modules, ".bin"))
      .map((entry) => entry.name)
      .filter((program) => isWithin(folder, realPath(path.join(modules, ".bin", program))));
    return [{ folder, names: [name, ...programs] }];
  });
}

/** The files below a folder, without hidden ones, other packages, links, or the folder `except`. */
export function ownFiles(folder: string, except?: string): string[] {
  if (folder === except) return [];
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return ownFiles(file, except);
    return entry.isFile() ? [file] : [];
  });
}
