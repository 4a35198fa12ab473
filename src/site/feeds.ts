import { folderOf, normalisePath } from "../model/address.ts";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type FileOutput, type Group, type Site } from "../model/site.ts";
import { type FeedFormat, type FeedPlan, writeFeed } from "./feed-writer.ts";

export function categoryFeedPath({ path, slug }: Group): string {
  return path.endsWith("/") ? `${path}atom.xml` : `${folderOf(path)}${slug}.atom.xml`;
}

/** The blog's feed, then each category's. */
export function planFeeds({ settings, url, posts, categories, feedIds }: Site): FeedPlan[] {
  const { title, paths, feed_size } = settings;
  const plan = (path: string, homePath: string, name: string, all: Site["posts"]): FeedPlan => ({
    id: feedIds[path] ?? url.absolute(homePath),
    title: name,
    path,
    homePath,
    posts: all.slice(0, feed_size),
  });
  return [
    plan(paths.atom, paths.index, title, posts),
    ...categories.map((group) =>
      plan(categoryFeedPath(group), group.path, `${title}: ${group.name}`, group.posts),
    ),
  ];
}

function finish(site: Site): Site {
  const { paths, feed_copies } = site.settings;
  const output = (format: FeedFormat, plan: FeedPlan): FileOutput => ({
    path: plan.path,
    inputs: plan,
    contents: () => writeFeed(format, plan, site),
  });
  const plans = planFeeds(site);
  const others: [string, FeedFormat][] = [
    [paths.rss, "rss"],
    [paths.json, "json"],
    ...Object.entries(feed_copies),
  ];
  return addOutputs(site, [
    ...plans.map((plan) => output("atom", plan)),
    ...others.map(([path, format]) =>
      output(format, { ...(plans[0] as FeedPlan), path: normalisePath(path) ?? path }),
    ),
  ]);
}

export const feeds: Plugin = { name: "feeds", finish };
