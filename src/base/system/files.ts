import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { compareText } from "../text/wording.ts";
import { attempt } from "./attempt.ts";
import { isRunning } from "./process-status.ts";

function packageAbove(folder: string): string {
  return fs.existsSync(path.join(folder, "package.json"))
    ? folder
    : packageAbove(path.dirname(folder));
}

const PACKAGE: string = packageAbove(path.dirname(fileURLToPath(import.meta.url)));

/** A file that ships in the package, whether this module runs from `src` or from `dist`. */
export function packageFile(relative: string): string {
  return path.join(PACKAGE, relative);
}

export function relativeFile(root: string, absolute: string): string {
  return path.relative(root, absolute).replaceAll(path.sep, "/");
}

/** Whether `inner` is `outer` or lies below it. Both are absolute. */
export function isWithin(outer: string, inner: string): boolean {
  const relative = relativeFile(outer, inner);
  return relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative);
}

/** Follows symbolic links in as much of a path as exists. */
export function realPath(absolute: string): string {
  if (fs.existsSync(absolute)) return fs.realpathSync(absolute);
  return path.join(realPath(path.dirname(absolute)), path.basename(absolute));
}

export function statOf(absolute: string): fs.Stats | undefined {
  try {
    return fs.statSync(absolute, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file does: no program can set a file's ctime back. */
export function stampOf(absolute: string): string {
  const stat = statOf(absolute);
  if (!stat) return "absent";
  // Some disks count whole seconds, so a second save could still get the stamp of the first.
  const isTooFresh = stat.ctimeMs % 1000 === 0 && Date.now() - stat.ctimeMs < 2000;
  return `${stat.size}:${stat.mtimeMs}:${stat.ctimeMs}${isTooFresh ? `:${performance.now()}` : ""}`;
}

/** Bounds a cache folder: removes all but the newest `keep` of the files whose names match. */
export function pruneFolder(folder: string, pattern: RegExp, keep: number): void {
  const files = (statOf(folder) ? fs.readdirSync(folder) : [])
    .filter((name) => pattern.test(name))
    .map((name) => path.join(folder, name));
  const age = (file: string): number => -(statOf(file)?.mtimeMs ?? 0);
  for (const file of files.sort((a, b) => age(a) - age(b)).slice(keep))
    fs.rmSync(file, { force: true, recursive: true });
}

/** Every file below a folder, relative to it and sorted. A folder that is not there has none. */
export function listFiles(folder: string, ancestors: readonly string[] = []): string[] {
  if (!statOf(folder)?.isDirectory()) return [];
  const real = fs.realpathSync(folder);
  if (ancestors.includes(real)) return [];
  const files: string[] = [];
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.name === ".git") continue;
    const kind = entry.isSymbolicLink() ? statOf(path.join(folder, entry.name)) : entry;
    if (kind?.isFile()) files.push(entry.name);
    if (!kind?.isDirectory()) continue;
    for (const below of listFiles(path.join(folder, entry.name), [...ancestors, real])) {
      files.push(`${entry.name}/${below}`);
    }
  }
  return files.sort(compareText);
}

/** The name of a file that is being written ends in the id of its process. */
const PARTIAL = /^\..*\.octoproof-(\d+)~$/s;
const cleared = new Set<string>();

/** Removes what killed runs left half written in a folder. Once in a run is enough. */
export function clearPartialFiles(folder: string): void {
  if (cleared.has(folder)) return;
  cleared.add(folder);
  for (const name of fs.readdirSync(folder)) {
    const writer = PARTIAL.exec(name)?.[1];
    if (writer && !isRunning(Number(writer))) fs.rmSync(path.join(folder, name), { force: true });
  }
}

/** Replaces a file in one step, so that a reader or a crash never meets half of it. */
export function writeAtomically(absolute: string, contents: string | readonly Uint8Array[]): void {
  const target = realPath(absolute);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  clearPartialFiles(path.dirname(target));
  const temporary = path.join(
    path.dirname(target),
    `.${path.basename(target).slice(0, 60)}.octoproof-${process.pid}~`,
  );
  const descriptor = fs.openSync(temporary, "w", statOf(target)?.mode);
  try {
    try {
      for (const part of [contents].flat()) fs.writeFileSync(descriptor, part);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (thrown) {
    fs.rmSync(temporary, { force: true });
    throw thrown;
  }
}

/** None if the folder is absent, or cannot be read. */
export function entriesOf(folder: string): string[] {
  return attempt(() => fs.readdirSync(folder)) ?? [];
}
