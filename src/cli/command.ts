export interface Flag {
  readonly help: string;
  /** The name of its value, for a flag that takes one. */
  readonly value?: string;
}

export interface Invocation {
  /** The blog's folder: the nearest at or above `cwd`, or else `cwd`. */
  readonly root: string;
  /** Where the command was typed, from which the paths in it count. */
  readonly cwd: string;
  readonly operands: readonly string[];
  has(flag: string): boolean;
  value(flag: string): string | undefined;
}

export interface Command {
  readonly summary: string;
  /** As in a usage line: "SOURCE DIR", "[DIR]" or "[FILE...]". */
  readonly operands: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly example: string;
  /** Imported only when it runs, so that each command starts quickly. */
  load(): Promise<{ run(invocation: Invocation): Promise<number> }>;
}

/** The command line is wrong, as opposed to the blog. The exit status is 2. */
export class UsageError extends Error {}
