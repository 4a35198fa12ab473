import type { Passage } from "./diagnostic.ts";
import type { Packages } from "./packages.ts";
import type { ReleasedSnippet } from "./released.ts";
import type { Database } from "./services.ts";
import type { Exchange } from "./shown.ts";

/** A code block that takes part in a post's test. */
export interface Snippet extends ReleasedSnippet {
  /** Its position among all the code blocks of the post. */
  readonly index: number;
  readonly language: string;
  readonly code: Passage;
  /** What to do with it, apart from saving it as `file`. */
  readonly mode: "run" | "syntax" | "none";
  /** Its mode is "run", so that it has its session's names, but only its types are checked. */
  readonly isTypesOnly?: boolean;
  /** It runs in its post's page. */
  readonly inBrowser?: boolean;
  /** Readers are shown that page as it is after this block. */
  readonly demo?: { readonly alt?: string };
  /** Readers are shown what it prints and displays, and the value of its last expression. */
  readonly show?: boolean;
  /** Of the whole post. Only its first snippet has it. */
  readonly exchange?: Exchange;
  readonly file?: string;
  /** It is a diff. Unless it has a problem, its `code` is the whole file after the change. */
  readonly patch?: Patch;
  readonly session: string;
  readonly throws?: string;
  readonly needs: readonly string[];
  /** Those that its post lists in its front matter. */
  readonly packages?: Packages;
  readonly timeoutMs: number;
  /** The edition of its language that the fence names. */
  readonly edition?: string;
  /** The servers that its post asks for. */
  readonly services?: readonly string[];
  /** The one whose client runs it, if any. */
  readonly database?: Database;
  /** The `output` fence that belongs to it. */
  readonly output?: Passage;
  /** A doubt about it is a failure. */
  readonly exact?: boolean;
  /** Watch only its `=>` comments, since watching more may be what made the post fail. */
  readonly isFirmOnly?: boolean;
  /** Watch every comment after a statement, for `test --explain`. */
  readonly isExplained?: boolean;
  /** Files that its code may mean, and that earlier blocks have only as their titles. */
  readonly unsavedTitles?: readonly string[];
}

export interface Patch {
  readonly name: string;
  /** The text that it was applied to. */
  readonly before?: string;
  readonly problem?: { readonly line: number; readonly message: string; readonly remedy: string };
}
