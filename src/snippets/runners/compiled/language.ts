// What the session needs to know of a compiled language.
import type { Example, Item, Outliner } from "../../../base/languages/outline/item.ts";
import type { Parse } from "../../../base/languages/syntax/parser.ts";
import type { Node } from "../../../base/languages/syntax/tree.ts";
import type { Lacking } from "../../../base/model/outcome.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import type { Wrapping } from "../common/insertions.ts";

/** A variable's declaration, in two. */
export interface LateValue {
  readonly declaration: string;
  readonly assignment: string;
}

/** Added to a site's id for the value of its subject. Drivers count visits without it. */
export const SUBJECT: number = 2 ** 29;

export interface Watch {
  readonly id: number;
  readonly statement: Node;
  readonly limit: number;
  readonly wantsValue: boolean;
  /** A variable to show after the statement, too. */
  readonly subject?: string;
  /** It stands at the top of a fragment. */
  readonly isOuter: boolean;
}

/** The text that goes around the statements of fragments. */
export interface Frame {
  readonly main: readonly [string, string];
  readonly scope: readonly [string, string];
  /** A scope that survives a crash. */
  readonly guard: readonly [string, string];
  /** Waits until the next block is asked for. */
  readonly wait: string;
  /** Reports that a block has ended. */
  done(step: number): string;
}

export interface Problem {
  readonly text: string;
  readonly lacks?: Lacking;
  /** Where in the compiled file it may have happened, the likeliest first. */
  readonly lines: readonly number[];
}

export interface Crash extends Problem {
  /** Where the language's report of it starts in the output. */
  readonly start: number;
}

export interface Job {
  readonly source: string;
  readonly binary: string;
  readonly isForTests?: boolean;
  /** Whether the source calls on the functions in `drivers/`. */
  readonly needsSupport?: boolean;
  readonly edition?: string;
}

export interface Tests {
  /** The `main` that runs them. The marks around an example have the id that `exampleId` gives. */
  main(tests: readonly Item[], examples: readonly Example[]): string;
  argumentsFor(snippet: Snippet): readonly string[];
  failureIn(output: string): Problem | undefined;
}

export interface Language extends Outliner {
  readonly parse: Parse;
  readonly printCall: RegExp;
  /** A comment that states a result as firmly as `=>` does. */
  readonly firmLead?: RegExp;
  /** What opens a file that has no head of its own. */
  readonly head?: string;
  readonly tests?: Tests;
  examplesIn?(items: readonly Item[], code: string): Example[];
  /** Takes out of its tools' reports what differs from a reader's. */
  comparable?(text: string): string;
  /** The code as the compiler is to see it. Nothing in it moves. */
  reveal?(code: string): string;
  /** `undefined` if the two cannot be parted. */
  lateValue?(variable: Item): LateValue | undefined;
  /** What ends the effect of a positional part's name. */
  forget?(name: string): string;
  /** None if the statement cannot be watched. */
  watch(watch: Watch): Wrapping[];
  /** Imports from the standard library that a fragment may leave out, by the name that needs each. */
  usualImports?(nodes: readonly Node[]): { name: string; text: string }[];
  /** An import in a form that may go unused, if these nodes do not use it. */
  excuseImport?(item: Item, nodes: readonly Node[]): string | undefined;
  /** What a fragment's statement needs in and after it, to stand in the frame. */
  fit?(statement: Item): Wrapping[];
  frame(statements: readonly Node[]): Frame;
  /** No problem means that the binary is there. */
  compile(job: Job): Promise<Problem[]>;
  /** Whether the grammar alone is enough to pass code under `test:syntax`. */
  accepts?(code: string): boolean;
  /** Takes the place of `compile` under `test:syntax`. */
  parseOnly?(job: Job): Promise<Problem[]>;
  /** Makes a file of a fragment for that, and adds no line before it. By default it is laid out. */
  asFile?(code: string): string;
  crashIn(output: string): Crash | undefined;
}

/** Far above the id of any site. */
export function exampleId({ line }: Example): number {
  return 1_000_000_000 + line;
}

export function numbersIn(text: string, pattern: RegExp): number[] {
  return [...text.matchAll(pattern)].map(([, digits]) => Number(digits));
}

/** A compiler that has failed has a problem, even if its report could not be read. */
export function orWholeReport(problems: Problem[], report: string): Problem[] {
  return problems.length > 0 ? problems : [{ text: `compile error: ${report.trim()}`, lines: [] }];
}
