import path from "node:path";
import { decodePath } from "../../base/model/address.ts";
import {
  BlogError,
  error,
  type Location,
  type Passage,
  type Report,
  startOf,
  warning,
} from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { NamedImage } from "../../base/model/site.ts";
import { isWithin, realPath, relativeFile, statOf } from "../../base/system/files.ts";
import { isIndex } from "../../read/formats/file-names.ts";
import { locateIn, readText } from "../../read/formats/text.ts";
import type { RenderContext } from "../html/content.ts";
import { imageAttributes, measureImage, pictureIn } from "../html/images.ts";
import { Links } from "../html/links.ts";
import { catalogueOf } from "./catalogue.ts";
import { type Dependencies, versionOf } from "./dependencies.ts";
import { createLocalLinks, filesFolderOf } from "./local-links.ts";

/** What a post has seen of the blog, apart from its own file. */
export interface Seen {
  readonly dependencies: Dependencies;
  /** The catalogue's digest, if it has looked at the list of posts. */
  catalogue?: string;
  /** Whether it was allowed to use each file that it asked about. */
  asked?: Record<string, boolean>;
  /** The files that are published for its sake, by their path in the site. */
  readonly emitted?: Record<string, string>;
}

export interface Context extends RenderContext {
  /** A file that something public may be made from. A private one is refused, with a warning. */
  findPublicFile(name: string, at?: Location): string | undefined;
  /** The public file of a picture, by its `src` as it is written. */
  findPicture(src: string): string | undefined;
  /** The file that a link leads to, whether or not it goes out. */
  findLinked(written: string): string | undefined;
  /** Whether something public may be made from a file. */
  mayUse(file: string): boolean;
  /** A link by this name gets no warning that its file is missing, since the post's code may write it. */
  expectWritten(name: string): void;
  /** The other files in the post's own folder, if it has one. */
  listOwnFiles(): string[];
}

