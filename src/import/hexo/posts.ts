import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { DateTime } from "luxon";
import { filesFolderOf } from "../../compile/local-links.ts";
import { decodePath, normalisePath } from "../../model/address.ts";
import { isLitter } from "../../privacy/names.ts";
import { parseDate } from "../../read/date.ts";
import { isDocument, MARKDOWN_FILE, OTHER_MARKUP } from "../../read/file-names.ts";
import { hexoSlug } from "../../text/slug.ts";
import { escapePattern } from "../../text/wording.ts";
import { hasOwnDate, withDayInName, withKeysRenamed } from "../documents.ts";
import { addDefaults, addNotes, freeName, type ImportPlan, NOTES } from "../importer.ts";
import { textAt, type Values } from "../old-folder.ts";
import type { HexoSite } from "./site.ts";
import { categoriesOf } from "./terms.ts";

export const USUAL_PERMALINK = ":year/:month/:day/:title/";

const DATE_PLACES: Readonly<Record<string, string>> = {
  year: "yyyy",
  month: "MM",
  day: "dd",
  i_month: "M",
  i_day: "d",
  hour: "HH",
  minute: "mm",
  second: "ss",
};

interface HexoPost {
  /** Named from `source`. */
  readonly file: string;
  readonly matter: Values;
  /** What `new_post_name` reads in its name, such as `title`. */
  readonly named: Readonly<Record<string, string>>;
  readonly date: DateTime;
  readonly isDateGuessed: boolean;
}

function readName(stem: string, site: HexoSite): Record<string, string> {
  const pattern = escapePattern(
    (site.setting("new_post_name") ?? ":title.md").replace(/\.\w+$/, ""),
  ).replace(
    /:(\w+)/g,
    (_, place: string) => `(?<${place}>${place in DATE_PLACES ? "\\d{1,4}" : ".+?"})`,
  );
  const named = new RegExp(`^${pattern}$`).exec(stem)?.groups;
  return { title: named ? stem : hexoSlug(stem), ...named };
}

function readPost(file: string, site: HexoSite): HexoPost {
  const { matter } = site.document(site.inSource(file));
  const named = readName(file.replace(/^_\w+\/|\.\w+$/g, "").normalize("NFC"), site);
  const zone = site.setting("timezone") ?? "UTC";
  const written =
    textAt(matter, "date") ??
    [named.year, named.month ?? named.i_month, named.day ?? named.i_day].join("-");
  const reading = parseDate(written, zone);
  if (!("date" in reading)) {
    const { birthtimeMs, mtimeMs } = fs.statSync(site.locate(site.inSource(file)));
    const date = DateTime.fromMillis(Math.min(birthtimeMs || mtimeMs, mtimeMs), { zone: "UTC" });
    return { file, matter, named, date, isDateGuessed: true };
  }
  // Hexo takes a time with an offset to UTC, and then reads that as the time on the wall.
  const date =
    reading.date.zone.type === "fixed"
      ? reading.date.toUTC().setZone(zone, { keepLocalTime: true })
      : reading.date;
  return { file, matter, named, date, isDateGuessed: false };
}

/** Before Hexo 5, a post's `permalink` only took the place of its name. */
function isPermalinkSlug({ packages }: HexoSite): boolean {
  return /"hexo" *: *"\D*[1-4]\./.test(packages);
}

function addressOf({ matter, named, date }: HexoPost, site: HexoSite): string | undefined {
  const own = textAt(matter, "permalink");
  if (own && !isPermalinkSlug(site)) return normalisePath(decodePath(own));
  const slug = own ?? named.title ?? "";
  const places: Values = {
    ...Object(site.config.permalink_defaults),
    ...matter,
    ...named,
    title: slug,
    slug,
    name: path.posix.basename(slug),
    post_title: hexoSlug(textAt(matter, "title") ?? "").toLowerCase(),
    category:
      categoriesOf(matter, site).at(-1)?.slug ??
      site.setting("default_category") ??
      "uncategorized",
    hash: createHash("sha1")
      .update(slug + date.toUnixInteger())
      .digest("hex")
      .slice(0, 12),
    timestamp: date.toUnixInteger(),
  };
  let isKnown = true;
  const address = (site.setting("permalink") ?? USUAL_PERMALINK).replace(
    /:(\w*[^_\W])/g,
    (_, place: string) => {
      const value = DATE_PLACES[place] ? date.toFormat(DATE_PLACES[place]) : textAt(places, place);
      isKnown &&= value !== undefined;
      return value ?? "";
    },
  );
  return isKnown ? normalisePath(address.replace(/(^|\/)index\.html$/, "/")) : undefined;
}

