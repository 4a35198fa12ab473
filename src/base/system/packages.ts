import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

function folderSeenFrom(file: string, name: string): string | undefined {
  const places = createRequire(file).resolve.paths(name) ?? [];
  return places.map((place) => path.join(place, name)).find((each) => fs.existsSync(each));
}

/** A package's folder, as seen from one of `roots` or else from the engine, which finds its peers too. */
export function findPackage(name: string, ...roots: readonly string[]): string | undefined {
  for (const from of [...roots.map((root) => path.join(root, "index.js")), import.meta.url]) {
    try {
      return path.dirname(createRequire(from).resolve(`${name}/package.json`));
    } catch (thrown) {
      // It is there, and does not export that file.
      if ((thrown as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED")
        return folderSeenFrom(from, name);
    }
  }
  return undefined;
}

/** The folder of one of the engine's own dependencies, which need not export its package.json. */
export function dependencyFolder(name: string): string {
  const folder = folderSeenFrom(import.meta.url, name);
  if (!folder) throw new Error(`The package ${name} is missing. Install Octoproof again.`);
  return folder;
}

/** The absolute path of a file that one of the engine's own dependencies exports. */
export function dependencyFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}
