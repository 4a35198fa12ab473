import { createRequire } from "node:module";
import path from "node:path";

/** A package's folder, as seen from `root` or else from the engine, which finds its peers too. */
export function findPackage(name: string, root: string): string | undefined {
  for (const from of [path.join(root, "index.js"), import.meta.url]) {
    try {
      return path.dirname(createRequire(from).resolve(`${name}/package.json`));
    } catch {}
  }
  return undefined;
}

/** The absolute path of a file that one of the engine's own dependencies exports. */
export function dependencyFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}
