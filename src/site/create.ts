import path from "node:path";
import { folderOf, SiteUrl } from "../model/address.ts";
import type { Report } from "../model/diagnostic.ts";
import type { Output, Page, Post, Site } from "../model/site.ts";
import { compareText } from "../model/wording.ts";
import type { Candidates, Selection } from "../privacy/select.ts";
import type { Proofs } from "../render/proof-mark.ts";
import { resolveConflicts } from "./conflicts.ts";
import { storedContent } from "./content.ts";
import { createIdentifier } from "./identity.ts";

export interface SiteInputs extends Candidates, Selection {
  /** By file. */
  readonly proofs: ReadonlyMap<string, Proofs>;
}

/** Puts the posts together, and lets each plugin add to the result. */
export async function createSite(
  { toolkit, options, found, shown, copies, published, proofs }: SiteInputs,
  report: Report,
): Promise<Site> {
  const { root, settings, plugins, fingerprint } = toolkit;
  const url = new SiteUrl(settings.url);
  const identify = createIdentifier(
    published,
    found.sources.map(({ file }) => file),
    url,
  );
  const drafts = new Set(found.sources.flatMap(({ file, kind }) => (kind === "draft" ? file : [])));
  const posts: Post[] = [];
  const pages: Page[] = [];
  const outputs: Output[] = [];

  for (const compiled of shown) {
    const { entry, file } = compiled;
    const { id, paths } = identify(entry);
    const content = storedContent(compiled, proofs.get(file), settings.words);
    const oldPaths = paths.filter((each) => each !== entry.path);
    const { date } = entry;
    const isDraft = !entry.published || drafts.has(file);
    // Node 20 gives each copy made by spreading a shape of its own, which slows every later step.
    if (!date || file.startsWith("content/pages/"))
      pages.push(Object.assign({}, entry, { content, oldPaths }));
    else posts.push(Object.assign({}, entry, { date, content, oldPaths, id, isDraft }));
    for (const source of copies.attachments.get(file) ?? []) {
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
    files: copies.others,
    outputs,
  };
  for (const plugin of plugins) site = (await plugin.finish?.(site, report)) ?? site;
  return { ...site, outputs: resolveConflicts(site.outputs, report) };
}
