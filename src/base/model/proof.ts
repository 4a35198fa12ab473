import type { Demo, Remark, Span } from "./outcome.ts";
import type { Files, Stored } from "./shown.ts";

/** What is known to be true of a block. A frozen proof may lack the counts and the spans. */
export interface Known {
  readonly runtime: string;
  /** Those that it imports, and the servers that it could reach, with their versions: "react 19.3". */
  readonly packages?: readonly string[];
  /** Something other than its types is in doubt, so no more is known than that it ran. */
  readonly isDoubted: boolean;
  readonly hasCheckedResults: boolean;
  readonly hasCheckedTypes: boolean;
  /** The lines, from 1, whose comments state a result that held. */
  readonly resultLines: readonly number[];
  /** How many results were compared, and held. */
  readonly resultCount?: number;
  /** The parts of those lines that were compared. */
  readonly resultSpans?: readonly Span[];
  /** How many functions it has, if it only defines. */
  readonly functionCount?: number;
  /** How many of those the post calls, if calls were watched. */
  readonly calledCount?: number;
  readonly remarks?: readonly Remark[];
  readonly demo?: Demo;
  /** With `show:output`, a listing of parts. */
  readonly shown?: Stored;
  /** For the last block that ran, a listing of the files that the post wrote and links to. */
  readonly written?: Stored;
  /** The day of the test, for a post that has been frozen since. */
  readonly frozenOn?: string;
}

/** What a block that passed was checked with. */
export interface Proof extends Known {
  readonly mode: "run" | "syntax" | "types";
  /** The text alternative of its demo, if the post gives one. */
  readonly alt?: string;
  /** All that it names, but for one of its demo that an earlier block has. */
  readonly files?: Files;
  /** The error that it was expected to raise, and did. */
  readonly throws?: string;
}

/** By the block's index. */
export type Proofs = Readonly<Record<number, Proof>>;
