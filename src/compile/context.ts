import path from "node:path";
import { peekEntry } from "../entries/peek.ts";
import { sourcesIn } from "../entries/sources.ts";
import { folderOf } from "../model/address.ts";
import { BlogError, error, type Location, type Passage, type Report } from "../model/diagnostic.ts";
import { type PageEntry, recordKey, type Source } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import { holdOfTime } from "../privacy/decide.ts";
import { splitPostName } from "../read/file-names.ts";
import { readText } from "../read/text.ts";
import type { RenderContext } from "../render/content.ts";
import { imageAttributes, measureImage } from "../render/images.ts";
import { isWithin, realPath, relativeFile, stampOf, statOf } from "../system/files.ts";

/** The files that a post's result depends on, with their stamps. Absent ones count too. */
export type Dependencies = Record<string, string>;

/** A stamp that no file has: the post is compiled again on every run. */
const UNSETTLED = "unsettled";

/** A project lasts for one run, and so does this list. */
const listings = new WeakMap<Project, readonly Source[]>();

function sourcesOf(project: Project): readonly Source[] {
  const sources = listings.get(project) ?? sourcesIn(project.root);
  listings.set(project, sources);
  return sources;
}

/** A post's window on the rest of the blog, which notes everything that is seen through it. */
export function createContext(
  entry: PageEntry,
  project: Project,
  dependencies: Dependencies,
  report: Report,
): RenderContext {
  const { root, settings } = project;

  function exists(file: string): boolean {
    dependencies[file] ??= stampOf(path.join(root, file));
    return statOf(path.join(root, file))?.isFile() ?? false;
  }

  const passages = new Map<string, Passage | undefined>();

  /** Includes that multiply each other ask for the same few files many thousand times. */
  function read(name: string, at: Location): Passage | undefined {
    if (!passages.has(name)) passages.set(name, readAfresh(name, at));
    return passages.get(name);
  }

  function readAfresh(name: string, at: Location): Passage | undefined {
    const absolute = path.resolve(root, name);
    const file = relativeFile(root, absolute);
    const isOutside = !isWithin(root, absolute) || !isWithin(realPath(root), realPath(absolute));
    // Hidden files at the top, such as .env and .git, are where secrets are kept.
    if (isOutside || relativeFile(realPath(root), realPath(absolute)).startsWith(".")) {
      const message = `"${file}" is ${isOutside ? "outside the blog" : "a hidden file"}, so it cannot be included`;
      throw new BlogError(error(at, message, "Copy it into content/."));
    }
    return exists(file) ? { file, line: 1, text: readText(root, file, report).text } : undefined;
  }

  function findPath(name: string): string | undefined {
    const dated = JSON.stringify(splitPostName(path.posix.basename(name).normalize("NFC")));
    const source = sourcesOf(project).find((each) =>
      each.kind === "post"
        ? JSON.stringify(splitPostName(each.name)) === dated
        : recordKey(each.file) === recordKey(`${path.posix.join("content/pages", name)}.md`),
    );
    if (source && exists(source.file)) return peekEntry(root, source, settings)[0]?.path;
    dependencies.content = UNSETTLED;
    return undefined;
  }

  function listPosts(): PageEntry[] {
    dependencies.content = UNSETTLED;
    const instantOf = ({ date }: PageEntry): number => date?.instant ?? Number.POSITIVE_INFINITY;
    return sourcesOf(project)
      .flatMap((source) => (source.kind === "post" ? peekEntry(root, source, settings) : []))
      .filter((each) => each.published && !holdOfTime(each, "post", settings))
      .reverse()
      .sort((a, b) => instantOf(b) - instantOf(a));
  }

  function findImage(sitePath: string): string | undefined {
    const folder = folderOf(entry.path);
    const beside =
      sitePath.startsWith(folder) &&
      `${path.posix.dirname(entry.file)}/${sitePath.slice(folder.length)}`;
    const candidates = [beside, `public${sitePath}`, `content/pages${sitePath}`];
    return candidates
      .filter((file) => file !== false)
      .find((file) => !/\/\.\.\/|\0/.test(file) && exists(file));
  }

  return {
    entry,
    settings,
    report,
    read,
    findPath,
    listPosts,
    describeImage(sitePath, attributes) {
      const file = sitePath && findImage(sitePath);
      return imageAttributes(attributes, file ? measureImage(path.join(root, file)) : undefined);
    },
  };
}
