// What a service has to say about itself. Starting, waiting and stopping are the same for all.
import type { Project } from "../../base/model/project.ts";
import type { Runner } from "../../base/model/runner.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { Lack } from "../judge/verdict.ts";
import type { StopSignal } from "../process/lifeline.ts";

export type Command = readonly string[];

/** Its entry under `services:` in the settings, if it has one. */
export type Definition = Partial<Settings["services"][string]>;

/** What one post's server is given. */
export interface Lodging {
  /** For its files. */
  readonly folder: string;
  /** In `folder`. It is where the data folder is made, or unpacked. */
  readonly data: string;
  /** The post's temporary folder, whose path is the shortest that a socket can have. */
  readonly temporary: string;
  /** Free, on loopback. */
  readonly port: number;
  readonly password: string;
}

export interface Readiness {
  /** Runs a command where the post's blocks will run. */
  succeeds(command: Command): Promise<boolean>;
  /** What the server has printed so far. */
  log(): string;
}

/** How to start one post's server. */
export interface Launch {
  /** For every block of the post. Where two services set one, the first that the post names has it. */
  readonly variables: Readonly<Record<string, string>>;
  /** By their paths in the folder. Those in `bin/` are on the post's `PATH`. */
  readonly files?: Readonly<Record<string, string>>;
  /** Makes the data folder. That is done once, and each post then gets a copy. */
  readonly initialise?: Command;
  /** Runs on that copy, before the server does. */
  readonly prepare?: Command;
  /** It stays in the foreground. A database that runs inside its client has none. */
  readonly command?: Command;
  readonly stopSignal: StopSignal;
  isReady(readiness: Readiness): boolean | Promise<boolean>;
}

/** A service as this machine has it. */
export interface Server {
  /** What readers see: "MariaDB 10.11". */
  readonly label: string;
  /** Changes whenever results might. */
  readonly fingerprint: string;
  /** A sandbox has to hold these. */
  readonly programs: readonly string[];
  readonly readable?: readonly string[];
  /** What runs its blocks. */
  readonly client?: { readonly runner: Runner; readonly command: Command };
  /** No other language can connect to it. */
  readonly isEmbedded?: boolean;
  /** Variables that could lead a client to another server. None of the author's is passed on. */
  readonly withheld?: RegExp;
  launch(lodging: Lodging): Launch;
}

/** Finds a service's programs, for a post with these blocks. */
export type Service = (
  definition: Definition,
  project: Project,
  snippets: readonly Snippet[],
) => Promise<Server | Lack>;
