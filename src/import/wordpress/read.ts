import { decodeHTMLStrict } from "entities";
import { DateTime, FixedOffsetZone } from "luxon";
import { stringify } from "yaml";
import { decodePath, normalisePath, SiteUrl } from "../../model/address.ts";
import { openTag } from "../../model/html.ts";
import { slugify } from "../../model/slug.ts";
import { count } from "../../model/wording.ts";
import { fillPermalink } from "../../read/permalink.ts";
import { type ImportPlan, listOf } from "../importer.ts";
import { type Field, readChannel } from "./export-file.ts";
import { toMarkdown } from "./markdown.ts";

const PATTERNS: readonly string[] = [
  "/:year/:month/:day/:title/",
  "/:year/:month/:title/",
  "/:year/:title/",
  "/:title/",
  "/:year/:month/:title.html",
  "/:year/:month/:day/:title.html",
];
const MACHINERY =
  /^(attachment|nav_menu_item|revision|custom_css|customize_changeset|oembed_cache|wp_(global_styles|navigation|template|template_part))$/;

interface Item {
  readonly field: Field;
  readonly title: string;
  readonly slug: string;
  readonly isPage: boolean;
  readonly isLive: boolean;
  readonly date?: DateTime;
  /** Absent for an address such as ?p=12, which no static host can serve. */
  readonly path?: string;
}

export function readWordPress(file: string): ImportPlan {
  const notes: string[] = [];
  const channel = readChannel(file, ({ message }) => notes.push(`${message}.`));
  const address = [channel.text("wp:base_blog_url"), channel.text("link")].find(
    (each) => /^https?:/.test(each) && URL.canParse(each),
  );
  if (!address) notes.push('The export names no address. Set "url" in content/site.yml.');
  const url = new SiteUrl(address ?? "https://example.com");
  const fields = channel.all("item");
  const isWanted = (field: Field): boolean =>
    /^(post|page)$/.test(field.text("wp:post_type")) &&
    !/^(trash|auto-draft)$/.test(field.text("wp:status"));
  const items = fields.filter(isWanted).map((field) => readItem(field, url));
  const permalink = commonPattern(items);

  const attachments = fields.filter((field) => field.text("wp:post_type") === "attachment");
  const authors = new Map(
    channel
      .all("wp:author")
      .map((author) => [author.text("wp:author_login"), author.text("wp:author_display_name")]),
  );
  const files: ImportPlan["files"] = new Map();
  const ids = new Map<string, string>();
  const shortcodes = new Set<string>();
  for (const item of items) {
    const body = toMarkdown(item.field.text("content:encoded"), (wanted) =>
      gallery(attachments, wanted, item.field.text("wp:post_id")),
    );
    for (const [, name = ""] of body.matchAll(
      /\\\[([a-z][\w-]*)(?: [\w\\-]+=|\\\][^\n]{0,500}\\\[\/\1\\\])/g,
    ))
      shortcodes.add(`[${name}]`);
    let target = fileFor(item, "");
    for (let copy = 2; files.has(target); copy++) target = fileFor(item, `-${copy}`);
    const matter = frontMatter(item, target === fileFor(item, "") ? permalink : "", authors);
    files.set(target, { contents: `---\n${stringify(matter, { lineWidth: 0 })}---\n${body}\n` });
    ids.set(target, item.field.text("guid"));
  }

  const comments = items.reduce((sum, { field }) => sum + field.all("wp:comment").length, 0);
  const title = (field: Field): string =>
    `"${field.text("title")}" (${field.text(field.text("wp:status") === "trash" ? "wp:status" : "wp:post_type")})`;
  const topics: readonly (readonly [readonly string[], string])[] = [
    [
      attachments.length > 0 ? [count(attachments.length, "file")] : [],
      "An export holds no pictures. Copy wp-content/uploads to public/wp-content/uploads",
    ],
    [
      comments > 0 ? [count(comments, "comment")] : [],
      "Comments stay in the export; posts end with reply links instead",
    ],
    [
      items.filter(({ isLive, path }) => isLive && !path).map(({ field }) => field.text("link")),
      "A static host cannot answer an address with a query, so these need a redirect rule",
    ],
    [
      items
        .filter(
          ({ field }) => field.text("wp:status") === "private" || field.text("wp:post_password"),
        )
        .map((item) => item.title),
      "Private or behind a password, and so not published",
    ],
    [[...shortcodes], "Shortcodes of plugins are left as text"],
    [
      fields
        .filter((field) => !isWanted(field) && !MACHINERY.test(field.text("wp:post_type")))
        .map(title),
      "Not moved",
    ],
    [
      ["/feed/"],
      "Menus, widgets and date archives are not moved. Tell your host to serve these as XML (docs/importing.md)",
    ],
  ];
  for (const [names, text] of topics)
    if (names.length > 0) notes.push(`${text}: ${listOf(names)}.`);

  const settings = {
    ...siteSettings(channel, items),
    url: url.absolute(""),
    author: authors.size === 1 ? [...authors.values()][0] : undefined,
    permalink,
  };
  return {
    settings,
    files,
    notes,
    feedId: (entry) => ids.get(entry.file) || undefined,
    oldPaths: () => [],
  };
}

