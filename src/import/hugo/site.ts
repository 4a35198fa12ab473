import { normalisePath } from "../../model/address.ts";
import { isDocument } from "../../read/file-names.ts";
import { markOf } from "../../read/front-matter/marks.ts";
import { OldFolder, textAt, type Values, valueAt } from "../old-folder.ts";
import { type Addressed, addressOf, type Kind } from "./addresses.ts";
import { readConfig } from "./config.ts";
import { type Content, type HugoPage, readContent } from "./content.ts";
import { type Language, languagesOf } from "./languages.ts";

export function sectionOf({ stem, kind }: HugoPage): string {
  return kind === "list" || stem.includes("/") ? (stem.split("/")[0] ?? "") : "";
}

export function buildOption({ matter }: HugoPage, name: string): string {
  return String(valueAt(matter.build ?? matter._build, name)).replace(
    /^false$/,
    name === "list" ? "never" : "$&",
  );
}

/** What has a date and lies in a section is a post. A draft there will be one. */
export function isPost(page: HugoPage): boolean {
  const section = sectionOf(page);
  const isPage =
    page.kind === "list" ||
    section === "" ||
    buildOption(page, "list") === "never" ||
    /^pages?$/i.test(textAt(page.matter, "type") ?? section);
  return !isPage && (page.date !== undefined || isDraft(page));
}

export function isDraft({ matter, language }: HugoPage): boolean {
  return (
    language.isDisabled ||
    ["draft", "published"].some((key) =>
      /^(draft|unpublished)$/.test(markOf(key, matter[key]) ?? ""),
    )
  );
}

/** A Hugo folder. */
export class HugoSite extends OldFolder {
  readonly config: Values;
  readonly languages: readonly [Language, ...Language[]];
  readonly content: Content;
  /** The one section that has all the posts, whose name they can then do without. */
  readonly #onlySection: string | undefined;
  readonly #lists: ReadonlySet<string>;

  constructor(root: string) {
    super(root);
    this.languages = languagesOf(readConfig(this));
    this.config = this.languages[0].config;
    this.content = readContent(this, this.languages);
    const { pages } = this.content;
    const sections = new Set(pages.filter(isPost).map(sectionOf));
    this.#onlySection = sections.size === 1 ? [...sections][0] : undefined;
    this.#lists = new Set(pages.flatMap(({ kind, stem }) => (kind === "list" ? stem : [])));
  }

  /** Those that Hugo published in a language. */
  pagesIn(language: Language): HugoPage[] {
    return this.content.pages.filter(
      (page) => page.language === language && !isDraft(page) && isDocument(page.file),
    );
  }

  addressOf(page: Addressed, kind: Kind): string {
    return addressOf(page, kind, this.#lists) ?? normalisePath(page.language.prefix) ?? "/";
  }

  /** Where the posts of a place in the content folder go, from `content/`. */
  postPlace(place: string, { isDefault, key }: Language): string {
    const [section, ...rest] = place.split("/");
    return [
      "posts",
      ...(isDefault ? [] : [key]),
      ...(section === this.#onlySection ? [] : [section]),
      ...rest,
    ].join("/");
  }

  /** The condition that keeps a list or a feed to one language, if there are several. */
  only({ tag }: Language): string | undefined {
    return this.languages.length > 1 ? tag : undefined;
  }
}