function newKeyNames({ matter }: HexoPost, site: HexoSite): Map<string, string> {
  const keys = [
    "test",
    "dialect",
    ...(matter.date && !hasOwnDate(matter) ? ["date"] : []),
    ...(isPermalinkSlug(site) ? ["permalink"] : []),
  ];
  return new Map(keys.filter((key) => key in matter).map((key) => [key, `old_${key}`]));
}

/** Gives the files of its asset folder, which have moved with it. */
function movePost(post: HexoPost, site: HexoSite, plan: ImportPlan): string[] {
  const { file, matter, date } = post;
  const folder = `${file.replace(/\.\w+$/, "")}/`;
  const within =
    site.config.post_asset_folder === true
      ? site.files.filter((each) => each.startsWith(folder) && !isLitter(each))
      : [];
  const assets = within.filter((each) => !MARKDOWN_FILE.test(each));
  // A folder that holds other posts cannot be this one's own.
  const isBundle = assets.length > 0 && assets.length === within.length;
  const isDraft = file.startsWith("_drafts/") || /\/_/.test(file);
  const place = (isBundle ? `${folder}index${path.extname(file)}` : file).replace(
    /^_\w+/,
    isDraft ? "content/drafts" : "content/posts",
  );
  const target = freeName(plan, isDraft ? place : withDayInName(place, matter, date.toISO() ?? ""));
  const address = isDraft || matter.published === false ? undefined : addressOf(post, site);
  plan.files.set(target, withKeysRenamed(site, site.inSource(file), newKeyNames(post, site)));
  if (address) plan.addresses.set(target, address);
  if (post.isDateGuessed && !isDraft) addDefaults(plan, target, { date: date.toISO() });

  const destination = isBundle
    ? `${path.posix.dirname(target)}/`
    : address && `public${filesFolderOf({ path: address })}`;
  if (!destination) return [];
  for (const asset of assets) {
    const name = asset.slice(folder.length);
    const isHidden = /(^|\/)_/.test(name);
    plan.files.set(isHidden ? asset.replace(/^_\w+/, "content/includes") : destination + name, {
      copy: site.locate(site.inSource(asset)),
    });
  }
  return assets;
}

/** Gives the front matter of those that were published. */
export function movePosts(site: HexoSite, plan: ImportPlan): Values[] {
  const files = site.files.filter((file) => /^_(posts|drafts)\//.test(file) && !isLitter(file));
  const stems = new Set(
    files.filter((file) => MARKDOWN_FILE.test(file)).map((file) => file.replace(/\.\w+$/, "")),
  );
  const isAsset = (file: string): boolean =>
    site.config.post_asset_folder === true &&
    !MARKDOWN_FILE.test(file) &&
    [...stems].some((stem) => file.startsWith(`${stem}/`));
  const posts = files
    .filter((file) => isDocument(file) && !isAsset(file))
    .map((file) => readPost(file, site));
  const moved = new Set(posts.flatMap((post) => [post.file, ...movePost(post, site, plan)]));
  const others = files.filter((file) => !moved.has(file));
  for (const file of others)
    plan.files.set(`content/${file.slice(1)}`, { copy: site.locate(site.inSource(file)) });

  const live = posts.filter(
    ({ file, matter }) => file.startsWith("_posts/") && matter.published !== false,
  );
  const filesOf = (test: (post: HexoPost) => unknown): string[] =>
    live.filter(test).map(({ file }) => file);
  addNotes(plan, [
    [
      others.filter((file) => OTHER_MARKUP.test(file) || /\.(ejs|njk|pug|swig)$/.test(file)),
      NOTES.otherMarkup,
    ],
    [filesOf(({ matter }) => matter.draft === true), NOTES.markedAsDraft],
    [
      filesOf(({ matter }) => matter.photos ?? matter.photo),
      'The theme showed the "photos" of these. Put them in the text',
    ],
    [filesOf((post) => newKeyNames(post, site).size > 0), NOTES.renamed],
    [
      filesOf(({ isDateGuessed }) => isDateGuessed),
      "These have no date, so like Hexo the import took the day on which each file was made. A checkout changes that, so check their dates and addresses",
    ],
    [
      filesOf((post) => addressOf(post, site) === undefined),
      "A plugin made part of the addresses of these, so they have new ones. Import with --published, or give each its old one under aliases",
    ],
    [
      filesOf(({ date }) => site.config.future !== false && date.toMillis() > Date.now()),
      "Hexo published these before their dates. Octoproof waits",
    ],
  ]);
  return live.map(({ matter }) => matter);
}