function readItem(field: Field, url: SiteUrl): Item {
  const title = decodeHTMLStrict(
    field.text("title").replace(/<\/?(a|b|code|em|i|span|strong|su[bp])\b[^<>]*>/g, ""),
  );
  const name =
    decodePath(field.text("wp:post_name")) ||
    (title ? slugify(title) : `post-${field.text("wp:post_id")}`);
  const link = URL.canParse(field.text("link")) ? new URL(field.text("link")) : undefined;
  const [local, utc] = ["wp:post_date", "wp:post_date_gmt"].map((key) =>
    DateTime.fromSQL(field.text(key), { zone: "utc" }),
  );
  const offset = local?.isValid && utc?.isValid ? Math.round(local.diff(utc).as("minutes")) : 0;
  const date = local?.isValid
    ? local.setZone(FixedOffsetZone.instance(Math.abs(offset) <= 840 ? offset : 0), {
        keepLocalTime: true,
      })
    : undefined;
  const isPage = field.text("wp:post_type") === "page";
  return {
    field,
    title,
    slug: name.replace(/[\\/:*?"<>|\p{Cc}]+|^\.+/gu, "-").replace(/^(.{70}).+/u, "$1"),
    isPage,
    isLive:
      /^(publish|future)$/.test(field.text("wp:status")) &&
      !field.text("wp:post_password") &&
      (isPage || date !== undefined),
    date,
    path:
      link && !link.search
        ? normalisePath(url.pathOf(link.pathname) ?? decodePath(link.pathname))
        : undefined,
  };
}

function pathBy(pattern: string, { date, slug }: Item): string {
  return fillPermalink(pattern, { iso: date?.toISO() ?? "", slug, categories: [] });
}

/** The export does not say which permalink setting the blog had, so it is the one that fits most. */
function commonPattern(items: readonly Item[]): string {
  const posts = items.filter(({ isPage, path }) => !isPage && path);
  const prefix = /^(\/[^\d/][^/]*)\/./.exec(posts[0]?.path ?? "")?.[1] ?? "";
  const fits = (pattern: string): number =>
    posts.filter((item) => pathBy(pattern, item) === item.path).length;
  return [...PATTERNS, ...PATTERNS.map((pattern) => prefix + pattern)].reduce((best, pattern) =>
    fits(pattern) > fits(best) ? pattern : best,
  );
}

function fileFor({ isPage, isLive, date, slug, path }: Item, suffix: string): string {
  if (isPage)
    return `content/pages/${path?.replace(/^\/|\/$|\.\w+$/g, "").replace(/(^|\/)\./g, "$1-") || slug}${suffix}.md`;
  return isLive
    ? `content/posts/${date?.toISODate()}-${slug}${suffix}.md`
    : `content/drafts/${slug}${suffix}.md`;
}

function termsOf(field: Field, domain: string): Field[] {
  return field
    .all("category")
    .filter((term) => term.attribute("domain") === domain && term.attribute("nicename"));
}

function frontMatter(item: Item, pattern: string, authors: ReadonlyMap<string, string>): object {
  const { field, title, date, path, isPage, isLive, slug } = item;
  const names = (domain: string): string[] | undefined => {
    const found = termsOf(field, domain).map((term) => decodeHTMLStrict(term.text()));
    return found.length > 0 ? found : undefined;
  };
  const oldSlugs = field
    .all("wp:postmeta")
    .filter((meta) => meta.text("wp:meta_key") === "_wp_old_slug");
  const aliases = oldSlugs.flatMap(
    (meta) =>
      (path?.includes(slug) &&
        normalisePath(path.replace(slug, () => decodePath(meta.text("wp:meta_value"))))) ||
      [],
  );
  const usual = isPage
    ? fileFor(item, "")
        .replace(/^content\/pages|\.md$/g, "/")
        .replace("//", "/")
    : pathBy(pattern, item);
  const creator = field.text("dc:creator");
  return {
    title: title || undefined,
    date: isLive && !isPage ? date?.toFormat("yyyy-MM-dd HH:mm:ss ZZ") : undefined,
    author: authors.size === 1 ? undefined : authors.get(creator) || creator || undefined,
    description:
      decodeHTMLStrict(field.text("excerpt:encoded").replace(/<[^<>]*>/g, "")) || undefined,
    categories: names("category"),
    tags: names("post_tag") ?? names("tag"),
    permalink:
      isLive && path && (path !== usual || !pattern) ? path.replaceAll("%", "%25") : undefined,
    aliases: aliases.length > 0 ? aliases : undefined,
    published: isPage && !isLive ? false : undefined,
  };
}

function gallery(
  attachments: readonly Field[],
  ids: readonly string[] | undefined,
  parent: string,
): string {
  const chosen =
    ids?.flatMap((id) => attachments.filter((each) => each.text("wp:post_id") === id)) ??
    attachments.filter((each) => each.text("wp:post_parent") === parent);
  return chosen
    .map(
      (each) =>
        `\n\n${openTag("img", { src: each.text("wp:attachment_url"), alt: each.text("title") })}\n\n`,
    )
    .join("");
}

function siteSettings(channel: Field, items: readonly Item[]): Record<string, unknown> {
  const parents = new Map(
    channel
      .all("wp:category")
      .map((each) => [each.text("wp:category_nicename"), each.text("wp:category_parent")]),
  );
  const nested = (nicename: string, depth: number = 0): string =>
    parents.get(nicename) && depth < 20
      ? `${nested(parents.get(nicename) ?? "", depth + 1)}/${nicename}`
      : nicename;
  const slugsOf = (domain: string, full: (nicename: string) => string): [string, string][] => [
    ...new Map(
      items
        .flatMap(({ field, isLive }) => (isLive ? termsOf(field, domain) : []))
        .map((term) => [
          decodeHTMLStrict(term.text()),
          decodePath(full(term.attribute("nicename") ?? "")),
        ]),
    ),
  ];
  const unusual = (slugs: [string, string][]): object =>
    Object.fromEntries(slugs.filter(([name, slug]) => slugify(name) !== slug));
  const categories = slugsOf("category", nested);
  return {
    title: decodeHTMLStrict(channel.text("title")) || "Blog",
    subtitle: decodeHTMLStrict(channel.text("description")),
    language: channel.text("language"),
    paths: {
      pagination: "/page/:num/",
      archives: "/archives/",
      categories: "/category/:name/",
      tags: "/tag/:name/",
    },
    slugs: { categories: unusual(categories), tags: unusual(slugsOf("post_tag", String)) },
    feed_copies: {
      "/feed/": { format: "rss" },
      "/feed/atom/": { format: "atom" },
      ...Object.fromEntries(
        categories.map(([category, slug]) => [
          `/category/${slug}/feed/`,
          { format: "rss", category },
        ]),
      ),
    },
  };
}
