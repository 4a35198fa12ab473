import path from "node:path";
import { parse } from "yaml";
import { splitNames } from "../../entries/terms.ts";
import { decodePath, normalisePath, SiteUrl } from "../../model/address.ts";
import type { PageEntry } from "../../model/entry.ts";
import { isLitter } from "../../privacy/names.ts";
import { isDocument } from "../../read/file-names.ts";
import { listFiles } from "../../system/files.ts";
import { escapePattern } from "../../text/wording.ts";
import { type ImportPlan, listOf } from "../importer.ts";
import { asFeed, type OldFeed, oldFeedId, pluginFeed } from "./feeds.ts";
import { OldBlog } from "./old-blog.ts";
import { moveCollected, movePage } from "./pages.ts";
import { movePartials, usedVariables } from "./partials.ts";
import { IN_POSTS, movePost } from "./posts.ts";
import { convertSettings, oldUrl } from "./settings.ts";

const STOCK_PLUGINS =
  /^(backtick_code_block|blockquote|category_generator|code_block|config|config_tag|date|gist_tag|haml|image_tag|include_array|include_code|jsfiddle|octopress_filters|pagination|post_filters|preview_unpublished|pullquote|pygments_code|raw|render_partial|rubypants|sitemap_generator|titlecase|video_tag|alias_generator)\.rb$/;
const TOOLING = /^(Gemfile(\.lock)?|Rakefile|package(-lock)?\.json|[^/]*\.gemspec)$/;
const SERVED_DOTFILES = /(^|\/)\.(htaccess|nojekyll)$|^\.well-known\//;

export function readJekyll(root: string): ImportPlan {
  const blog = new OldBlog(root);
  const notes: string[] = [];
  const url = oldUrl(blog, notes);
  const feeds: OldFeed[] = [];
  const plan: ImportPlan = {
    settings: convertSettings(blog, url, notes),
    files: new Map(),
    notes,
    feedId: (entry) =>
      oldFeedId(
        entry,
        feeds.find(({ category }) => !category),
        blog,
        url,
      ),
    oldPaths: (entry) => redirectedPaths(entry, url),
  };

  const left = moveFiles(blog, plan, feeds);
  if (feeds.length === 0) feeds.push(...pluginFeed(blog));
  keepFeeds(feeds, plan);
  const copied = [...plan.files].flatMap(([target, from]) =>
    "copy" in from && /^content\/(posts|drafts|pages)\//.test(target) && isDocument(target)
      ? [path.relative(blog.source, from.copy)]
      : [],
  );
  const partials = movePartials(blog, copied, plan.files);
  for (const partial of partials) {
    // An undated file among the posts that another includes was never a draft.
    if (left.undated.includes(partial))
      plan.files.delete(partial.replace(IN_POSTS, "content/drafts/$1$3"));
  }
  const texts = [...copied, ...partials].map((file) => blog.text(file));
  plan.settings.variables = usedVariables(blog, texts, (file) =>
    parse(blog.text(file), { logLevel: "silent", uniqueKeys: false }),
  );
  plan.settings.slugs = { categories: earlyCategorySlugs(blog, copied) };
  for (const file of listFiles(path.join(blog.root, ".gist-cache"))) {
    const copy = path.join(blog.root, ".gist-cache", file);
    if (blog.holds(copy)) plan.files.set(`content/gists/${file}`, { copy });
  }

  const unused = (files: readonly string[]): string[] =>
    files.filter((file) => !partials.has(file));
  const ownPlugins = [path.join(blog.root, "plugins"), blog.locate("_plugins")]
    .flatMap((folder) => listFiles(folder))
    .filter((file) => !STOCK_PLUGINS.test(file));
  const hasTheme =
    blog.files.some((file) => file.startsWith("_layouts/")) ||
    blog.setting("theme", "remote_theme");
  const topics: readonly (readonly [readonly string[], string])[] = [
    [
      ownPlugins,
      "Ruby plugins do not run. Tags that they defined show as text until you port them (docs/plugins.md)",
    ],
    [
      hasTheme ? ["layouts, sidebars and styles"] : [],
      "The old theme was not moved; see docs/theme.md for its replacement. That covers",
    ],
    [
      [...plan.files.keys()].filter(
        (file) => /\.(textile|haml|org|rst|adoc)$/.test(file) && file.startsWith("content/posts/"),
      ),
      "Moved, but not published until converted to Markdown",
    ],
    [unused(left.undated), "Never published for lack of a date in the name, and now drafts"],
    [left.replaced, "Replaced by Octoproof's own list, feed or sitemap at the same address"],
    [unused(left.templates), "Not moved, because only Jekyll can build them"],
    [
      [...new Set(unused(left.excluded).map((file) => file.replace(/((^|\/)_[^/]*\/).*/, "$1")))],
      "Not moved, because Jekyll did not publish them as pages",
    ],
    [blog.strayLinks, "Not moved, because they are links to files outside the blog"],
  ];
  for (const [names, text] of topics)
    if (names.length > 0) notes.push(`${text}: ${listOf(names)}.`);
  return plan;
}