/** A post's window on the rest of the blog, which notes everything that is seen through it. */
export function createContext(
  entry: PageEntry,
  project: Project,
  seen: Seen,
  report: Report,
): Context {
  const { root, settings } = project;
  const catalogue = catalogueOf(project);
  /** Includes that multiply each other ask for the same few files many thousand times. */
  const passages = new Map<string, Passage | undefined>();

  function exists(file: string): boolean {
    seen.dependencies[file] ??= versionOf(root, file);
    return statOf(path.join(root, file))?.isFile() ?? false;
  }

  function mayUse(file: string): boolean {
    seen.asked ??= {};
    seen.asked[file] ??= !catalogue.holdFor(entry, file);
    return seen.asked[file];
  }

  function findPublicFile(name: string, at: Location = startOf(entry.file)): string | undefined {
    const file = findFile(name, at);
    const hold = file === undefined || mayUse(file) ? undefined : catalogue.holdFor(entry, file);
    if (!hold) return file;
    report(warning(at, `Nothing is made from ${file}, since ${hold.reason}`, hold.remedy));
    return undefined;
  }

  function findFile(name: string, at: Location): string | undefined {
    const absolute = path.resolve(root, name);
    const file = relativeFile(root, absolute);
    const isOutside = !isWithin(root, absolute) || !isWithin(realPath(root), realPath(absolute));
    // Hidden files at the top, such as .env and .git, are where secrets are kept.
    if (isOutside || relativeFile(realPath(root), realPath(absolute)).startsWith(".")) {
      const message = `"${file}" is ${isOutside ? "outside the blog" : "a hidden file"}, so it cannot be included`;
      throw new BlogError(error(at, message, "Copy it into content/."));
    }
    return exists(file) ? file : undefined;
  }

  function read(name: string, at: Location): Passage | undefined {
    if (passages.has(name)) return passages.get(name);
    const file = findFile(name, at);
    passages.set(
      name,
      file ? { file, line: 1, text: readText(root, file, report).text } : undefined,
    );
    return passages.get(name);
  }

  function findPath(name: string, at?: Location): string | undefined {
    const source = catalogue.find(name);
    if (!source || !exists(source.file)) {
      seen.catalogue = catalogue.digest;
      return undefined;
    }
    const target = catalogue.entryOf(source);
    if (at && target && !mayUse(source.file)) warnOfDeadLink(target, at);
    return target?.path;
  }

  function warnOfDeadLink({ file, date }: PageEntry, at: Location): void {
    const isScheduled = catalogue.holdFor(entry, file)?.kind === "future";
    // In a series that is scheduled as a whole, the earlier part will be out in time.
    if (isScheduled && date && entry.date && date.instant <= entry.date.instant) return;
    const [state, remedy] = isScheduled
      ? ["scheduled", "The link is dead until then. Remove it, or publish both posts together."]
      : ["not published", "Publish it, or remove the link."];
    report(warning(at, `This links to ${file}, which is ${state}`, remedy));
  }

  function listPosts(): PageEntry[] {
    seen.catalogue = catalogue.digest;
    return [...catalogue.posts];
  }

  /** The file that lies behind a path of the site, whether or not it goes out. */
  function fileAt(sitePath: string): string | undefined {
    const linked = seen.emitted?.[sitePath] ?? fileBehind(sitePath);
    if (linked) return linked;
    const folder = filesFolderOf(entry);
    const beside =
      sitePath.startsWith(folder) &&
      `${path.posix.dirname(entry.file)}/${sitePath.slice(folder.length)}`;
    const candidates = [beside, `public${sitePath}`, `content/pages${sitePath}`];
    return candidates
      .filter((file) => file !== false)
      .find((file) => !/\/\.\.\/|\0/.test(file) && exists(file));
  }

  const warned = new Set<string>();
  const expected = new Set<string>();
  function warn(written: string, message: string, remedy: string): void {
    if (!warned.has(written) && !expected.has(path.posix.normalize(decodePath(written))))
      report(warning(locateIn(root, entry.file, decodePath(written)), message, remedy));
    warned.add(written);
  }

  const { relink, findByName, namesHeldFile, fileNamedBy, fileBehind } = createLocalLinks(
    entry,
    project,
    {
      exists,
      mayUse,
      warn,
      seeCatalogue(): void {
        seen.catalogue = catalogue.digest;
      },
      publish(sitePath, file): void {
        if (seen.emitted) seen.emitted[sitePath] = file;
      },
    },
  );

  let links: Links | undefined;
  function fileOfLink(link: string): string | undefined {
    links ??= new Links(settings, entry.path);
    const sitePath = links.pathOf(link);
    return sitePath ? fileAt(sitePath) : undefined;
  }

  function fileOfPicture(src: string): string | undefined {
    return fileOfLink(relink(src) ?? src);
  }

  function findPicture(src: string): string | undefined {
    const file = fileOfPicture(src);
    if (!file || mayUse(file)) return file;
    warn(src, `The picture ${file} is not published`, "Publish it, or remove it from the post.");
    return undefined;
  }

  function isHeldPicture(src: string): boolean {
    const file = fileOfPicture(src);
    return file ? !mayUse(file) : namesHeldFile(src);
  }

  function findNamedImage(): NamedImage | undefined {
    const written = pictureIn(entry.data.image);
    if (!written) return undefined;
    // Asked first, for the warning that it gives about a private file.
    const isPublic = findPicture(written) !== undefined || !isHeldPicture(written);
    return { written, link: isPublic ? (relink(written) ?? written) : undefined };
  }

  return {
    entry,
    findNamedImage,
    relink,
    findByName,
    settings,
    report,
    read,
    readPublic: (name, at) => (findPublicFile(name, at) ? read(name, at) : undefined),
    findPublicFile,
    findPicture,
    mayUse,
    expectWritten: (name) => void expected.add(name),
    findLinked: (written) => fileNamedBy(written) ?? fileOfLink(written),
    listOwnFiles(): string[] {
      if (!isIndex(entry.file) || !entry.file.startsWith("content/")) return [];
      seen.catalogue = catalogue.digest;
      return (catalogue.found.attachments.get(entry.file) ?? []).map(({ file }) => file);
    },
    isHeldPicture,
    findPath,
    listPosts,
    describeImage(src, attributes) {
      const file = findPicture(src);
      return imageAttributes(attributes, file ? measureImage(path.join(root, file)) : undefined);
    },
  };
}
