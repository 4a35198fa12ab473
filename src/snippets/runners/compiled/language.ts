// What the session needs to know of a compiled language.
import type { Workspace } from "../../../model/runner.ts";
import type { Wrapping } from "../common/insertions.ts";
import type { Grammar, Statement } from "./tokens.ts";

/** One of the things that stand at the top of a block. */
export interface Meaning extends Statement {
  /** A `head` opens the file. A `variable` is local, unless a function uses it. */
  readonly kind: "head" | "import" | "declaration" | "variable" | "statement" | "main" | "test";
  /** What it declares. */
  readonly names?: readonly string[];
  /** A later part with one of these keys takes its place. By default they are its names. */
  readonly keys?: readonly string[];
  /** More keys whose earlier parts it takes the place of. */
  readonly displaces?: readonly string[];
  /** The types that it adds to, as a method does. */
  readonly owners?: readonly string[];
  /** It changes what earlier statements would do, although they do not name it. */
  readonly actsUnasked?: boolean;
  /** It holds from where it stands, as a macro does, so it stands among the statements too. */
  readonly isPositional?: boolean;
  /** Its code, where that is not as it was written. */
  readonly text?: string;
}

/** A variable's declaration, in two. */
export interface LateValue {
  readonly declaration: string;
  readonly assignment: string;
}

/** Added to a site's id for the value of its subject. Drivers count visits without it. */
export const SUBJECT: number = 2 ** 29;

/** What a watch is told of its statement. */
export interface Watch extends Statement {
  readonly id: number;
  readonly limit: number;
  readonly wantsValue: boolean;
  /** A variable to show after the statement, too. */
  readonly subject?: string;
  /** It stands at the top of a fragment. */
  readonly isOuter: boolean;
  readonly code: string;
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

/** Its lines are those of the file that was compiled. */
export interface Problem {
  readonly text: string;
  /** Where it may have happened, the likeliest first. */
  readonly lines: readonly number[];
}

export interface Crash extends Problem {
  /** Where the language's report of it starts in the output. */
  readonly start: number;
}

export interface Job {
  readonly source: string;
  readonly binary: string;
  readonly isForTests: boolean;
  /** Whether the source calls on the functions in `drivers/`. */
  readonly needsSupport: boolean;
}

/** A function whose last comment states all that it prints. */
export interface Example {
  readonly name: string;
  /** Of that comment, in the block. */
  readonly line: number;
  readonly output: readonly string[];
  readonly isUnordered: boolean;
}

export interface Tests {
  /** The `main` that runs them. The marks around an example have the id that `exampleId` gives. */
  main(tests: readonly Meaning[], examples: readonly Example[]): string;
  readonly arguments: readonly string[];
  failureIn(output: string): Problem | undefined;
  exampleIn?(test: Meaning, code: string): Example | undefined;
}

export interface Language extends Grammar {
  readonly printCall: RegExp;
  /** A comment that states a result as firmly as `=>` does. */
  readonly firmLead?: RegExp;
  /** What opens a file that has no head of its own. */
  readonly head?: string;
  readonly tests?: Tests;
  /** The code as the compiler is to see it. Nothing in it moves. */
  reveal?(code: string): string;
  meaningsOf(statements: readonly Statement[]): Meaning[];
  /** The names that a function declares for itself. */
  localsOf?(words: string): string[];
  /** `undefined` if the two cannot be parted. */
  lateValue?(variable: Meaning, code: string): LateValue | undefined;
  /** What ends the effect of a positional part's name. */
  forget?(name: string): string;
  /** None if the statement cannot be watched. */
  watch(watch: Watch): Wrapping[];
  /** Imports from the standard library that a fragment may leave out, by the name that needs each. */
  usualImports?(words: string): { name: string; text: string }[];
  /** An import in a form that may go unused, if these words do not use it. */
  excuseImport?(text: string, name: string, words: string): string;
  /** What follows a fragment's statement. */
  after(statement: Meaning): string;
  frame(words: string): Frame;
  /** No problem means that the binary is there. */
  compile(job: Job, workspace: Workspace): Promise<Problem[]>;
  /** For a compiler that can parse code without its declarations. */
  readonly syntax?: {
    /** It adds no line before the code. */
    wrap?(code: string): string;
    counts(problem: Problem): boolean;
  };
  crashIn(output: string): Crash | undefined;
}

/** Far above the id of any site. */
export function exampleId({ line }: Example): number {
  return 1_000_000_000 + line;
}

export function around({ tokens }: Statement, before: string, after: string): Wrapping {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0, before, after };
}

/** From one of its tokens to before its semicolon. */
export function aroundValue(
  { tokens }: Statement,
  first: number,
  before: string,
  after: string,
): Wrapping {
  const value = tokens.slice(first, tokens.at(-1)?.text === ";" ? -1 : undefined);
  return around({ tokens: value, words: "" }, before, after);
}

export function numbersIn(text: string, pattern: RegExp): number[] {
  return [...text.matchAll(pattern)].map(([, digits]) => Number(digits));
}

/** Whether it runs in its turn, in `main`. */
export function isStatement({ kind }: Meaning): boolean {
  return kind === "statement" || kind === "variable";
}
