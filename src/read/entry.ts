import { normalisePath } from "../model/address.ts";
import { error, type Passage, type Report, warning } from "../model/diagnostic.ts";
import { keyOf, type PageEntry, type PostDate, type Source } from "../model/entry.ts";
import { closest } from "../model/wording.ts";
import { parseDate, today } from "./date.ts";
import { toPostDate } from "./date-format.ts";
import { type FrontMatter, frontMatterSchema, parseFrontMatter } from "./front-matter.ts";
import { fillPermalink } from "./permalink.ts";
import type { Settings } from "./settings-schema.ts";
import { splitPostName } from "./sources.ts";
import { plainText, splitNames, toTerms } from "./terms.ts";
import { titlecase } from "./titlecase.ts";
import { flag, validate } from "./validate.ts";
import type { YamlMap } from "./yaml.ts";

const KNOWN_KEYS: readonly string[] = Object.keys(frontMatterSchema.shape);

/** Keys whose misspelling would silently publish a post, move it or leave it untested. */
const WEIGHTY_KEYS: readonly string[] = [
  "published",
  "permalink",
  "categories",
  "aliases",
  "test",
  "exact",
];

export function readEntry(
  source: Source,
  head: Passage,
  settings: Settings,
  report: Report,
): PageEntry {
  const yaml = parseFrontMatter(head, report);
  const { categories: inherited = [], ...defaults } = defaultsFor(source.file, settings);
  const values = Object.assign({}, defaults, yaml.values);
  const isOld = (yaml.values.dialect ?? defaults.dialect ?? settings.dialect) === "octopress";
  const matter = validate(
    frontMatterSchema,
    { ...yaml, values },
    isOld ? forgiving(report) : report,
  );
  const dialect = matter.dialect ?? settings.dialect;
  const slug = matter.slug ?? splitPostName(source.name).slug;
  const title =
    plainText(matter.title) ||
    slug
      .replace(/[-_]+/g, " ")
      .trim()
      .replace(/^./, (first) => first.toUpperCase());
  const names = (written: string | string[] | undefined): string[] => splitNames(written, dialect);
  // As in Jekyll, a folder's categories come before the post's own.
  const categories = toTerms(
    [
      ...[inherited].flat().map(String),
      ...[matter.category ?? []].flat(),
      ...names(matter.categories),
    ],
    settings,
    "categories",
  );
  const { date, updated } = readDates(
    source,
    matter,
    yaml,
    settings,
    isOld ? forgiving(report) : report,
  );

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
    tags: toTerms([...[matter.tag ?? []].flat(), ...names(matter.tags)], settings, "tags"),
    series: toTerms([matter.series ?? ""], settings)[0],
    description: plainText(matter.description),
    author: authorName(matter.author) ?? settings.author,
    aliases: matter.aliases ?? [],
    externalUrl: matter["external-url"],
    comments: matter.comments ?? source.kind !== "page",
    discussion: matter.discussion,
    toc: matter.toc,
    test: matter.test,
    exact: readSwitch("exact", { ...yaml, values }, report),
    dialect,
    data: ownKeys({ ...yaml, values }, isOld, report),
  };
}

/** The most specific entry of `defaults:` wins. */
function defaultsFor(file: string, { defaults }: Settings): Record<string, unknown> {
  const parts = file.split("/").slice(1);
  const places = parts.map((_, index) => parts.slice(0, index + 1).join("/"));
  return Object.assign(
    {},
    ...places.map((place) => (Object.hasOwn(defaults, place) ? defaults[place] : {})),
  );
}

/** An old theme may have had its own idea of `toc` or `series`. That need not stop the post. */
function forgiving(report: Report): Report {
  return (diagnostic) => {
    const isWeighty = /^"(date|published|permalink|slug|dialect)\b/.test(diagnostic.message);
    report(isWeighty ? diagnostic : { ...diagnostic, severity: "warning" });
  };
}

/** A key that released posts were free to use for their layouts, which therefore still get it. */
function readSwitch(key: string, yaml: YamlMap, report: Report): boolean | undefined {
  const written = yaml.values[key] ?? undefined;
  const { success, data } = flag.optional().safeParse(written);
  if (!success) {
    const message = `"${key}" cannot be ${JSON.stringify(written)}, so it is only passed to layouts`;
    report(warning(yaml.locate([key]), message, "Use true or false."));
  }
  return data;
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
    const message = `"${key}" cannot be "${written}"`;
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

function authorName(author: FrontMatter["author"]): string | undefined {
  if (Array.isArray(author)) return author.join(", ");
  const name = typeof author === "object" ? (author.display_name ?? author.name) : author;
  return typeof name === "string" ? plainText(name) : undefined;
}

function ownKeys(yaml: YamlMap, isOld: boolean, report: Report): Record<string, unknown> {
  const own = Object.entries(yaml.values).filter(([key]) => !KNOWN_KEYS.includes(key));
  for (const [key] of own) {
    const likely =
      KNOWN_KEYS.find((known) => known === key.toLowerCase()) ?? closest(key, WEIGHTY_KEYS);
    // The importer turns an old "alias" into a redirect.
    if (!likely || likely === key || (key === "alias" && isOld)) continue;
    const message = `"${key}" means nothing to Octoproof; it is only passed to layouts`;
    report({
      ...warning(yaml.locate([key]), message, `Did you mean "${likely}"?`),
      group: `key ${key}`,
    });
  }
  return Object.fromEntries(own);
}
