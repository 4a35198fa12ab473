// content/locks/POST/ECOSYSTEM/ holds the manifest that the tool was given, and the lock that it made.
import fs from "node:fs";
import path from "node:path";
import { distance } from "fastest-levenshtein";
import { recordKey } from "../../base/model/entry.ts";
import { ECOSYSTEM_NAMES, LOCKS_FOLDER } from "../../base/model/packages.ts";
import { attempt } from "../../base/system/attempt.ts";
import { listFiles, statOf, writeAtomically } from "../../base/system/files.ts";
import { sourcesIn } from "../../read/entries/sources.ts";
import { peekText } from "../../read/formats/text.ts";
import { digest } from "../../read/records/proofs.ts";
import { type List, manifestsBeside } from "./lists.ts";
import { type Files, type Manager, Refusal } from "./manager.ts";

export interface Lock {
  /** Relative to the blog. */
  readonly folder: string;
  /** With the manifest. */
  readonly files: Files;
}

/** The folder of all of a post's locks. */
export function locksFolderOf(file: string): string {
  const key = file.startsWith("content/") ? recordKey(file) : `files/${file}`;
  return `${LOCKS_FOLDER}/${key.replaceAll("../", "up/")}`;
}

export function folderOf({ post, ecosystem }: List): string {
  return `${locksFolderOf(post.file)}/${ecosystem.name}`;
}

export function namesOf({ locks, manifest }: Manager): string[] {
  return [...new Set([...locks, manifest])];
}

/** `undefined` unless all of its files are there. */
export function readLock(root: string, folder: string, names: readonly string[]): Lock | undefined {
  if (!names.every((name) => statOf(path.join(root, folder, name)))) return undefined;
  const files = names.map((name) => [name, peekText(root, `${folder}/${name}`)]);
  return { folder, files: Object.fromEntries(files) };
}

/** The folders of locks whose posts are gone, or have been renamed. */
export function orphansIn(root: string): string[] {
  const folders = listFiles(path.join(root, LOCKS_FOLDER))
    .filter((file) => file.split("/").length > 2 && !file.startsWith("files/"))
    .map((file) => path.posix.join(LOCKS_FOLDER, file, "../.."));
  if (folders.length === 0) return [];
  const taken = new Set(sourcesIn(root).map(({ file }) => locksFolderOf(file)));
  return [...new Set(folders)].filter((folder) => !taken.has(folder));
}

export function fits({ files }: Lock, { manager, order }: List): boolean {
  return !(order instanceof Refusal) && files[manager.manifest]?.trim() === order.manifest.trim();
}

/** Its own, which may be for an older list. A post that was renamed finds its lock by the list. */
export function findLock(list: List, root: string): Lock | undefined {
  const [own, names] = [folderOf(list), namesOf(list.manager)];
  const remoteness = ({ folder }: Lock): number => distance(folder, own);
  return (
    readLock(root, own, names) ??
    orphansIn(root)
      .flatMap((folder) => readLock(root, `${folder}/${list.ecosystem.name}`, names) ?? [])
      .filter((lock) => fits(lock, list))
      .sort((a, b) => remoteness(a) - remoteness(b))[0]
  );
}

/** The manifest comes last, so that a lock which is cut short does not fit its list. */
export function writeLock(root: string, list: List, files: Files): void {
  for (const name of namesOf(list.manager))
    writeAtomically(path.join(root, folderOf(list), name), files[name] ?? "");
}

export function removeLock(root: string, folder: string): void {
  fs.rmSync(path.join(root, folder), { recursive: true, force: true });
  for (
    let above = path.dirname(folder);
    above.startsWith(LOCKS_FOLDER);
    above = path.dirname(above)
  )
    attempt(() => fs.rmdirSync(path.join(root, above)));
}

/** Part of the format of frozen proofs. It is `undefined` for a post that has no lock. */
export function locksDigest(
  root: string,
  file: string,
  folder: string = locksFolderOf(file),
): string | undefined {
  const locks = ECOSYSTEM_NAMES.flatMap((name) =>
    listFiles(path.join(root, folder, name))
      .filter((each) => !each.startsWith("."))
      .map((each) => `${folder}/${name}/${each}`),
  );
  if (locks.length === 0) return undefined;
  const manifests = manifestsBeside(file).filter((each) => statOf(path.join(root, each)));
  return digest([...locks, ...manifests].map((each) => peekText(root, each)));
}

/** Whether these are a post's locks, which may still lie under its old name. */
export function mayHaveLocks(root: string, file: string, wanted: string | undefined): boolean {
  const own = locksDigest(root, file);
  if (own || !wanted) return own === wanted;
  return orphansIn(root).some((folder) => locksDigest(root, file, folder) === wanted);
}
