// Finds a server's programs, which package managers often keep off the path.
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import { entriesOf, realPath } from "../../base/system/files.ts";
import { compareNames, quoteForShell } from "../../base/text/wording.ts";
import type { Lack } from "../judge/verdict.ts";
import { ask, fingerprintProgram, wordsOf } from "../process/interpreters.ts";
import { findProgram } from "../process/search-path.ts";
import type { Command, Definition } from "./service.ts";

export interface Wanted {
  /** The names that the server's program may have, and those of the ones that must come with it. */
  readonly names: readonly string[];
  readonly companions: readonly (readonly string[])[];
  /** Homebrew's names for it. */
  readonly formulas: readonly string[];
  /** More folders to look in. A `*` stands for a version. */
  readonly folders?: readonly string[];
}

export interface Found {
  readonly server: string;
  /** What the settings add to its command. */
  readonly extra: Command;
  readonly companions: readonly string[];
  /** What it says of itself, and the major and minor version in that. */
  readonly about: string;
  readonly version: string;
  readonly fingerprint: string;
  /** All that a sandbox has to hold. */
  readonly programs: readonly string[];
}

const HOMEBREW: readonly string[] = ["/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew"];
const SYSTEM: readonly string[] = ["/usr/sbin", "/usr/local/sbin", "/usr/libexec"];

/** The newest first. */
function expand(pattern: string): string[] {
  const [, parent, start = "", rest] = /^(.*)\/([^/]*)\*(.*)$/.exec(pattern) ?? [];
  if (parent === undefined) return [pattern];
  const names = entriesOf(parent).filter((name) => name.startsWith(start));
  return names.sort((a, b) => compareNames(b, a)).map((name) => `${parent}/${name}${rest}`);
}

function candidatesFor({ names, formulas, folders = [] }: Wanted): string[] {
  const { CONDA_PREFIX, HOMEBREW_PREFIX } = process.env;
  const breweries = [...(HOMEBREW_PREFIX ? [HOMEBREW_PREFIX] : []), ...HOMEBREW];
  const places = [
    ...(CONDA_PREFIX ? [`${CONDA_PREFIX}/bin`] : []),
    ...breweries.flatMap((prefix) => formulas.map((formula) => `${prefix}/opt/${formula}*/bin`)),
    ...folders,
    ...SYSTEM,
  ].flatMap(expand);
  return [...names, ...places.flatMap((folder) => names.map((name) => `${folder}/${name}`))];
}

/** One of the server's own installation is sure to understand it. */
function companionOf(server: string, names: readonly string[], root: string): string | undefined {
  const folders = [realPath(server), server].map((file) => path.dirname(file));
  const near = folders.flatMap((folder) => [folder, `${folder}/../bin`, `${folder}/../scripts`]);
  return [...near.flatMap((folder) => names.map((name) => `${folder}/${name}`)), ...names]
    .map((name) => findProgram(name, root))
    .find(Boolean);
}

export async function findPrograms(
  wanted: Wanted,
  { command }: Definition,
  project: Project,
): Promise<Found | undefined> {
  const [chosen, ...extra] = wordsOf(command ?? []);
  const all = candidatesFor(wanted);
  const named = all.filter((each) => path.basename(each) === chosen);
  for (const candidate of chosen === undefined ? all : [chosen, ...named]) {
    const server = findProgram(candidate, project.root);
    if (!server) continue;
    const companions = wanted.companions.flatMap(
      (names) => companionOf(server, names, project.root) ?? [],
    );
    const about =
      companions.length === wanted.companions.length && (await ask([server, "--version"], project));
    if (!about) continue;
    const programs = [server, ...companions];
    // Homebrew's programs use libraries from all over its folder.
    const brew = /^(.*)\/Cellar\//.exec(realPath(server))?.[1]?.concat("/bin/brew");
    return {
      server,
      extra,
      companions,
      about,
      version: /(?:\) |Ver |v=)(\d+(?:\.\d+)?)/.exec(about)?.[1] ?? "",
      fingerprint: JSON.stringify([about, programs.map(fingerprintProgram)]),
      programs: [...programs, ...programs.map(realPath), ...(brew ? [brew] : [])],
    };
  }
  return undefined;
}

/** `packages` are its names in Debian, Homebrew and conda-forge. */
export function lackOf(
  title: string,
  { command }: Definition,
  packages: readonly [string, string, string],
): Lack {
  const [debian, homebrew, conda] = packages;
  if (command === undefined)
    return {
      missing: `${title} (the package ${debian})`,
      cure: `Install it, with "apt install ${debian}", "brew install ${homebrew}" or "conda install ${conda}".`,
    };
  return {
    missing: `${title} at ${wordsOf(command)[0]}`,
    cure: `Install the package ${debian} with its client, or correct the "command" under "services:" in content/site.yml.`,
  };
}

/** A script that runs a program. `words` are put in as they are, before its own arguments. */
export function scriptFor(program: string, words: string = "", firstLines: string = ""): string {
  return `#!/bin/sh\n${firstLines}exec ${quoteForShell(program)} ${words} "$@"\n`;
}
