import { decodeHTMLStrict } from "entities";
import { normalisePath } from "../model/address.ts";
import { error, type Passage, type Report, warning } from "../model/diagnostic.ts";
import { keyOf, type PageEntry, type PostDate, type Source, type Term } from "../model/entry.ts";
import { octopressSlug, slugify } from "../model/slug.ts";
import { closest } from "../model/wording.ts";
import { parseDate, today } from "./date.ts";
import { toPostDate } from "./date-format.ts";
import { type FrontMatter, frontMatterSchema, parseFrontMatter } from "./front-matter.ts";
import { fillPermalink } from "./permalink.ts";
import type { Settings } from "./settings-schema.ts";
import { splitPostName } from "./sources.ts";
import { titlecase } from "./titlecase.ts";
import { validate } from "./validate.ts";
import type { YamlMap } from "./yaml.ts";

const KNOWN_KEYS: readonly string[] = Object.keys(frontMatterSchema.shape);

/** Keys whose misspelling would silently publish a post, move it or leave it untested. */
const WEIGHTY_KEYS: readonly string[] = ["published", "permalink", "categories", "aliases", "test"];

export function readEntry(
  source: Source,
  head: Passage,
  settings: Settings,
  report: Report,
): PageEntry {
  const yaml = parseFrontMatter(head, report);
  const matter = validate(frontMatterSchema, yaml, report);
  const dialect = matter.dialect ?? settings.dialect;
  const slug = matter.slug ?? splitPostName(source.name).slug;
  const title =
    plainText(matter.title) ||
    slug
      .replace(/[-_]+/g, " ")
      .trim()
      .replace(/^./, (first) => first.toUpperCase());
  const readTerms = (written: string | string[] | undefined): Term[] =>
    toTerms(splitNames(written, dialect === "octopress"), settings);
  const categories = readTerms([
    ...[matter.category ?? []].flat(),
    ...splitNames(matter.categories, dialect === "octopress"),
  ]);
  const { date, updated } = readDates(source, matter, yaml, settings, report);

  const parts = { iso: date?.iso ?? "", slug, categories: categories.map(({ name }) => name) };
  const ownPath = source.kind === "page" ? pagePath(source, matter) : settings.permalink;
  const address = fillPermalink(matter.permalink ?? ownPath, parts);
  const path = normalisePath(address);
  if (path === undefined) {
    const remedy = 'Choose a shorter slug, with no ".." or backslash in it.';
    report(error(yaml.locate(["slug"]), `"${address}" cannot be an address`, remedy));
  }

  return {
    file: source.file,
    title: settings.titlecase ? titlecase(title) : title,
    path: path ?? "/",
    date,
    updated,
    published: matter.published,
    categories,
    tags: readTerms(matter.tags),
    series: readTerms([matter.series ?? ""])[0],
    description: plainText(matter.description),
    author: authorName(matter.author) ?? settings.author,
    aliases: matter.aliases ?? [],
    externalUrl: matter["external-url"],
    comments: matter.comments ?? source.kind !== "page",
    discussion: matter.discussion,
    toc: matter.toc,
    test: matter.test,
    dialect,
    data: ownKeys(yaml, report),
  };
}

function readDates(
  source: Source,
  matter: FrontMatter,
  yaml: YamlMap,
  settings: Settings,
  report: Report,
): { date?: PostDate; updated?: PostDate } {
  const { day } = splitPostName(source.name);
  const read = (key: string, written: string | undefined): PostDate | undefined => {
    if (written === undefined) return undefined;
    const reading = parseDate(written, settings.timezone, day);
    if ("date" in reading) return toPostDate(reading.date, settings);
    const message = `"${written}" cannot be read as a date`;
    report(error(yaml.locate([key]), message, reading.problem));
    return undefined;
  };
  const named = day && source.kind !== "page" ? `${day.year}-${day.month}-${day.day}` : undefined;
  const fallback = source.kind === "draft" ? today(settings.timezone) : undefined;
  return {
    date: read("date", matter.date ?? named ?? fallback),
    updated: read("updated", matter.updated),
  };
}

function pagePath({ file, name }: Source, { slug }: FrontMatter): string {
  const path = file.startsWith("content/pages/") ? keyOf(file).replace(/^pages/, "") : `/${name}`;
  if (path === "/404") return "/404.html";
  return `${slug === undefined ? path : path.replace(/[^/]*$/, () => slug)}/`;
}

function plainText(written: string | undefined): string | undefined {
  return (
    written &&
    decodeHTMLStrict(written)
      .replace(/[ \t\n]+/g, " ")
      .trim()
  );
}

/** Octopress split a plain string on spaces even when it had commas. */
function splitNames(written: string | string[] | undefined, alwaysOnSpaces: boolean): string[] {
  if (typeof written !== "string") return written ?? [];
  if (!alwaysOnSpaces && /[,，]/.test(written)) return written.split(/[,，]/);
  return written.split(/\s+/).map((name) => name.replace(/,$/, ""));
}

/** Slugs follow the blog's dialect, never one post's, so that a category has one address. */
function toTerms(names: readonly string[], { dialect }: Settings): Term[] {
  const terms = new Map<string, Term>();
  for (const name of names.map(plainText)) {
    if (!name) continue;
    const slug = (dialect === "octopress" ? octopressSlug(name) : slugify(name)).replace(
      /^(.{80}).+/u,
      "$1",
    );
    if (!terms.has(slug)) terms.set(slug, { name, slug });
  }
  return [...terms.values()];
}

function authorName(author: FrontMatter["author"]): string | undefined {
  if (Array.isArray(author)) return author.join(", ");
  const name = typeof author === "object" ? (author.display_name ?? author.name) : author;
  return typeof name === "string" ? plainText(name) : undefined;
}

function ownKeys(yaml: YamlMap, report: Report): Record<string, unknown> {
  const own = Object.entries(yaml.values).filter(([key]) => !KNOWN_KEYS.includes(key));
  for (const [key] of own) {
    const likely =
      KNOWN_KEYS.find((known) => known === key.toLowerCase()) ?? closest(key, WEIGHTY_KEYS);
    if (!likely) continue;
    const message = `"${key}" means nothing to Octoproof; it is only passed to layouts`;
    report({
      ...warning(yaml.locate([key]), message, `Did you mean "${likely}"?`),
      group: `key ${key}`,
    });
  }
  return Object.fromEntries(own);
}
