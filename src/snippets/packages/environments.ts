// An environment is a folder of installed packages. It is named for all that went into it.
import path from "node:path";
import type { PackageLists } from "../../base/model/packages.ts";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import { cachePath } from "../../base/system/cache-folder.ts";
import { realPath } from "../../base/system/files.ts";
import { hash } from "../../base/text/hash.ts";
import { findInterpreter, programOf } from "../process/interpreters.ts";
import type { Ecosystem } from "./ecosystems.ts";
import type { List } from "./lists.ts";
import type { Files } from "./manager.ts";

/** Raise it when environments are laid out in another way. */
const LAYOUT = "1";

/** It is written last, and holds the number of the other files. */
export const SEAL = ".complete";

export function environmentsIn(root: string): string {
  return cachePath(root, "packages");
}

/** The interpreter, or else the name of the program that is missing. */
export async function interpreterOf(
  { runner: name }: Ecosystem,
  project: Project,
): Promise<Interpreter | string> {
  const runner = project.runners.findLast((each) => each.name === name);
  if (!runner) return name;
  return (await findInterpreter(runner, project)) ?? programOf(runner, project);
}

export function allowedIn({ ecosystem }: List, { settings }: Project): readonly string[] {
  const allowed: PackageLists = settings.install_scripts;
  return allowed[ecosystem.name] ?? [];
}

export function environmentOf(
  list: List,
  lock: Files,
  { label, command }: Interpreter,
  project: Project,
): string {
  const { manager, ecosystem } = list;
  const texts = manager.locks.map((name) => lock[name] ?? "");
  const isLocked = (name: string): boolean =>
    texts.some((text) => text.toLowerCase().includes(name.toLowerCase()));
  const allowed = allowedIn(list, project).filter(isLocked).sort();
  // What a script compiles may work with only one version of its language.
  const runtime =
    manager.isBound || allowed.length > 0
      ? [label, realPath(path.resolve(project.root, command[0] ?? ""))]
      : [];
  const machine = [process.platform, process.arch, ...runtime];
  const key = hash(LAYOUT, ...texts, JSON.stringify([allowed, machine]));
  return path.join(environmentsIn(project.root), `${ecosystem.name}-${key}`);
}