function moveFiles(
  blog: OldBlog,
  plan: ImportPlan,
  feeds: OldFeed[],
): Record<"undated" | "replaced" | "templates" | "excluded", string[]> {
  const left = {
    undated: [] as string[],
    replaced: [] as string[],
    templates: [] as string[],
    excluded: [] as string[],
  };
  const codeFolder = `${(blog.setting("code_dir") ?? "downloads/code").replace(/^\/|\/$/g, "")}/`;
  const listed = (key: string, file: string): boolean =>
    [blog.config[key] ?? []].flat().some((pattern) => {
      const source = String(pattern)
        .replace(/^\.?\/|\/$/g, "")
        .split(/\*+/)
        .map(escapePattern)
        .join(".*");
      return new RegExp(`^${source}(/|$)`).test(file);
    });

  for (const file of blog.files) {
    const isHidden =
      (/(^|\/)_/.test(file) || isLitter(file)) &&
      !SERVED_DOTFILES.test(file) &&
      !listed("include", file);
    if (IN_POSTS.test(file)) {
      if (!isLitter(file) && movePost(blog, file, plan)) left.undated.push(file);
    } else if (blog.isOctopress && file.startsWith(codeFolder)) {
      plan.files.set(`content/code/${file.slice(codeFolder.length)}`, { copy: blog.locate(file) });
    } else if (isHidden && !isLitter(file) && moveCollected(blog, file, plan)) {
      // It had an address of its own, so it is now a page.
    } else if (isHidden || TOOLING.test(file) || (listed("exclude", file) && file !== "CNAME")) {
      if (
        !isLitter(file) &&
        !TOOLING.test(file) &&
        !/^_(layouts|includes|sass|plugins|data|config)\b/.test(file)
      )
        left.excluded.push(file);
    } else {
      const page = blog.templated(file);
      const feed = page && asFeed(file, page.matter, page.body);
      const outcome = page && (feed ? "replaced" : movePage(blog, file, page, plan));
      if (feed) feeds.push(feed);
      if (!page) plan.files.set(`public/${file}`, { copy: blog.locate(file) });
      else if (outcome !== "moved") left[outcome === "left" ? "templates" : "replaced"].push(file);
    }
  }
  return left;
}

/** The first feed of each format keeps its address as the main one; the others become copies. */
function keepFeeds(feeds: readonly OldFeed[], { settings, files }: ImportPlan): void {
  const paths = settings.paths as Record<string, string | undefined>;
  const copies: Record<string, object> = {};
  for (const { path: address, format, category } of feeds) {
    if (category || paths[format]) copies[address] = { format, category };
    else paths[format] = address;
  }
  // A feed may sit where another format's would go, as an Atom feed called rss.xml does.
  const taken = [
    ...feeds.map((feed) => feed.path),
    ...[...files.keys()].map((file) => file.replace(/^public/, "")),
  ];
  for (const [format, usual] of [
    ["atom", "/atom.xml"],
    ["rss", "/rss.xml"],
    ["json", "/feed.json"],
  ] as const) {
    if (!paths[format] && taken.includes(usual)) paths[format] = `/feeds${usual}`;
  }
  settings.feed_copies = copies;
}

/** Before it took up stringex, Octopress made category addresses with a plain substitution. */
function earlyCategorySlugs(blog: OldBlog, documents: readonly string[]): Record<string, string> {
  const generator = blog.text(path.join(blog.root, "plugins/category_generator.rb"));
  if (generator === "" || generator.includes("to_url")) return {};
  const names = documents.flatMap((file) => {
    const { categories, category } = blog.templated(file)?.matter ?? {};
    return [
      ...splitNames(typeof categories === "string" ? categories : undefined, "octopress"),
      ...(Array.isArray(categories) ? categories : []),
      category,
    ];
  });
  const unusual = names.filter(
    (name): name is string =>
      typeof name === "string" && !/^[a-z\d]+([ -][a-z\d]+)*$/i.test(name) && name !== "",
  );
  return Object.fromEntries(
    unusual.map((name) => [name, name.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").toLowerCase()]),
  );
}

/** The keys of the alias generator and of jekyll-redirect-from. */
function redirectedPaths({ data }: PageEntry, url: string): string[] {
  const { origin } = new SiteUrl(url);
  return [data.alias ?? [], data.redirect_from ?? []]
    .flat()
    .flatMap((written) => normalisePath(decodePath(String(written).replace(origin, ""))) ?? []);
}
