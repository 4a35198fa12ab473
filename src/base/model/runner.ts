import type { Passage } from "./diagnostic.ts";
import type { Packages } from "./packages.ts";
import type { ReleasedRunner, ReleasedSnippet } from "./released.ts";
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
}

export interface Correction {
  readonly line: number;
  readonly remove: number;
  readonly insert: readonly string[];
}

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
