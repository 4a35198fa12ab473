// What a language is given, and what it has to offer.
import type { Outcome, SnippetError } from "./outcome.ts";
import type { ReleasedRunner } from "./released.ts";
import type { Snippet } from "./snippet.ts";

/** Ends a block without a verdict of its own, so `throws:` cannot make it a pass. */
export class Interruption extends Error {
  readonly remedy: string;
  readonly line: number | undefined;

  constructor(message: string, remedy: string, line?: number) {
    super(message);
    this.remedy = remedy;
    this.line = line;
  }
}

/** The interpreter ended while it had a request. */
export class Exit extends Interruption {
  readonly status: number;
  /** What its driver had sent until then. */
  readonly events: readonly DriverEvent[];

  constructor(status: number, events: readonly DriverEvent[]) {
    super(
      `The interpreter exited with status ${status} before the block finished`,
      "Correct the code. To show a failing exit, run it from a console block.",
    );
    this.status = status;
    this.events = events;
  }
}

export interface Interpreter {
  /** The program and its first arguments. */
  readonly command: readonly string[];
  /** What readers see: "Node 20.20". */
  readonly label: string;
  /** Changes whenever results might. */
  readonly fingerprint: string;
  /** For a file with no blog around it: where to look for a relative import that the post has not saved. */
  readonly lookIn?: readonly string[];
  /** Other programs that it starts, and folders that it reads. A sandbox has to hold them. */
  readonly programs?: readonly string[];
  readonly readable?: readonly string[];
}

/** A message from a driver: one line of JSON. */
export type DriverEvent = Readonly<Record<string, unknown>>;

/** A running interpreter that holds state, and talks over two named pipes. */
export interface Driver {
  /**
   * Sends a line and collects events up to the one that has `done`, which comes last.
   * It rejects if the process ends first, runs out of time or prints too much.
   */
  request(line: string): Promise<readonly DriverEvent[]>;
}

export interface ToolOptions {
  readonly variables?: Readonly<Record<string, string>>;
  /** The variable by which the tool is told of a folder that is kept from post to post. */
  readonly cacheVariable?: string;
  /** It is ended after this long. */
  readonly timeoutMs?: number;
}

export interface ToolResult {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** The isolated place where one session runs. */
export interface Workspace {
  readonly interpreter: Interpreter;
  /** The post's scratch folder, in which programs start. */
  readonly folder: string;
  /** For what a tool makes, such as a binary. */
  readonly temporary: string;
  /** The blog's folder. */
  readonly root: string;
  /** All the blocks of this session, in order. */
  readonly snippets: readonly Snippet[];
  /** The blocks of the post that are saved, whatever their session. */
  readonly saved?: readonly Snippet[];
  /** Whether its programs run in a sandbox. */
  readonly isConfined?: boolean;
  /** Writes a file that the snippets do not see, and returns its path. */
  stash(name: string, contents: string): string;
  /** Writes a file into the scratch folder. In a sandbox, no link that a snippet left leads it out. */
  save(name: string, contents: string): Promise<void>;
  /** Runs a tool such as a compiler, whose output is no part of any block's. */
  capture(command: readonly string[], options?: ToolOptions): Promise<ToolResult>;
  /** Starts a driver. `command` gets the paths of the request pipe and the event pipe. */
  startDriver(command: (requests: string, events: string) => readonly string[]): Driver;
  /** Runs a program to its end and gives its exit status. */
  execute(command: readonly string[]): Promise<number>;
  /** Standard output and standard error, in order, since the last call. */
  takeOutput(): string;
  /** The same, with the marks by which the built-in drivers tell one statement's from another's. */
  takeMarkedOutput(): string;
  /** Waits until background programs have nothing left to do for now. */
  settle(): Promise<void>;
}

/** The blocks of one language that share state. */
export interface Session {
  /** Whether the block needs a new interpreter, as when a file that this one holds has changed. */
  isStale?(snippet: Snippet): boolean;
  /** Work before `run` that does not count against the block's time limit. */
  prepare?(snippet: Snippet): Promise<void>;
  run?(snippet: Snippet): Promise<Outcome>;
  /** Whether the running block waits for another session, as for a lock. The post then goes on. */
  isWaiting?(): Promise<boolean>;
  /** Parses the block and runs nothing of it. */
  checkSyntax?(snippet: Snippet): Promise<SnippetError | undefined>;
  /** Takes out of printed or stated text what differs from run to run, such as an address. */
  comparable?(text: string): string;
  /** Lets go of what it has outside its workspace. */
  close?(): void;
}

export interface Runner extends ReleasedRunner {
  /** Its key under `runners:` in the settings. */
  readonly name: string;
  /** What the mark on a tested block calls it. */
  readonly title: string;
  /** In place of `title`, from what `versionArguments` printed. */
  titleIn?(version: string): string;
  /** The fence languages that it takes, in lower case. */
  readonly languages: readonly string[];
  readonly modes: readonly ("run" | "syntax")[];
  /** It is one of Octoproof's own. */
  readonly isBuiltIn?: boolean;
  /** Whether it checks `=>` comments. */
  readonly checksValues?: boolean;
  /** The fence languages whose sessions take a block with `isTypesOnly`. */
  readonly typedLanguages?: readonly string[];
  /** The commands to look for, best first. None for a runner that needs no program. */
  readonly commands: readonly (readonly string[])[];
  /** Arguments that print the version, then optionally the real program's path on its own line. */
  readonly versionArguments?: readonly string[];
  /** Adds to its interpreter from what those printed. */
  refine?(interpreter: Interpreter, answer: string): Interpreter;
  /** What to install if it has no interpreter. By default, its command. */
  readonly requirement?: string;
  /** Arguments that print the folder whose `bin/` holds the real program. */
  readonly homeArguments?: readonly string[];
  /** Arguments that exit with 0 if a library is there, for `needs:NAME:LIBRARY`. */
  libraryArguments?(library: string): readonly string[];
  /** Another way in which a reader might run a session's blocks. It counts if it gets further. */
  secondReading?(
    snippets: readonly Snippet[],
    error: string,
    errorType?: string,
  ): readonly Snippet[] | undefined;
  /** Time spent here does not count against a block's limit. */
  open(workspace: Workspace): Session | Promise<Session>;
}
