import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, startOf } from "../../base/model/diagnostic.ts";
import { isWithin, realPath, relativeFile, statOf } from "../../base/system/files.ts";
import { compareText } from "../../base/text/wording.ts";

export interface Listed {
  /** Relative to the blog. */
  readonly file: string;
  /** Where it really lies, relative to the blog, if a symbolic link leads to it. */
  readonly target?: string;
  /** For a file that a post's code wrote, and that is not on disk. */
  readonly contents?: Buffer;
  /** Why it cannot be read. Passing over it would take what it stood for off the live site. */
  readonly problem?: Diagnostic;
}

/** A link to one of these, or to a folder above one, would publish drafts and settings. */
const GUARDED: readonly string[] = [
  "content",
  "content/posts",
  "content/drafts",
  "content/pages",
  "_site",
  ".cache",
];

/** Everything in one of the blog's folders, sorted, with links followed. */
export function listBlogFolder(root: string, top: string): Listed[] {
  const realRoot = realPath(root);
  const listed: Listed[] = [];
  const refuse = (file: string, message: string, remedy: string): void =>
    void listed.push({ file, problem: error(startOf(file), message, remedy) });

  function follow(file: string, ancestors: readonly string[]): void {
    const absolute = path.join(root, file);
    const stat = statOf(absolute);
    const link = `It is a link to ${fs.readlinkSync(absolute)}`;
    const real = stat ? fs.realpathSync(absolute) : "";
    if (!stat)
      refuse(file, `${link}, which is not there`, "Restore what it leads to, or remove the link.");
    else if (stat.isFile()) listed.push({ file, target: relativeFile(realRoot, real) });
    else if (!stat.isDirectory() || ancestors.includes(real)) return;
    else if (exposesSources(file, real)) {
      const remedy = "Remove it, or link to just the files that are meant to go out.";
      refuse(file, `${link}, which would publish the blog's own sources`, remedy);
    } else enter(file, real, file !== top, ancestors);
  }

  function exposesSources(link: string, real: string): boolean {
    // content/posts may be a link to a folder that also holds the drafts.
    const guarded = link === top && top !== "public" ? ["."] : [".", ...GUARDED];
    return guarded.some((name) => isWithin(real, realPath(path.join(root, name))));
  }

  function enter(folder: string, real: string, isLinked: boolean, above: readonly string[]): void {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(real, { withFileTypes: true });
    } catch (thrown) {
      const message = `The folder cannot be read (${(thrown as NodeJS.ErrnoException).code})`;
      refuse(folder, message, "Check its permissions.");
    }
    const ancestors = [...above, real];
    for (const entry of entries) {
      const [file, absolute] = [`${folder}/${entry.name}`, `${real}${path.sep}${entry.name}`];
      if (entry.name.includes("\uFFFD") && !fs.lstatSync(absolute, { throwIfNoEntry: false }))
        refuse(file, "Its name is not UTF-8, so it has no address", "Rename it.");
      else if (entry.name === ".git") listed.push({ file });
      else if (entry.isSymbolicLink()) follow(file, ancestors);
      else if (entry.isDirectory()) enter(file, absolute, isLinked, ancestors);
      else if (entry.isFile())
        listed.push({ file, target: isLinked ? relativeFile(realRoot, absolute) : undefined });
    }
  }

  const absolute = path.join(root, top);
  const stat = fs.lstatSync(absolute, { throwIfNoEntry: false });
  if (stat?.isSymbolicLink()) follow(top, []);
  else if (stat?.isDirectory()) enter(top, fs.realpathSync(absolute), false, []);
  return listed.sort((a, b) => compareText(a.file, b.file));
}

/** One file, as a listing would have it. */
export function listOne(root: string, file: string): Listed {
  const target = relativeFile(realPath(root), realPath(path.join(root, file)));
  return { file, target: target === file ? undefined : target };
}
