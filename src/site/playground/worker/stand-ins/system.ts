// Stands in for what sessions ask of the system. A worker has no packages, modules or type checker.
import { machine } from "../machine.ts";

export const builtinModules: readonly string[] = [];

export function packageFile(relative: string): string {
  return relative;
}

export class SavedFiles {
  #known: ReadonlyMap<string, string> = new Map();

  look(): { added: string[]; changed: string[] } {
    const before = this.#known;
    this.#known = new Map(machine.files);
    const names = [...machine.files.keys()];
    const inHome = (name: string): string => `/home/${name}`;
    return {
      added: names.filter((name) => !before.has(name)).map(inHome),
      changed: names
        .filter((name) => before.has(name) && before.get(name) !== machine.files.get(name))
        .map(inHome),
    };
  }
}

export function jsxSourceOf(): string {
  return "react";
}
