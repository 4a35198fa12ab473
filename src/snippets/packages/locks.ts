// content/locks/POST/ECOSYSTEM/ holds the manifest that the tool was given, and the lock that it made.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { recordKey } from "../../base/model/entry.ts";
import { ECOSYSTEM_NAMES, LOCKS_FOLDER } from "../../base/model/packages.ts";
import { attempt } from "../../base/system/attempt.ts";
import { listFiles, realPath, statOf, writeAtomically } from "../../base/system/files.ts";
import { sourcesIn } from "../../read/entries/sources.ts";
import { splitPostName } from "../../read/formats/file-names.ts";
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

/** Through a link, a lock could read any file of the user's, or write over it. */
function isLinked(root: string, file: string): boolean {
  const top = path.join(root, file.startsWith(`${LOCKS_FOLDER}/`) ? "content" : path.dirname(file));
  const absolute = path.join(root, file);
  const isLink = fs.lstatSync(absolute, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink || realPath(absolute) !== path.join(realPath(top), path.relative(top, absolute));
}

/** `undefined` unless all of its files are there. */
export function readLock(root: string, folder: string, names: readonly string[]): Lock | undefined {
  const isThere = (file: string): unknown => statOf(path.join(root, file)) && !isLinked(root, file);
  if (!names.every((name) => isThere(`${folder}/${name}`))) return undefined;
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

function slugOf(folder: string): string {
  return splitPostName(path.posix.basename(folder)).slug;
}

/** The locks that a post may have had under another name: those with its slug, or else with its list. */
export function formerLocks(list: List, root: string): Lock[] {
  const orphans = orphansIn(root);
  const read = (folders: readonly string[]): Lock[] =>
    folders.flatMap(
      (folder) => readLock(root, `${folder}/${list.ecosystem.name}`, namesOf(list.manager)) ?? [],
    );
  const slug = slugOf(locksFolderOf(list.post.file));
  const namesakes = read(orphans.filter((folder) => slugOf(folder) === slug));
  if (namesakes.length > 0 || orphans.length === 0) return namesakes;
  const slugs = new Set(sourcesIn(root).map(({ file }) => slugOf(locksFolderOf(file))));
  return read(orphans.filter((folder) => !slugs.has(slugOf(folder)))).filter((lock) =>
    fits(lock, list),
  );
}

/** Its own, which may be for an older list, or else its former one, if there is no doubt which that is. */
export function findLock(list: List, root: string): Lock | undefined {
  const own = readLock(root, folderOf(list), namesOf(list.manager));
  const [first, ...others] = own ? [own] : formerLocks(list, root);
  return others.every(({ files }) => isDeepStrictEqual(files, first?.files)) ? first : undefined;
}

/** The manifest comes last, so that a lock which is cut short does not fit its list. */
export function writeLock(root: string, list: List, files: Files): void {
  const linked = namesOf(list.manager).find((name) => isLinked(root, `${folderOf(list)}/${name}`));
  if (linked)
    throw new Refusal(
      `${folderOf(list)}/${linked} is a link, or lies behind one`,
      "Remove the link.",
    );
  for (const name of namesOf(list.manager))
    writeAtomically(path.join(root, folderOf(list), name), files[name] ?? "");
}

/** A draft that is published takes its locks along. */
export function moveLocks(root: string, from: string, to: string): void {
  const [old = "", fresh = ""] = [from, to].map((file) => path.join(root, locksFolderOf(file)));
  if (!statOf(old) || statOf(fresh)) return;
  fs.mkdirSync(path.dirname(fresh), { recursive: true });
  fs.renameSync(old, fresh);
}

export function removeLock(root: string, folder: string): void {
  if (isLinked(root, folder)) return;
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
