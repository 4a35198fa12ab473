// A link that is written as the files lie on disk, made into one that works on the site.

import path from "node:path";
import { slug } from "github-slugger";
import { decodePath, encodePath, folderOf } from "../../base/model/address.ts";
import { dialectOf, type PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import { pathOfCopy } from "../../base/model/settings.ts";
import { isDocument, isIndex, MARKDOWN_FILE } from "../../read/formats/file-names.ts";
import { findPrivateName } from "../../read/privacy/names.ts";
import { catalogueOf } from "./catalogue.ts";

/** Where a file is published that a post links to, and that has no other address. */
export const LINKED_FOLDER = "/assets/";
/** What a link can publish: the settings and the records are not content. */
const CONTENT_FILE = /^public\/|^content\/(?!(site\.yml|(published|proofs)\.json)$)/;

export interface LocalLinks {
  /** The link from the site's root for one that names a file; `undefined` if it is to stay as it is. */
  relink(written: string): string | undefined;
  findByName(name: string): string | undefined;
  /** The file for which one of those two gave this path. */
  fileBehind(sitePath: string): string | undefined;
  /** The file that a link names, if it is there. */
  fileNamedBy(written: string): string | undefined;
  /** Whether a link names a file that is there, and stays home. */
  namesHeldFile(written: string): boolean;
}

interface Window {
  exists(file: string): boolean;
  mayUse(file: string): boolean;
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
  { exists, mayUse, seeCatalogue, publish, warn }: Window,
): LocalLinks {
  const { settings } = project;
  const catalogue = catalogueOf(project);
  const folder = path.posix.dirname(entry.file);

  const files = new Map<string, string>();

  /** `undefined` for a file that stays home. */
  function pathOfFile(file: string): string | undefined {
    const sitePath = publishedPath(file);
    if (sitePath !== undefined) files.set(sitePath, file);
    return sitePath;
  }

  function publishedPath(file: string): string | undefined {
    const source = catalogue.visibility.sourceAt(file);
    const owner = source ?? catalogue.visibility.ownerOf(file);
    const other =
      owner?.file === entry.file ? entry : owner && exists(owner.file) && catalogue.entryOf(owner);
    if (owner && other !== entry) seeCatalogue();
    if ((owner && !other) || !CONTENT_FILE.test(file) || !mayUse(file)) return undefined;
    if (source && other) return other.path;
    if (isDocument(file) && !owner && !file.startsWith("public/")) return undefined;

    const copied = pathOfCopy(file, settings);
    if (copied !== file) return copied;
    const name = file.slice(catalogue.visibility.folderJudged(file).length);
    if (other && owner && isIndex(owner.file) && file.startsWith(folderOf(owner.file)))
      return filesFolderOf(other) + name;
    if (findPrivateName(name, true)) return undefined;
    publish(LINKED_FOLDER + file, file);
    return LINKED_FOLDER + file;
  }

  /** Hexo counted a picture's address from the site's root, unless it was one of the post's own files. */
  function fromRoot(place: string, near: string): string | undefined {
    if (place.includes("\0")) return undefined;
    const [atRoot, asWritten] = ["/", folderOf(entry.path)].map(
      (start) => `public${path.posix.join(start, place)}`,
    ) as [string, string];
    const isOwn = isIndex(entry.file) && near.startsWith(`${folder}/`) && exists(near);
    return !isOwn && !exists(asWritten) && exists(atRoot) ? atRoot : undefined;
  }

  function locate(written: string): { file: string; place: string; ending: string } | undefined {
    const [, place = "", ending = ""] = /^([^?#]*)(.*)$/s.exec(written.trim()) ?? [];
    if (!/\.\w+$/.test(place) || /^([a-z][a-z\d+.-]*:|\/(?!content\/|public\/))/i.test(place))
      return undefined;
    // In Hexo the post lay beside the folder of its files, and not in it.
    const isFromOutside =
      dialectOf(entry) === "hexo" &&
      isIndex(entry.file) &&
      path.posix.normalize(decodePath(place)).startsWith(`${path.posix.basename(folder)}/`);
    const start = isFromOutside ? path.posix.dirname(folder) : folder;
    const near = path.posix.join(place.startsWith("/") ? "." : start, decodePath(place));
    const file = (dialectOf(entry) === "hexo" && fromRoot(decodePath(place), near)) || near;
    return file.startsWith("../") || file.includes("\0") ? undefined : { file, place, ending };
  }

  function fileNamedBy(written: string): string | undefined {
    const { file } = locate(written) ?? {};
    return file !== undefined && exists(file) ? file : undefined;
  }

  function namesHeldFile(written: string): boolean {
    const file = fileNamedBy(written);
    return file !== undefined && pathOfFile(file) === undefined;
  }

  function relink(written: string): string | undefined {
    const located = locate(written);
    if (!located) return undefined;
    const { file, place, ending } = located;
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

  return {
    relink,
    findByName,
    fileNamedBy,
    namesHeldFile,
    fileBehind: (sitePath) => files.get(sitePath),
  };
}
