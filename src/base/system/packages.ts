import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

/** A package's folder, as seen from one of `roots` or else from the engine, which finds its peers too. */
export function findPackage(name: string, ...roots: readonly string[]): string | undefined {
  for (const from of [...roots.map((root) => path.join(root, "index.js")), import.meta.url]) {
    try {
      return path.dirname(createRequire(from).resolve(`${name}/package.json`));
    } catch {}
  }
  return undefined;
}

/** The folder of one of the engine's own dependencies, which need not export its package.json. */
export function dependencyFolder(name: string): string {
  const places = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = places.map((place) => path.join(place, name)).find((each) => fs.existsSync(each));
  if (!folder) throw new Error(`The package ${name} is missing. Install Octoproof again.`);
  return folder;
}

/** The absolute path of a file that one of the engine's own dependencies exports. */
export function dependencyFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}
