// Fails if an import in src/ points the wrong way, or closes a circle. docs/architecture.md says what each name is for.

import fs from "node:fs";
import path from "node:path";
import { listFiles, packageFile } from "../src/base/system/files.ts";
import { importsOf } from "../src/site/user-code/imports.ts";

/** For each folder that has an order, its parts. One may import only from those before it. */
const ORDERS: Readonly<Record<string, string>> = {
  "": `base read markdown snippets render site plugins.ts project.ts pipeline.ts eleventy-plugin.ts
    index.ts author deploy import cli`,
  "base/": "text system model languages",
  "read/": "formats records privacy entries",
  "render/": "browser highlight html posts figures",
  "site/": "user-code select theme demos results playground outputs write eleventy",
  "author/": "scaffold check explain serve vitest install adopt",
  "import/": `importer.ts old-folder.ts old-site.ts review
    documents.ts feeds.ts figures.ts lists.ts
    permalinks.ts move-in.ts leftovers.ts compare jekyll hexo hugo wordpress importers.ts other-engines.ts staging.ts`,
  "snippets/": `released.ts plan results process judge shown runners packages services run test-post.ts describe.ts test-posts.ts
    update.ts`,
};

function objectionTo(file: string, imported: string): string | undefined {
  for (const [folder, order] of Object.entries(ORDERS)) {
    if (!file.startsWith(folder) || !imported.startsWith(folder)) continue;
    const parts = order.split(/\s+/);
    const [from = "", to = ""] = [file, imported].map(
      (each) => each.slice(folder.length).split("/")[0],
    );
    const unknown = [from, to].find((part) => !parts.includes(part));
    if (unknown) return `${folder}${unknown} has no place in the order`;
    if (parts.indexOf(to) > parts.indexOf(from))
      return `${folder}${to} comes after ${folder}${from}`;
  }
  return undefined;
}

/** Each circle once, as the files on it. An import of types counts too. */
function circlesIn(imports: ReadonlyMap<string, readonly string[]>): string[][] {
  const circles: string[][] = [];
  const done = new Set<string>();
  function visit(file: string, trail: readonly string[]): void {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file]);
    else if (!done.has(file)) {
      for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
      done.add(file);
    }
  }
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

function refuse(problem: string): void {
  console.error(`${problem} (scripts/check-imports.ts).`);
  process.exitCode = 1;
}

const source = process.argv[2] ?? packageFile("src");
const imports = new Map<string, string[]>();
for (const file of listFiles(source).filter((each) => /(?<!\.d)\.ts$/.test(each))) {
  const names = importsOf(fs.readFileSync(path.join(source, file), "utf8"), file);
  const own = [...new Set(names.filter((each) => each.startsWith(".")))];
  imports.set(
    file,
    own.map((name) => path.posix.join(path.posix.dirname(file), name)),
  );
  for (const imported of imports.get(file) ?? []) {
    const objection = objectionTo(file, imported);
    if (objection) refuse(`src/${file} cannot import src/${imported}: ${objection}`);
  }
}
for (const circle of circlesIn(imports)) refuse(`Imports run in a circle: ${circle.join(" > ")}`);
