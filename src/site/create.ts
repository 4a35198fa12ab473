import path from "node:path";
import type { Compiled } from "../compile/record.ts";
import { folderOf, SiteUrl } from "../model/address.ts";
import type { Report } from "../model/diagnostic.ts";
import type { PageEntry } from "../model/entry.ts";
import type { BlogOptions, Output, Page, Post, Site } from "../model/site.ts";
import { compareText } from "../model/wording.ts";
import type { Published } from "../read/published.ts";
import type { Sources } from "../read/sources.ts";
import type { Proofs } from "../render/proof-mark.ts";
import type { Toolkit } from "../toolkit.ts";
import { resolveConflicts } from "./conflicts.ts";
import { storedContent } from "./content.ts";
import { createIdentifier } from "./identity.ts";

export type Shown = Compiled & { readonly entry: PageEntry };

export interface SiteInputs {
  readonly toolkit: Toolkit;
  readonly options: BlogOptions;
  readonly found: Sources;
  readonly shown: readonly Shown[];
  readonly published: Published;
  /** By file. */
  readonly proofs: ReadonlyMap<string, Proofs>;
}

/** Puts the posts together, and lets each plugin add to the result. */
export async function createSite(
  { toolkit, options, found, shown, published, proofs }: SiteInputs,
  report: Report,
): Promise<Site> {
  const { root, settings, plugins, fingerprint } = toolkit;
  const url = new SiteUrl(settings.url);
  const identify = createIdentifier(
    published,
    found.sources.map(({ file }) => file),
    url,
  );
  const posts: Post[] = [];
  const pages: Page[] = [];
  const outputs: Output[] = [];

  for (const compiled of shown) {
    const { entry, file } = compiled;
    const { id, paths } = identify(entry);
    const content = storedContent(compiled, proofs.get(file), settings.words);
    const oldPaths = paths.filter((each) => each !== entry.path);
    const { date } = entry;
    const isDraft = !entry.published || file.startsWith("content/drafts/");
    // Node 20 gives each copy made by spreading a shape of its own, which slows every later step.
    if (!date || file.startsWith("content/pages/"))
      pages.push(Object.assign({}, entry, { content, oldPaths }));
    else posts.push(Object.assign({}, entry, { date, content, oldPaths, id, isDraft }));
    for (const source of found.attachments.get(file) ?? []) {
      const name = path.posix.relative(path.posix.dirname(file), source);
      outputs.push({ path: folderOf(entry.path) + name, source, copy: path.join(root, source) });
    }
  }
  posts.sort((a, b) => b.date.instant - a.date.instant || compareText(b.file, a.file));

  let site: Site = {
    root,
    settings,
    options,
    fingerprint,
    url,
    posts,
    pages,
    categories: [],
    tags: [],
    feedIds: published.feeds,
    outputs,
  };
  for (const plugin of plugins) site = (await plugin.finish?.(site, report)) ?? site;
  return { ...site, outputs: resolveConflicts(site.outputs, report) };
}
