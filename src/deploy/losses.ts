// The one rule on removal: a live post or page comes down only when its author has retired it.

import { decodeHTML } from "entities";
import { createServedTest, locateInRecord, retireCommand } from "../check/addresses.ts";
import { fileOf } from "../model/address.ts";
import { type Diagnostic, error } from "../model/diagnostic.ts";
import { escapePattern } from "../model/wording.ts";
import type { Assembled } from "../pipeline.ts";
import type { LiveEntry } from "../site/ledger.ts";
import { isSafeFile, MANIFEST, parseManifest } from "../write/manifest.ts";
import { isNewlyRetired, PULL } from "./reconcile.ts";
import type { Target } from "./target.ts";

export interface Loss extends Pick<LiveEntry, "title" | "path"> {
  readonly isReplaced: boolean;
}

const SITEMAP = "sitemap.xml";
const POST_MARK = /<meta property="og:type" content="article">/;

/** Those of a ledger's `strangers` that the target really holds, and that this site would not. */
export async function findLosses(
  strangers: readonly LiveEntry[],
  { site }: Assembled,
  target: Target,
): Promise<Loss[]> {
  const isServed = createServedTest(site);
  const taken = new Set([...site.posts, ...site.pages].map(({ path }) => fileOf(path)));
  const doomed = strangers.filter(({ path }) => !isServed(path) || taken.has(fileOf(path)));
  const held = await target.read(doomed.map(({ path }) => fileOf(path)));
  return doomed
    .filter(({ path }) => held.has(fileOf(path)))
    .map(({ title, path }) => ({ title, path, isReplaced: taken.has(fileOf(path)) }));
}

/** For a target with no ledger, the pages that would go are read, to see which are posts or pages. */
export async function findLossesByReading(
  { site, blog: { published } }: Assembled,
  target: Target,
): Promise<Loss[]> {
  const isServed = createServedTest(site);
  const lists = await target.read([MANIFEST, SITEMAP]);
  const doomed = parseManifest(lists.get(MANIFEST) ?? "")
    .filter((file) => /\.(x?html?|php|aspx?)$/i.test(file) && isSafeFile(file))
    .map((file) => `/${file}`.replace(/\/index\.html$/, "/"))
    .filter((path) => !isServed(path) && !isNewlyRetired(path, published, undefined));
  const { pagination, categories, tags, archives, search, subscribe, index } = site.settings.paths;
  const generated = [pagination, categories, tags, archives, search, subscribe, index].map((path) =>
    escapePattern(path).replace(/:num|:name/g, ".+"),
  );
  const isGenerated = new RegExp(`^(${generated.join("|")})$`);
  const sitemap = decodeHTML(lists.get(SITEMAP) ?? "");
  const pages = await target.read(doomed.map(fileOf));

  return doomed.flatMap((path) => {
    const html = pages.get(fileOf(path));
    const isListed = sitemap.includes(`${site.url.href(path)}</loc>`) && !isGenerated.test(path);
    if (html === undefined || !(isListed || POST_MARK.test(html))) return [];
    const title = decodeHTML(/<title>([^<]*)/.exec(html)?.[1] ?? path).trim();
    return { title, path, isReplaced: false };
  });
}

export function describeLoss(root: string, { title, path, isReplaced }: Loss): Diagnostic {
  return error(
    locateInRecord(root, path),
    `"${title}" is live at ${path}, and this deploy would ${isReplaced ? "put another in its place" : "remove it"}`,
    `${PULL} If it is meant to go: ${retireCommand(path)}`,
  );
}
