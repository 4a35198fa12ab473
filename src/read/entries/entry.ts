import { normalisePath } from "../../base/model/address.ts";
import {
  type Diagnostic,
  error,
  isError,
  type Report,
  warning,
} from "../../base/model/diagnostic.ts";
import {
  dialectOf,
  isImported,
  type PageEntry,
  type PostDate,
  recordKey,
  type Source,
  splitDialect,
} from "../../base/model/entry.ts";
import { fillPermalink } from "../../base/model/permalink.ts";
import type { Settings } from "../../base/model/settings.ts";
import { flag, LANGUAGE_TAG } from "../../base/model/values.ts";
import { titlecase } from "../../base/text/titlecase.ts";
import { parseDate, today } from "../formats/date.ts";
import { defaultsFor } from "../formats/defaults.ts";
import { MARKDOWN_FILE, splitPostName } from "../formats/file-names.ts";
import {
  markOf,
  saysPublished,
  saysUnlisted,
  unlistingKey,
} from "../formats/front-matter/marks.ts";
import { parseFrontMatter } from "../formats/front-matter/parse.ts";
import { type FrontMatter, frontMatterSchema } from "../formats/front-matter/schema.ts";
import type { Split } from "../formats/front-matter/split.ts";
import type { YamlMap } from "../formats/full-yaml.ts";
import { validate } from "../formats/validate.ts";
import { holdOfDocument } from "../privacy/decide.ts";
import { toPostDate } from "./date-format.ts";
import { foldCase, ownKeys, severityOf, switchesInMaps } from "./keys.ts";
import { readPackages } from "./packages.ts";
import { readServices } from "./services.ts";
import { plainText, splitNames, toTerms } from "./terms.ts";
import { leadingHeading, titleOfSlug } from "./title.ts";

export function readEntry(
  source: Source,
  split: Split,
  settings: Settings,
  report: Report,
): PageEntry {
  const own = foldCase(parseFrontMatter(split.head, report));
  const { categories: inherited = [], ...defaults } = defaultsFor(source.file, settings);
  const typed = { values: Object.assign({}, defaults, own.values), locate: own.locate };
  const isOld = isImported(typed.values.dialect ?? dialectOf(settings));
  const yaml = isOld
    ? { ...typed, values: Object.assign({}, typed.values, switchesInMaps(typed.values)) }
    : typed;
  const severity = (key: string): Diagnostic["severity"] =>
    severityOf(key, isOld, own.folded.has(key));
  const matter = validate(frontMatterSchema, yaml, report, { severityOf: severity });
  // A "published" that was refused above must stop the build, which a held post would not.
  const isRefused =
    matter.published &&
    severity("published") === "error" &&
    markOf("published", yaml.values.published);
  const judged = isRefused ? { ...yaml, values: { ...yaml.values, published: undefined } } : yaml;
  const hold = holdOfDocument(judged, split, source.kind === "draft");
  const dialect = matter.dialect ?? dialectOf(settings);
  const slug = matter.slug ?? splitPostName(source.name).slug;
  const heading =
    matter.title || !MARKDOWN_FILE.test(source.file) ? undefined : leadingHeading(split.body.text);
  const title = plainText(matter.title ?? heading) || titleOfSlug(slug);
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
  const { date, updated } = readDates(source, matter, yaml, settings, (key, problem) =>
    report(isError(problem) ? { ...problem, severity: severity(key) } : problem),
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
    isTitleFromHeading: heading === undefined ? undefined : true,
    language: readLanguage(yaml, report),
    path: path ?? "/",
    date,
    updated,
    published: hold === undefined,
    hold,
    isMarkedPublic: saysPublished(yaml.values) || undefined,
    isUnlisted: readUnlisted(yaml, report),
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
    packages: readPackages(yaml, report),
    services: readServices(
      yaml,
      () => matter.test || /\btest:(run|syntax|types)\b/.test(split.body.text),
      settings,
      report,
    ),
    // Any other value is for the blog's layouts.
    browser: flag.safeParse(yaml.values.browser).data || undefined,
    exact: readSwitch("exact", yaml, report),
    math: readSwitch("math", yaml, report),
    diagrams: readSwitch("diagrams", yaml, report),
    playground: readSwitch("playground", yaml, report),
    ...splitDialect(dialect),
    data: ownKeys(typed, own.folded, isOld, report),
  };
}

