import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, isError } from "../../base/model/diagnostic.ts";
import { PostCache } from "../../render/posts/cache.ts";
import { readField, type StoredPost } from "../../render/posts/stored-post.ts";

export interface Broken {
  readonly errors: readonly Diagnostic[];
  /** Its page is that of an earlier save. */
  readonly isStale: boolean;
}

/** Sets a post's errors aside, so that they stop no other page, and the post keeps its own. */
export class ForgivingCache extends PostCache {
  /** By file. */
  readonly broken: Map<string, Broken> = new Map();
  #lastShown: ReadonlyMap<string, StoredPost> = new Map();

  override async render(...call: Parameters<PostCache["render"]>): Promise<StoredPost[]> {
    const [, , { root }] = call;
    const records = await super.render(...call);
    this.broken.clear();
    const shown = records.map((record) =>
      record.diagnostics.some(isError) ? this.#standInFor(record, root) : record,
    );
    this.#lastShown = new Map(shown.map((record) => [record.file, record]));
    return shown;
  }

  #standInFor(record: StoredPost, root: string): StoredPost {
    const { file, entry, diagnostics } = record;
    const last = this.#lastShown.get(file);
    const hasLast =
      last?.entry !== undefined &&
      Object.values(last.emitted ?? {}).every((each) => fs.existsSync(path.resolve(root, each)));
    const isRendered = entry !== undefined && readField(record, "html") !== undefined;
    // A mistake in the date or the slug would move the page from under its author.
    const isStale = hasLast && (!isRendered || entry?.path !== last.entry?.path);
    this.broken.set(file, { errors: diagnostics.filter(isError), isStale });
    if (isStale) return { ...last, snippets: [], diagnostics: [] };
    const warnings = diagnostics.filter((each) => !isError(each));
    return {
      ...record,
      entry: isRendered ? entry : undefined,
      snippets: [],
      diagnostics: warnings,
    };
  }
}
