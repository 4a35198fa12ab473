// What the build, the page and the worker tell each other.
import type { Snippet } from "../../base/model/snippet.ts";

/** Also the names of their runners, and of their workers' scripts. */
export const RUNTIMES = ["javascript", "python", "sql", "postgres"] as const;

export type RuntimeName = (typeof RUNTIMES)[number];

/** The blocks of one session that can run in a browser, with the files that they use, in order. */
export interface Program {
  readonly runtime: RuntimeName;
  readonly blocks: readonly Snippet[];
  /** The indexes of the blocks that a reader may run. */
  readonly runnable: readonly number[];
}

export interface RuntimeFile {
  /** From the playground's folder. */
  readonly path: string;
  readonly bytes: number;
}

/** What a post's buttons load. */
export interface PostData {
  readonly programs: readonly Program[];
  /** For each session that has a demo, its blocks and the saved files. */
  readonly pages: readonly (readonly Snippet[])[];
  /** By the name under which a worker asks for each. */
  readonly files: Readonly<Partial<Record<RuntimeName, Readonly<Record<string, RuntimeFile>>>>>;
  readonly words: Readonly<Record<string, string>>;
}

/** A worker is first given its runtime, and then runs once. */
export type Request =
  /** A module is given by its address, and anything else by its bytes. */
  | { readonly files: Readonly<Record<string, string | Blob>> }
  | { readonly blocks: readonly Snippet[]; readonly last: number };

/** A stated result, and what it now is. */
export interface LiveResult {
  readonly line: number;
  readonly holds: boolean;
  /** Absent if it was never reached. */
  readonly actual?: string;
}

export interface Ending {
  readonly index: number;
  readonly output: string;
  /** Without what differs on every run, and without the report of its tests. */
  readonly plainOutput: string;
  /** With `show:output`, the value of its last expression as text, and its pictures as `data:` addresses. */
  readonly value: string;
  readonly pictures: readonly string[];
  /** Its `output` fence no longer holds. */
  readonly hasOtherOutput: boolean;
  readonly results: readonly LiveResult[];
  /** The error that stopped it, then those that did not. */
  readonly errors: readonly {
    readonly text: string;
    readonly line?: number;
    readonly type?: string;
  }[];
  /** It stopped with an error that it does not state. */
  readonly hasCrashed: boolean;
  /** The first way in which it differs from what the post states. */
  readonly difference?: string;
  readonly statesResults: boolean;
}

export type Message =
  /** Files that spare the next worker some of its start. */
  | { readonly made: Readonly<Record<string, Blob>> }
  | { readonly isReady: true }
  | { readonly started: number }
  | { readonly printed: string }
  | { readonly ended: Ending }
  | { readonly isOverflowing: true }
  | { readonly failure: string }
  | { readonly isDone: true };

/** In characters, for one block. */
export const MOST_OUTPUT = 100_000;