/** A key that released posts were free to use for their layouts, which therefore still get it. */
function readSwitch(key: string, yaml: YamlMap, report: Report): boolean | undefined {
  const written = yaml.values[key] ?? undefined;
  if (written === undefined) return undefined;
  const { success, data } = flag.safeParse(written);
  if (!success) {
    const message = `"${key}" cannot be ${JSON.stringify(written)}, so it is only passed to layouts`;
    report(warning(yaml.locate([key]), message, "Use true or false."));
  }
  return data;
}

/** Layouts get it too. */
function readUnlisted({ values, locate }: YamlMap, report: Report): true | undefined {
  const key = unlistingKey(values);
  if (key === undefined || !saysUnlisted(values)) return undefined;
  if (!flag.safeParse(values[key]).success) {
    const message = `"${key}" cannot be ${JSON.stringify(values[key])}, so it is taken as true`;
    report(warning(locate([key]), message, "Use true or false."));
  }
  return true;
}

/** Layouts get it too, as they do `exact`. */
function readLanguage(yaml: YamlMap, report: Report): string | undefined {
  const written = yaml.values.lang ?? undefined;
  const language = typeof written === "string" ? written.replace("_", "-") : written;
  if (language === undefined || (typeof language === "string" && LANGUAGE_TAG.test(language)))
    return language;
  const message = `"lang" cannot be ${JSON.stringify(written)}, so it is only passed to layouts`;
  report(warning(yaml.locate(["lang"]), message, "Use a tag such as en or pt-BR."));
  return undefined;
}

/** From the example in Jekyll's manual, which people copy as it stands. */
const OFFSET_TO_FILL_IN = / *(\+\/-|[+-])TTTT$/;

function readDates(
  source: Source,
  matter: FrontMatter,
  yaml: YamlMap,
  settings: Settings,
  report: (key: string, problem: Diagnostic) => void,
): { date?: PostDate; updated?: PostDate } {
  const { day } = splitPostName(source.name);
  const read = (key: string, written: string | undefined): PostDate | undefined => {
    if (written === undefined) return undefined;
    if (OFFSET_TO_FILL_IN.test(written)) {
      const message = `"+/-TTTT" stands where an offset should, so the time is read as ${settings.timezone}`;
      report(key, {
        ...warning(yaml.locate([key]), message, "Write one, such as +0100, or remove it."),
        group: "offset",
      });
    }
    const reading = parseDate(written.replace(OFFSET_TO_FILL_IN, ""), settings.timezone, day);
    if ("date" in reading) return toPostDate(reading.date, settings);
    const message = `"${key}" cannot be "${written}"`;
    report(key, error(yaml.locate([key]), message, reading.problem));
    return undefined;
  };
  const named = day && source.kind !== "page" ? `${day.year}-${day.month}-${day.day}` : undefined;
  const isHugo = (matter.dialect ?? dialectOf(settings)) === "hugo";
  const readOther = (key: string): PostDate | undefined => {
    const written = yaml.values[key];
    if (typeof written !== "string" || written === "") return undefined;
    // Outside Hugo, a value that is no date may be there for the blog's layouts.
    const isDate = "date" in parseDate(written, settings.timezone, day);
    return isDate || (isHugo && key === "lastmod") ? read(key, written) : undefined;
  };
  const fallback = source.kind === "draft" ? today(settings.timezone) : undefined;
  return {
    date: read("date", matter.date) ?? read("date", named ?? fallback),
    updated:
      read("updated", matter.updated) ?? readOther("lastmod") ?? readOther("last_modified_at"),
  };
}

function pagePath({ file, name }: Source, { slug }: FrontMatter): string {
  const path = file.startsWith("content/pages/")
    ? recordKey(file).replace(/^pages/, "")
    : `/${name}`;
  if (path === "/404") return "/404.html";
  return `${slug === undefined ? path : path.replace(/[^/]*$/, () => slug)}/`;
}

function authorName(author: FrontMatter["author"]): string | undefined {
  if (Array.isArray(author)) return author.join(", ");
  const name = typeof author === "object" ? (author.display_name ?? author.name) : author;
  return typeof name === "string" ? plainText(name) : undefined;
}
