// What a block did, as its runner reports it.

/**
 * What a block would need to get past an error. A `module` is a package or a saved file, a `page`
 * is a browser's, and a `free name` is one that no earlier block has taken.
 */
export interface Lacking {
  readonly kind:
    | "name"
    | "module"
    | "file"
    | "table"
    | "page"
    | "element"
    | "server"
    | "input"
    | "time"
    | "free name";
  readonly name?: string;
}

/** An error that the snippet itself raised. */
export interface SnippetError {
  /** Its type and message, which `throws:` looks in. */
  readonly text: string;
  /** The name of its class, where the language has classes. */
  readonly type?: string;
  /** The code used a name that nothing defines, as it does after a slip of the keys. */
  readonly isUnknownName?: boolean;
  readonly lacks?: Lacking;
  /** What its own command printed, in a transcript. */
  readonly printed?: string;
  /** For a program that can only explain itself in its output, which `throws:` then looks in too. */
  readonly isExplainedByOutput?: boolean;
  /** The code did not get as far as running, so `throws:` has to name this very error. */
  readonly isCompileError?: boolean;
  /** Counted from 1 at the block's first line. */
  readonly line?: number;
  /** The code of another block, if `line` is one of that. */
  readonly within?: string;
  readonly remedy?: string;
}

/** A result that the post states, and what really happened. */
export interface Claim {
  /** Counted from 1 at the block's first line. */
  readonly line: number;
  readonly expected: string;
  /** `undefined` if the claim was never reached. */
  readonly actual: string | undefined;
  readonly holds: boolean;
  /** The lines that would make it true, for `--update`. Absent when the actual result is a crash. */
  readonly correction?: Correction;
  /** What it costs if it does not hold. By default the block fails; a note is only a warning. */
  readonly weight?: "doubt" | "note";
  /** Why it does not hold, where "expected" and "actual" would not say. */
  readonly reason?: { readonly message: string; readonly remedy: string };
  /** The lines whose comments state it. The page styles them as results if it holds. */
  readonly commentLines?: readonly number[];
  /** The parts of those lines that were compared, if not all of each comment was. */
  readonly spans?: readonly Span[];
  /** It neither holds nor is plainly wrong. It costs nothing, and is not counted. */
  readonly isUnconfirmed?: boolean;
  /** What its statement left in a variable that it changed. */
  readonly changed?: string;
  /**
   * What makes it wrong: a comment of the result's kind, a `=>` before one, a `=>` alone, the
   * lines under a `=>` whose own line holds, or a database's output in a comment.
   */
  readonly cause?: "comment" | "arrow" | "arrow alone" | "lines under an arrow" | "pasted output";
}

/** A stretch of a line. Both ends count back from the line's end, since a prompt may stand before it. */
export type Span = readonly [line: number, from: number, to: number];

/** What the page shows at the end of a line: a type that it asks for, or an error that it states. */
export interface Remark {
  readonly line: number;
  readonly text: string;
  readonly isError?: boolean;
}

/** A page that readers are shown. Its first three are the names of files. */
export interface Demo {
  readonly page: string;
  readonly bundle?: string;
  readonly picture: string;
  readonly width: number;
  readonly height: number;
  /** The first of its words. */
  readonly text: string;
}

/** Something that a block shows beside its output, such as a value or a plot. */
export interface Display {
  /** By media type, as Jupyter has them: text, or else base64. */
  readonly forms: Readonly<Record<string, string>>;
  readonly alt?: string;
  /** Of a picture, in CSS pixels. */
  readonly width?: number;
  /** Its shades stand for numbers, as in a heat map. */
  readonly isShaded?: boolean;
}

export interface Correction {
  readonly line: number;
  readonly remove: number;
  readonly insert: readonly string[];
}

/** A block that ran to its end, or to an error of its own. */
export interface Outcome {
  readonly error?: SnippetError;
  readonly claims?: readonly Claim[];
  /** What it printed, if the runner has taken that from the workspace. */
  readonly output?: string;
  /** That output, with its displays in their places. */
  readonly shown?: readonly (string | Display)[];
  /** Whether these lines state that output in another form, as a table with other borders does. */
  isStatedBy?(lines: readonly string[]): boolean;
  /** What its tests and exit handlers printed after that. An output fence may leave it out. */
  readonly epilogue?: string;
  /** Errors that did not stop it, such as a failing test. Each is a doubt, or meets `throws:`. */
  readonly flaws?: readonly SnippetError[];
  /** What was not checked, for a warning. */
  readonly notes?: readonly SnippetError[];
  readonly hasCheckedTypes?: boolean;
  /** What its mark is to name, if not its interpreter. */
  readonly runtime?: string;
  readonly remarks?: readonly Remark[];
  /** What `--update` writes where the block only asks for a result. */
  readonly fillings?: readonly Correction[];
  readonly demo?: Demo;
  /** Those of its demo, by name, in base64. */
  readonly files?: Readonly<Record<string, string>>;
  /** If it only defines functions or classes, an id for each function that no other in the session has. */
  readonly defines?: readonly string[];
  /** The line of each of those functions. */
  readonly functionLines?: readonly number[];
  /** Those ids, of any block, whose functions were called. Absent if calls were not watched. */
  readonly called?: readonly string[];
  /** It watched more than its `=>` comments, which may have changed what it did. */
  readonly hasTentativeWatches?: boolean;
  /** The interpreter has exited, so the next block needs a new one. */
  readonly hasEnded?: boolean;
  /** The absolute paths of files that it loaded. A change to one runs the post again. */
  readonly loaded?: readonly string[];
  /** Its error is only that an earlier block, which declares what it uses, did not compile. */
  readonly followsFailure?: boolean;
  /** What this machine lacks to judge it. It is then skipped. */
  readonly missing?: string;
}
