// A link that is written as the files lie on disk, made into one that works on the site.

import path from "node:path";
import { slug } from "github-slugger";
import { decodePath, encodePath, folderOf } from "../model/address.ts";
import { dialectOf, type PageEntry } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import { pathOfCopy } from "../model/settings.ts";
import { holdOfCopy } from "../privacy/decide.ts";
import { findPrivateName, isInDraftsFolder } from "../privacy/names.ts";
import { isDocument, isIndex, MARKDOWN_FILE } from "../read/file-names.ts";
import { listOne } from "../read/listing.ts";
import { catalogueOf } from "./catalogue.ts";

/** Where a file is published that a post links to, and that has no other address. */
const LINKED_FOLDER = "/assets/";

export interface LocalLinks {
  /** The link from the site's root for one that names a file; `undefined` if it is to stay as it is. */
  relink(written: string): string | undefined;
  findByName(name: string): string | undefined;
}

interface Window {
  exists(file: string): boolean;
  /** Notes that the answer depends on which other files there are. */
  seeCatalogue(): void;
  publish(sitePath: string, file: string): void;
  warn(written: string, message: string, remedy: string): void;
}

/** Obsidian links to a heading by its words: `#The%20route`. */
function asHeadingId(ending: string): string {
  const words = decodePath(ending.slice(1));
  return ending.startsWith("#") && / |^\p{Lu}\p{Ll}+$/u.test(words)
    ? `#${encodeURIComponent(slug(words))}`
    : ending;
}

/** The folder in which a post's own files are published. */
export function filesFolderOf({ path: address }: Pick<PageEntry, "path">): string {
  return address.endsWith("/") ? address : `${address.replace(/\.\w+$/, "")}/`;
}

export function createLocalLinks(
  entry: PageEntry,
  project: Project,
  { exists, seeCatalogue, publish, warn }: Window,
): LocalLinks {
  const { root, settings } = project;
  const catalogue = catalogueOf(project);
  const folder = path.posix.dirname(entry.file);
  const isPrivateItself = isInDraftsFolder(entry.file) || !entry.published;

  /** `undefined` for a file that stays home. */
  function pathOfFile(file: string): string | undefined {
    const source = catalogue.sourceAt(file);
    const owner = source ?? catalogue.ownerOf(file);
    const other =
      owner?.file === entry.file ? entry : owner && exists(owner.file) && catalogue.entryOf(owner);
    if (owner && other !== entry) seeCatalogue();
    if (owner && (!other || (other !== entry && !isPrivateItself && !catalogue.isPublic(owner))))
      return undefined;
    if (source && other) return other.path;
    if (isDocument(file) && !owner && !file.startsWith("public/")) return undefined;

    const within =
      owner && isIndex(owner.file)
        ? folderOf(owner.file)
        : /^(public|content\/[^/]+|content)\//.exec(file)?.[0];
    const isHeld =
      within === undefined ||
      (isInDraftsFolder(file) && !isPrivateItself) ||
      /^content\/(site\.yml|(published|proofs)\.json)$/.test(file) ||
      holdOfCopy(listOne(root, file), { root, settings, within });
    if (isHeld) return undefined;
    const copied = pathOfCopy(file, settings);
    if (copied !== file) return copied;
    if (other && owner && isIndex(owner.file))
      return filesFolderOf(other) + file.slice(within.length);
    if (findPrivateName(file.slice(within.length), true)) return undefined;
    publish(LINKED_FOLDER + file, file);
    return LINKED_FOLDER + file;
  }

  function relink(written: string): string | undefined {
    const [, place = "", ending = ""] = /^([^?#]*)(.*)$/s.exec(written.trim()) ?? [];
    if (!/\.\w+$/.test(place) || /^([a-z][a-z\d+.-]*:|\/(?!content\/|public\/))/i.test(place))
      return undefined;
    // In Hexo the post lay beside the folder of its files, and not in it.
    const isFromOutside =
      dialectOf(entry) === "hexo" &&
      isIndex(entry.file) &&
      path.posix.normalize(decodePath(place)).startsWith(`${path.posix.basename(folder)}/`);
    const start = isFromOutside ? path.posix.dirname(folder) : folder;
    const file = path.posix.join(place.startsWith("/") ? "." : start, decodePath(place));
    if (file.startsWith("../") || file.includes("\0")) return undefined;
    const isThere = exists(file);
    const sitePath = isThere ? pathOfFile(file) : undefined;
    if (sitePath === undefined && (isThere || MARKDOWN_FILE.test(file))) {
      const message = `The link to ${decodePath(place)} leads to a file that ${isThere ? "is not published" : "is not there"}`;
      warn(place, message, isThere ? "Publish it, or remove the link." : "Correct the link.");
    }
    // One that works as it is written keeps its spelling.
    const asWritten = path.posix.join(folderOf(entry.path), decodePath(place));
    return sitePath === undefined || sitePath === asWritten
      ? undefined
      : encodePath(sitePath) + (isDocument(file) ? asHeadingId(ending) : ending);
  }

  function findByName(name: string): string | undefined {
    seeCatalogue();
    const file = catalogue.findByName(name, entry);
    return file !== undefined && exists(file) ? pathOfFile(file) : undefined;
  }

  return { relink, findByName };
}
