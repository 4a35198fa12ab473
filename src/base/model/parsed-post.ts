import type { Token } from "markdown-it";
import type { Diagnostic, Location, Passage, Report } from "./diagnostic.ts";
import type { PageEntry } from "./entry.ts";
import type { Settings } from "./settings.ts";

/** A post being parsed. Its result is cached, so everything else that it reads goes through here. */
export interface PostContext {
  readonly entry: PageEntry;
  readonly settings: Settings;
  readonly report: Report;
  /** A text file of the blog, or `undefined` if there is none. Files outside it are refused. */
  read(file: string, at: Location): Passage | undefined;
  /** The path of the post or page with this file name, without its extension. */
  findPath(name: string, at?: Location): string | undefined;
  /** The published posts, newest first. A post that asks for them is redone when they change. */
  listPosts(): readonly PageEntry[];
}

/** A post between parse and render. What a plugin does to it is cached with it. */
export interface ParsedPost extends PostContext {
  /** The blog's folder, for finding its packages. Read its files with `read` or `readBytes`. */
  readonly root: string;
  /** Its code blocks: fences, indented code, and those that tags have made. */
  readonly blocks: readonly Block[];
  /** Its pictures, whether they were written in Markdown, in HTML or by a tag. */
  readonly pictures: readonly Picture[];
  /** A link to the picture that its `image` names, unless that is private. */
  readonly image?: string;
  /** markdown-it's tokens, for whatever is neither. */
  readonly tokens: readonly Token[];
  /** A file of the blog, or `undefined` if it is absent or private. The post is redone when its bytes change. */
  readBytes(file: string): Uint8Array | undefined;
  /**
   * What `make` gives, from the cache if it has been made from the same `inputs` before, for any
   * post. An input is JSON, bytes, a block or a picture; the last two stand for their content, and
   * give a failure its line. A failure is never stored.
   */
  cached<Result>(
    inputs: readonly unknown[],
    make: () => Result | Promise<Result>,
    options?: CacheOptions,
  ): Promise<Result>;
  /** Adds a file to the site, for as long as the post is published. It gives the file's path. */
  emit(name: string, contents: string | Uint8Array): string;
  /** Names the picture that link previews show if the post has none of its own. */
  offerImage(path: string): void;
  /** Whether this is for `serve`. A post that is told so is redone by the next build. */
  isPreview(): boolean;
}

export interface CacheOptions {
  /** For thousands of quick results in JSON. They are kept with their post, and not in a file each. */
  readonly isSmall?: boolean;
}

/** HTML, which is not escaped. Feed readers drop styles and scripts, so they may need their own. */
export type Replacement =
  | string
  /** Lists show `page`, unless there is an `excerpt`. */
  | { readonly page: string; readonly feed: string; readonly excerpt?: string };

interface Replaceable {
  readonly at: Location;
  /** Whether an earlier plugin has replaced it. The last replacement counts. */
  readonly isReplaced: boolean;
  replace(html: Replacement): void;
}

export type Figure = "math" | "graphviz" | "mermaid";

export interface Block extends Replaceable {
  /** In lower case; empty if it names none. */
  readonly language: string;
  readonly title?: string;
  /** The whole first line of its fence, without the backticks. */
  readonly info: string;
  readonly code: string;
  /** Its `alt:` option. */
  readonly alt?: string;
  /** What it is to be shown as, if the settings and its options say that this is not code. */
  readonly figure?: Figure;
  /** Whether a runner can test its language. */
  readonly hasRunner: boolean;
  /** Gives the lines for its usual figure, unless an earlier plugin has. */
  colour(listing: Listing): void;
  readonly isColoured: boolean;
}

export interface Listing {
  /** They may come later, so that the rest of the post can be rendered meanwhile. */
  readonly lines: Promise<readonly Line[]>;
  readonly isTranscript?: boolean;
  /** Reported if the listing is shown. A Markdown rule may yet show something else. */
  readonly problem?: Diagnostic;
}

export interface Line {
  readonly html: string;
  readonly role?: "printed" | "added" | "removed";
}

export interface Picture extends Replaceable {
  /** Those of its `<img>`, as they are written: `src`, `alt` and any others. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Its file, for `readBytes`, if the blog has it and may publish it. */
  readonly file?: string;
  /** The blog has its file, and keeps that private. */
  readonly isHeld?: boolean;
  /** Those of `a`, `button`, `picture` and `summary` that it stands in. */
  readonly enclosing?: readonly string[];
}
