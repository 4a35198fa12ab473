import { fileOf, normalisePath } from "../model/address.ts";
import type { Location } from "../model/diagnostic.ts";
import { type Diagnostic, error, warning } from "../model/diagnostic.ts";
import { keyOf } from "../model/entry.ts";
import type { Page, Post } from "../model/site.ts";
import { compareText, quoteForShell } from "../model/wording.ts";
import type { Assembled } from "../pipeline.ts";
import { PUBLISHED_FILE, type Published } from "../read/published.ts";
import { locateIn } from "../read/text.ts";
import { planFeeds } from "../site/feeds.ts";
import { createIdentifier } from "../site/identity.ts";

/** Addresses that once went out and that the site no longer answers. */
export function findVanished({ site, blog: { published } }: Assembled): Diagnostic[] {
  const served = new Set(site.outputs.map(({ path }) => fileOf(path)));
  const isGone = (path: string): boolean => !served.has(fileOf(path));
  const locate = (path: string): Location =>
    locateIn(site.root, PUBLISHED_FILE, JSON.stringify(path));
  const retire = (path: string): string =>
    `To give it up: octoproof check --retire ${quoteForShell(path)}`;

  const pages = Object.entries(published.entries).flatMap(([key, { paths }]) =>
    paths
      .filter(isGone)
      .map((path) =>
        error(
          locate(path),
          `${path} was published, from ${key}, and has vanished`,
          `If its file was renamed, add "aliases: [${path}]" to it. ${retire(path)}`,
        ),
      ),
  );
  const feeds = Object.keys(published.feeds)
    .filter(isGone)
    .map((path) => {
      // A category's feed goes with its last post, which is an everyday edit.
      const problem = /.\/[^/]*atom\.xml$/.test(path) ? warning : error;
      return problem(
        locate(path),
        `The feed ${path} was published, and has vanished`,
        `Keep it with "feed_copies:" in content/site.yml. ${retire(path)}`,
      );
    });
  return [...pages, ...feeds];
}

/** The record once this site has gone out. Nothing leaves it but by `retire`. */
export function recordOf({ site, blog: { published, found } }: Assembled): Published {
  const identify = createIdentifier(
    published,
    found.sources.map(({ file }) => file),
    site.url,
  );
  const entries = { ...published.entries };
  for (const page of [...site.posts, ...site.pages].sort((a, b) =>
    compareText(a.file, b.file),
  ) as (Page & Partial<Post>)[]) {
    const { paths, keys } = identify(page);
    for (const key of keys) delete entries[key];
    entries[keyOf(page.file)] = { id: page.id, paths: [...paths] };
  }
  const feeds = Object.fromEntries(planFeeds(site).map(({ path, id }) => [path, id]));
  return { ...published, entries, feeds: { ...published.feeds, ...feeds } };
}

/** The record without an address, or `undefined` if it never had it. */
export function retire(published: Published, written: string): Published | undefined {
  const path = normalisePath(written) ?? written;
  const { [path]: feed, ...feeds } = published.feeds;
  const entries = Object.entries(published.entries);
  if (feed === undefined && !entries.some(([, { paths }]) => paths.includes(path)))
    return undefined;
  const kept = entries.map(
    ([key, entry]) =>
      [key, { ...entry, paths: entry.paths.filter((each) => each !== path) }] as const,
  );
  return {
    ...published,
    feeds,
    entries: Object.fromEntries(kept.filter(([, { paths }]) => paths.length > 0)),
  };
}
