import fs from "node:fs";
import path from "node:path";
import type { FileOutput } from "../../model/site.ts";
import { listFiles, stampOf } from "../../system/files.ts";
import { findPackage } from "../../system/packages.ts";

/** `browser/mermaid.ts` looks here. */
const FOLDER = "/assets/mermaid/";
const BUILD = "mermaid.esm.min";

/** The build in pieces, of which a page loads those for its kinds of diagram. */
export function libraryFiles(root: string): FileOutput[] {
  const library = findPackage("mermaid", root);
  if (!library) return [];
  const dist = path.join(library, "dist");
  const chunks = listFiles(path.join(dist, "chunks", BUILD)).map(
    (name) => `chunks/${BUILD}/${name}`,
  );
  return [`${BUILD}.mjs`, ...chunks.filter((name) => name.endsWith(".mjs"))].map((name) => ({
    // Some hosts do not know .mjs as JavaScript, and a browser then refuses it.
    path: FOLDER + name.replace(/\.mjs$/, ".js"),
    inputs: [name, stampOf(path.join(dist, name))],
    contents: () =>
      fs.readFileSync(path.join(dist, name), "utf8").replace(/("\.\.?\/[\w./-]+)\.mjs"/g, '$1.js"'),
  }));
}
