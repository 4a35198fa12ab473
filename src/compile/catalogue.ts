import path from "node:path";
import { peekEntry } from "../entries/peek.ts";
import { findSources, type Sources } from "../entries/sources.ts";
import { type PageEntry, recordKey, type Source } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import { findHeldSections, holdOfSurroundings, holdOfTime } from "../privacy/decide.ts";
import { splitPostName } from "../read/file-names.ts";
import { hash } from "../text/hash.ts";

/** A project lasts for one run, and so does its catalogue. */
const catalogues = new WeakMap<Project, Catalogue>();

export function catalogueOf(project: Project): Catalogue {
  const catalogue = catalogues.get(project) ?? new Catalogue(project);
  catalogues.set(project, catalogue);
  return catalogue;
}

/** What one post can know of the others. Each is read at most once, and a cached one not at all. */
export class Catalogue {
  readonly #project: Project;
  readonly #entries: Map<string, PageEntry | undefined> = new Map();
  #found: Sources | undefined;
  #byName: Map<string, Source> | undefined;
  #posts: readonly PageEntry[] | undefined;
  #digest: string | undefined;

  constructor(project: Project) {
    this.#project = project;
  }

  learn(file: string, entry: PageEntry | undefined): void {
    this.#entries.set(file, entry);
  }

  entryOf(source: Source): PageEntry | undefined {
    const { root, settings } = this.#project;
    if (!this.#entries.has(source.file))
      this.learn(source.file, peekEntry(root, source, settings)[0]);
    return this.#entries.get(source.file);
  }

  /** The post or page with this file name, without its extension. */
  find(name: string): Source | undefined {
    this.#byName ??= new Map(
      this.#sources.sources
        .toReversed()
        .map((source) => [
          source.kind === "post" ? postKey(source.name) : recordKey(source.file),
          source,
        ]),
    );
    const pageKey = recordKey(`${path.posix.join("content/pages", name)}.md`);
    return (
      this.#byName.get(postKey(path.posix.basename(name).normalize("NFC"))) ??
      this.#byName.get(pageKey)
    );
  }

  /** The published posts, newest first. */
  get posts(): readonly PageEntry[] {
    if (this.#posts) return this.#posts;
    const { root, settings } = this.#project;
    const { sources, sections } = this.#sources;
    const surroundings = { heldFolders: findHeldSections(root, sections), isRecorded: false };
    const instantOf = ({ date }: PageEntry): number => date?.instant ?? 0;
    this.#posts = sources
      .flatMap((source) => (source.kind === "post" ? (this.entryOf(source) ?? []) : []))
      .filter(
        (entry) =>
          !(
            entry.hold ??
            holdOfTime(entry, "post", settings) ??
            holdOfSurroundings(entry, surroundings)
          ),
      )
      .reverse()
      .sort((a, b) => instantOf(b) - instantOf(a));
    return this.#posts;
  }

  /** Changes when a file comes or goes, or a published post's front matter changes. */
  get digest(): string {
    this.#digest ??= hash(JSON.stringify([this.#sources.sources, this.posts]));
    return this.#digest;
  }

  get #sources(): Sources {
    this.#found ??= findSources(this.#project.root, () => {});
    return this.#found;
  }
}

/** `2014-3-9-a` and `2014-03-09-a` are one name. */
function postKey(name: string): string {
  return JSON.stringify(splitPostName(name));
}
