import path from "node:path";
import { encodePath, SiteUrl } from "../../model/address.ts";
import type { PageEntry } from "../../model/entry.ts";
import { nameOf, splitPostName } from "../../read/file-names.ts";
import type { OldBlog } from "./old-blog.ts";

export interface OldFeed {
  readonly path: string;
  readonly format: "atom" | "rss";
  readonly category?: string;
  /** The Liquid that made each entry's id. */
  readonly idTemplate: string;
}

const OCTOPRESS_ID = "{{ site.url }}{{ post.id }}";

/** Recognises a feed's template by its text. Nothing in it is run. */
export function asFeed(
  file: string,
  matter: Readonly<Record<string, unknown>>,
  body: string,
): OldFeed | undefined {
  const format = /<feed\b/.test(body) ? "atom" : /<rss\b/.test(body) ? "rss" : undefined;
  if (!format || !/\{%-?\s*for\b/.test(body) || /\.(md|markdown)$/.test(file)) return undefined;
  const entry = body.slice(body.search(/<(entry|item)\b/));
  const template =
    /<(id|guid)\b[^>]*>(.*?)<\//s.exec(entry)?.[2] ?? /<link>(.*?)<\//s.exec(entry)?.[1];
  const category = /site\.categories(?:\[["'](.+?)["']\]|\.([\w-]+))/.exec(body);
  return {
    path: String(matter.permalink ?? `/${file}`),
    format,
    category: category?.[1] ?? category?.[2],
    idTemplate: template?.trim() ?? OCTOPRESS_ID,
  };
}

/** The feed that the jekyll-feed plugin, or a theme that brings it, made without a template. */
export function pluginFeed(blog: OldBlog): OldFeed[] {
  const usesIt = /jekyll-feed|minima|minimal-mistakes/.test(
    JSON.stringify(blog.config) + blog.text("Gemfile"),
  );
  const feedPath = `/${blog.setting("feed.path") ?? "feed.xml"}`.replace("//", "/");
  return usesIt
    ? [{ path: feedPath, format: "atom", idTemplate: "{{ post.id | absolute_url }}" }]
    : [];
}

/** Fills in the few shapes that id templates take; `undefined` for any other. */
export function oldFeedId(
  entry: PageEntry,
  feed: OldFeed | undefined,
  blog: OldBlog,
  url: string,
): string | undefined {
  const { origin, base } = new SiteUrl(url);
  const { slug } = splitPostName(nameOf(entry.file));
  const values: Readonly<Record<string, string | undefined>> = {
    "site.url": blog.setting("url"),
    "site.production_url": blog.setting("production_url"),
    "site.baseurl": blog.setting("baseurl") ?? "",
    root_url: base,
    "post.url": encodePath(entry.path),
    // Jekyll's id is the folder of the address and then the slug, so it has no ".html".
    "post.id": path.posix.join(
      path.posix.dirname(entry.path),
      blog.isOctopress ? slug : path.posix.basename(entry.path, ".html"),
    ),
  };
  let isKnown = true;
  const lookUp = (name: string): string => {
    isKnown &&= values[name] !== undefined || /^["']/.test(name);
    return values[name] ?? name.slice(1, -1);
  };
  const id = (feed?.idTemplate ?? OCTOPRESS_ID).replace(
    /\{\{-?(.*?)-?\}\}/gs,
    (_, expression: string) => {
      const [name = "", ...filters] = expression.split("|").map((part) => part.trim());
      return filters.reduce((text, filter) => {
        if (filter === "absolute_url")
          return origin + encodeURI(base + text).replaceAll("%25", "%");
        if (filter.startsWith("prepend:")) return lookUp(filter.replace(/^prepend:\s*/, "")) + text;
        isKnown &&= /escape$/.test(filter);
        return text;
      }, lookUp(name));
    },
  );
  return isKnown && !id.includes("{%") ? id : undefined;
}
