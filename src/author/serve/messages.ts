import { type Diagnostic, isError } from "../../base/model/diagnostic.ts";

/** In the cache, and never `_site`, so that no draft can reach a deploy. */
export const PREVIEW_FOLDER = "preview";

/** `viewed` is the key of a page that a browser has asked for. */
export type BuilderRequest = "build" | "search" | { readonly viewed: string };

export interface Problem extends Diagnostic {
  /** The id of the note that shows it in its block. */
  readonly anchor?: string;
}

export interface PageProblems {
  readonly errors: readonly Problem[];
  /** The errors have kept the page from being made again. */
  readonly isStale?: boolean;
}

export interface PostStatus {
  readonly file: string;
  readonly hasErrors: boolean;
  /** "2 of 3 blocks proven". Absent until its tests have ended. */
  readonly tally?: string;
}

export interface Built {
  readonly type: "built";
  /** Absent if errors stopped the build, and the pages are those of the last good one. */
  readonly written?: {
    readonly base: string;
    readonly hasChanged: boolean;
    /** No file was saved, so only what pages say of tests is new. */
    readonly isForTests: boolean;
  };
  readonly diagnostics: readonly Diagnostic[];
  /** By the page's key. */
  readonly pages: ReadonlyMap<string, PageProblems>;
  /** For any page that `pages` does not have. */
  readonly elsewhere: PageProblems;
  /** Those that have tests or errors. */
  readonly posts: readonly PostStatus[];
}

/** A post's tests have started, and are worth a word. */
export interface Waiting {
  readonly type: "waiting";
  readonly file: string;
}

export type BuilderMessage =
  Built | Waiting | { readonly type: "search"; readonly files: ReadonlyMap<string, Uint8Array> };

/** The same for every address at which a page is served. */
export function pageKey(path: string): string {
  return path.normalize().replace(/(?:\/index)?\.html$|\/$/, "");
}

/** No page could be made, so the errors concern them all. */
export function failedBuild(diagnostics: readonly Diagnostic[]): Built {
  const elsewhere = { errors: diagnostics.filter(isError), isStale: true };
  return { type: "built", diagnostics, pages: new Map(), elsewhere, posts: [] };
}
