import path from "node:path";
import { decodePath } from "../model/address.ts";
import {
  BlogError,
  error,
  type Location,
  type Passage,
  type Report,
  startOf,
  warning,
} from "../model/diagnostic.ts";
import type { PageEntry } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import { locateIn, readText } from "../read/text.ts";
import type { RenderContext } from "../render/content.ts";
import { imageAttributes, measureImage } from "../render/images.ts";
import { isWithin, realPath, relativeFile, statOf } from "../system/files.ts";
import { catalogueOf } from "./catalogue.ts";
import { type Dependencies, versionOf } from "./dependencies.ts";
import { createLocalLinks, filesFolderOf } from "./local-links.ts";

/** What a post has seen of the blog, apart from its own file. */
export interface Seen {
  readonly dependencies: Dependencies;
  /** The catalogue's digest, if it has looked at the list of posts. */
  catalogue?: string;
  /** The files that are published for its sake, by their path in the site. */
  readonly emitted?: Record<string, string>;
}

export interface Context extends RenderContext {
  /** The name of a file that a post may use, or `undefined` if there is none. */
  findFile(name: string, at?: Location): string | undefined;
  /** The file that is published at a path of the site. */
  findImage(sitePath: string): string | undefined;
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

  function findFile(name: string, at: Location = startOf(entry.file)): string | undefined {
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

  function findPath(name: string): string | undefined {
    const source = catalogue.find(name);
    if (source && exists(source.file)) return catalogue.entryOf(source)?.path;
    seen.catalogue = catalogue.digest;
    return undefined;
  }

  function listPosts(): PageEntry[] {
    seen.catalogue = catalogue.digest;
    return [...catalogue.posts];
  }

  function findImage(sitePath: string): string | undefined {
    const linked = seen.emitted?.[sitePath];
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
  const { relink, findByName } = createLocalLinks(entry, project, {
    exists,
    seeCatalogue(): void {
      seen.catalogue = catalogue.digest;
    },
    publish(sitePath, file): void {
      if (seen.emitted) seen.emitted[sitePath] = file;
    },
    warn(written, message, remedy): void {
      if (!warned.has(written))
        report(warning(locateIn(root, entry.file, decodePath(written)), message, remedy));
      warned.add(written);
    },
  });

  return {
    entry,
    relink,
    findByName,
    settings,
    report,
    read,
    findFile,
    findImage,
    findPath,
    listPosts,
    describeImage(sitePath, attributes) {
      const file = sitePath && findImage(sitePath);
      return imageAttributes(attributes, file ? measureImage(path.join(root, file)) : undefined);
    },
  };
}
