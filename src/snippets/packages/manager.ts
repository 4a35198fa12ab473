// What a package manager has to say for `install` to drive it, and for a post to use what it fetched.
import type { Passage } from "../../base/model/diagnostic.ts";
import type { EcosystemName } from "../../base/model/packages.ts";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { Furnishing, Rooms } from "../process/scratch.ts";

/** The text of files, by their names. */
export type Files = Readonly<Record<string, string>>;

/** A package that a post names. */
export interface Requirement {
  readonly name: string;
  /** Its versions or its source, in the tool's own notation. */
  readonly range: string;
}

/** A post's list, as its tool is to get it. */
export interface Order {
  /** It is stored beside the lock, and a change to it is a change to the list. */
  readonly manifest: string;
  readonly requirements: readonly Requirement[];
  /** What would send the tool to more than its registry. The sandbox refuses it. */
  readonly foreign: readonly string[];
  /** What no lock could hold, such as a folder beside the post. */
  readonly leftOut: readonly string[];
}

/** Something about a post's packages that its author has to change. */
export class Refusal extends Error {
  readonly remedy: string;
  /** A tool's own words, or the text that is refused. It leads to the line in the post. */
  readonly detail: string | undefined;

  constructor(message: string, remedy: string, detail?: string) {
    super(message);
    this.remedy = remedy;
    this.detail = detail;
  }
}

export function howToAllow(ecosystem: EcosystemName, name: string): string {
  return `To let it, add "install_scripts: { ${ecosystem}: [${name}] }" to content/site.yml.`;
}

/** The folder in which a tool works. It holds the manifest, and the lock if there is one. */
export interface Workshop {
  readonly folder: string;
  /** The program that runs the post's code in this language. */
  readonly interpreter: string;
  /** The packages whose install scripts may run. */
  readonly allowed: readonly string[];
  /** Runs the tool, and gives its standard output. A failure is a `Refusal`. */
  run(words: readonly string[], variables?: Files, program?: string): Promise<string>;
  /** `undefined` if there is no such file. */
  read(name: string): string | undefined;
  write(name: string, text: string): void;
  warn(message: string, remedy: string): void;
}

/** A post that is about to run. */
export interface Borrower extends Rooms {
  readonly project: Project;
  /** Those that run, and those that are saved. */
  readonly snippets: readonly Snippet[];
  /** What its blocks in this language import. */
  readonly imports: readonly string[];
  readonly interpreter: Interpreter;
}

/** The blog, or the project in which a file with no blog around it lies. */
export interface Host {
  readonly folder: string;
  /** For a project: the folders from which a relative import may count. The post may import the project itself. */
  readonly lookIn?: readonly string[];
}

export interface Installed {
  readonly name: string;
  readonly version: string;
}

/** What a post gets of one ecosystem. */
export interface Loan extends Furnishing {
  /** Takes the place of the language's own. */
  readonly interpreter?: Partial<Interpreter>;
  /** Files that the verdict rests on, and that no driver will report. */
  readonly loaded?: readonly string[];
  /** What to tell the author if the post fails. */
  readonly advice?: string;
  providerOf?(imported: string): Installed | undefined;
}

export interface Manager {
  readonly tool: string;
  readonly manifest: string;
  /** The files that `resolve` leaves, which are committed. */
  readonly locks: readonly string[];
  /** Files in the blog's folder that hold settings for the tool, which looks for them where it works. */
  readonly settings?: readonly string[];
  /** Where an environment has its programs. */
  readonly programs?: string;
  /** An environment works only with the interpreter that it was made for. */
  readonly isBound?: boolean;
  /** `written` is the post's own manifest. What cannot be read is a `Refusal`. */
  order(specs: readonly string[], written?: Passage): Order;
  /** Leaves the lock. It changes as little as it can of one that is there, which was made for `before`. */
  resolve(workshop: Workshop, before?: string): Promise<void>;
  /** Makes the folder an environment, which may then be moved. */
  fetch(workshop: Workshop, isConfined: boolean): Promise<void>;
  /** What a lock would have the tool take from elsewhere than its registry. */
  foreignIn(lock: Files): readonly string[];
  versionsIn(lock: Files): readonly Installed[];
  importsIn(code: string, language: string): Promise<readonly string[]> | readonly string[];
  /** Whether the blog has a version that a post's manifest accepts. */
  isMet?(requirement: Requirement, interpreter: Interpreter, project: Project): Promise<boolean>;
  /** Lends a post its own environment. */
  lend(environment: string, borrower: Borrower): Promise<Loan> | Loan;
  /** Lends a post that has none the packages of its host. */
  lendFrom(host: Host, borrower: Borrower): Promise<Loan> | Loan;
}
