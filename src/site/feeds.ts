import { folderOf, normalisePath } from "../model/address.ts";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type Group, type Site } from "../model/site.ts";
import { type FeedFormat, type FeedPlan, writeFeed } from "./feed-writer.ts";

export function categoryFeedPath({ path, slug }: Group): string {
  return path.endsWith("/") ? `${path}atom.xml` : `${folderOf(path)}${slug}.atom.xml`;
}

/** Every feed: the blog's in three formats, each category's, and any more that the settings add. */
export function planFeeds({ settings, url, posts, categories, feedIds }: Site): FeedPlan[] {
  const { title, paths, feed_size, feed_copies } = settings;
  const plan = (format: FeedFormat, path: string, group?: Group): FeedPlan => ({
    format,
    path,
    id: feedIds[path] ?? url.absolute(group?.path ?? paths.index),
    title: group ? `${title}: ${group.name}` : title,
    homePath: group?.path ?? paths.index,
    posts: (group?.posts ?? posts).slice(0, feed_size),
  });
  const copies = Object.entries(feed_copies).map(([path, { format, category }]) => {
    const group = categories.find(({ name, slug }) =>
      [name.toLowerCase(), slug].includes(category?.toLowerCase() ?? ""),
    );
    // A category with no posts yet still has its feed, so that subscribers meet no error.
    const empty =
      category === undefined
        ? undefined
        : { name: category, slug: category, path: paths.index, posts: [] };
    return plan(format, normalisePath(path) ?? path, group ?? empty);
  });
  return [
    ...(["atom", "rss", "json"] as const).map((format) => plan(format, paths[format])),
    ...categories.map((group) => plan("atom", categoryFeedPath(group), group)),
    ...copies,
  ];
}

function finish(site: Site): Site {
  return addOutputs(
    site,
    planFeeds(site).map((plan) => ({
      path: plan.path,
      inputs: plan,
      contents: () => writeFeed(plan, site),
    })),
  );
}

export const feeds: Plugin = { name: "feeds", finish };
