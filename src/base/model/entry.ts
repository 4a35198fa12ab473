import type { Packages } from "./packages.ts";

export const DIALECTS = ["commonmark", "octopress", "hugo", "hexo"] as const;

export type FullDialect = (typeof DIALECTS)[number];

/** What a dialect is built on. Plugins may switch over these two, so no third is ever added. */
export type Dialect = "commonmark" | "octopress";

export interface HasDialect {
  readonly dialect: Dialect;
  /** Present if it is not the same, as for "hugo". */
  readonly fullDialect?: FullDialect;
}

export function splitDialect(full: FullDialect): HasDialect {
  return full === "commonmark" || full === "octopress"
    ? { dialect: full }
    : { dialect: "commonmark", fullDialect: full };
}

export function dialectOf({ dialect, fullDialect }: HasDialect): FullDialect {
  return fullDialect ?? dialect;
}

/** Whether a dialect is that of another engine, which published what Octoproof would refuse. */
export function isImported(dialect: unknown): boolean {
  return dialect !== "commonmark" && DIALECTS.includes(dialect as FullDialect);
}

/** A date as its author wrote it: the day is never shifted into another time zone. */
export interface PostDate {
  /** Milliseconds since the epoch. */
  readonly instant: number;
  /** ISO 8601 with the author's offset, so it starts with the day as written. */
  readonly iso: string;
  /** For readers, in the blog's language and date format. */
  readonly text: string;
}

/** A category, a tag or a series. */
export interface Term {
  readonly name: string;
  readonly slug: string;
}

/** Why a file is not published. Only a doubtful one is worth a warning. */
export interface Hold {
  readonly kind: "draft" | "unpublished" | "future" | "doubtful" | "litter";
  readonly line: number;
  readonly reason: string;
  readonly remedy: string;
}

/** What a file's name and front matter say about it. */
export interface PageEntry extends HasDialect {
  readonly file: string;
  readonly title: string;
  /** It is that of the heading with which the text opens. */
  readonly isTitleFromHeading?: boolean;
  /** Its own, if it names one. */
  readonly language?: string;
  readonly path: string;
  readonly date?: PostDate;
  readonly updated?: PostDate;
  readonly published: boolean;
  /** Why `published` is false. */
  readonly hold?: Hold;
  /** It says `published: true`, which settles any doubt. */
  readonly isMarkedPublic?: boolean;
  /** It has its address, and nothing leads there. */
  readonly isUnlisted?: boolean;
  readonly categories: readonly Term[];
  readonly tags: readonly Term[];
  readonly series?: Term;
  readonly description?: string;
  readonly author?: string;
  readonly aliases: readonly string[];
  readonly externalUrl?: string;
  readonly comments: boolean;
  readonly discussion?: string;
  readonly toc?: boolean;
  readonly test: boolean;
  readonly packages?: Packages;
  /** The servers that its tests get. */
  readonly services?: readonly string[];
  /** Its HTML, CSS and scripts run in one page. */
  readonly browser?: boolean;
  /** Each of these overrides the setting of its name. */
  readonly exact?: boolean;
  readonly math?: boolean;
  readonly diagrams?: boolean;
  readonly playground?: boolean;
  /** Front matter keys that mean nothing to the engine, for layouts and plugins. */
  readonly data: Readonly<Record<string, unknown>>;
}

export interface PostEntry extends PageEntry {
  readonly date: PostDate;
}

/** A Markdown or HTML file that becomes a post or a page. */
export interface Source {
  readonly file: string;
  readonly kind: "post" | "draft" | "page";
  /** The file's name without folders or extension; for a folder's `index.md`, the folder's. */
  readonly name: string;
}

/** Names a post or page in `published.json`, whatever its extension, and as a file or a folder. */
export function recordKey(file: string): string {
  return file.replace(/^content\//, "").replace(/(\/index)?\.[^./]+$/i, "");
}
