// The addresses that Hugo gave its pages.

import path from "node:path";
import { decodePath, folderOf, normalisePath } from "../../model/address.ts";
import { splitPostName } from "../../read/file-names.ts";
import { hugoPath, withoutAccents } from "../../text/slug.ts";
import { textAt, textsOf, type Values, valueAt } from "../old-folder.ts";
import { mapOf } from "./config.ts";
import { foldersAbove, type HugoPage } from "./content.ts";
import type { Language } from "./languages.ts";

export type Addressed = Pick<HugoPage, "stem" | "language" | "matter" | "date">;
export type Kind = "page" | "section" | "taxonomy" | "term";

/** luxon's formats for Hugo's names, and for the parts of Go's reference date. */
const DATE_PLACES: Readonly<Record<string, string>> = {
  year: "yyyy",
  month: "MM",
  monthname: "MMMM",
  day: "dd",
  weekdayname: "EEEE",
  yearday: "o",
  2006: "yyyy",
  "06": "yy",
  "01": "MM",
  1: "M",
  "02": "dd",
  2: "d",
  Jan: "MMM",
  January: "MMMM",
  Mon: "EEE",
  Monday: "EEEE",
  15: "HH",
  "04": "mm",
  "05": "ss",
  200601: "yyyyMM",
  20060102: "yyyyMMdd",
};

export function sanitise(text: string, config: Values): string {
  const clean = hugoPath(config.removepathaccents === true ? withoutAccents(text) : text);
  return config.disablepathtolower === true ? clean : clean.toLowerCase();
}

function slugOf({ stem, matter, language }: Addressed): string | undefined {
  const { day, slug } = splitPostName(path.posix.basename(stem));
  const isFromName =
    day && textsOf(valueAt(language.config, "frontmatter.date")).includes(":filename");
  return textAt(matter, "slug") ?? (isFromName ? slug : undefined);
}

/** `sections` are the folders above the page that Hugo takes for sections. */
function fill(pattern: string, page: Addressed, sections: readonly string[]): string {
  const [slug, name, title] = [
    slugOf(page),
    path.posix.basename(page.stem),
    textAt(page.matter, "title") ?? "",
  ];
  const places: Readonly<Record<string, string | undefined>> = {
    section: sections[0] ?? "",
    sectionslug: sections[0] ?? "",
    title,
    slug: slug ?? title,
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
    weekday: String((page.date?.weekday ?? 1) % 7),
  };
  return pattern.replace(
    /:(\w+)(?:\[(\w*)(:?)(\w*)\])?/g,
    (whole, place: string, from = "", colon?: string, to = "") => {
      const format = DATE_PLACES[place];
      if (format)
        return page.date?.setLocale("en-US").toFormat(format) ?? "1".padStart(format.length, "0");
      if (!/^sections(lugs)?$/.test(place))
        return sanitise(places[place] ?? whole, page.language.config);
      const position = (written: string): number =>
        written === "last" ? sections.length - 1 : Number(written);
      const end = colon === "" ? position(from) + 1 : position(to || String(sections.length));
      return sections.slice(position(from), end).join("/");
    },
  );
}

function patternFor(kind: Kind, section: string, { config }: Language): string | undefined {
  const permalinks = mapOf(config.permalinks);
  const isShared = kind === "page" || kind === "term";
  const found = mapOf(permalinks[kind])[section] ?? (isShared ? permalinks[section] : undefined);
  return typeof found === "string" ? found : undefined;
}

/** Hugo decodes a filled pattern as a query, in which "+" is a space. */
function withoutPluses(filled: string): string {
  return decodePath(filled.replaceAll("+", " "));
}

/** `lists` has the stems of the `_index` files, which make sections of folders below the top. */
export function addressOf(
  page: Addressed,
  kind: Kind,
  lists: ReadonlySet<string>,
): string | undefined {
  const { stem, matter, language } = page;
  const { config, prefix } = language;
  const folders = foldersAbove(kind === "page" || kind === "term" ? stem : `${stem}/`).slice(1);
  const sections = (
    folders.findLast((folder, depth) => depth === 0 || lists.has(folder)) ?? ""
  ).split("/");
  const url = textAt(matter, "url")?.replace(/^https?:\/\/[^/]*/, "");
  if (url) {
    const filled = decodePath(
      url.replace(/(?<!\\):\w+(\[[\w:]*\])?/g, (place) => fill(place, page, sections)),
    );
    return normalisePath(
      `${url.startsWith("/") ? "" : prefix}/${filled}`.replace(/\/index\.html$/, "/"),
    );
  }
  const section = sections[0]?.toLowerCase() ?? "";
  const pattern = patternFor(kind, section || "/", language);
  const slug = kind === "page" ? slugOf(page) : undefined;
  const usual = slug ? path.posix.join(path.posix.dirname(stem), slug) : stem;
  const address = sanitise(pattern ? withoutPluses(fill(pattern, page, sections)) : usual, config);
  const isUgly =
    (config.uglyurls === true || mapOf(config.uglyurls)[section] === true) &&
    (kind === "page" || kind === "term");
  const ending = isUgly ? ".html" : "/";
  return normalisePath(
    `${prefix}/${address.replace(/\/$/, "")}${/\.html$/.test(address) ? "" : ending}`,
  );
}

/** Where a page's aliases were. One with no slash at its start lay beside the page. */
export function aliasesOf(page: Addressed, address: string): string[] {
  const { matter, language } = page;
  const beside = folderOf(address.replace(/\/$/, ""));
  const own = textsOf(matter.aliases)
    .filter((alias) => !/^\w+:/.test(alias))
    .flatMap((alias) =>
      alias.startsWith("/") ? [alias, language.prefix + alias] : path.posix.join(beside, alias),
    )
    .flatMap((alias) => normalisePath(decodePath(alias).replace(/\/index\.html$/, "/")) ?? []);
  const ugly = language.config.uglyurls
    ? own.map((alias) => alias.replace(/(?<=.)\/$/, ".html"))
    : [];
  return [...own, ...ugly, ...withAllHyphens(page, address)];
}

/** Newer versions keep a hyphen for each space of a file's name, so "a - b" is "a---b". */
function withAllHyphens({ stem, language: { config } }: Addressed, address: string): string[] {
  const name = path.posix.basename(stem);
  const [older, newer] = [name, name.replaceAll(" ", "-")].map((each) => sanitise(each, config));
  const other = address.replace(`/${older}`, () => `/${newer}`);
  return other === address ? [] : [other];
}
