// Bundles the playground's page and workers, with the licences of the libraries in them.
import fs from "node:fs";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { listFiles, packageFile } from "../../src/base/system/files.ts";
import { RUNTIMES } from "../../src/site/playground/protocol.ts";
import { writeLicences, writeRuntimeLicences } from "./licences.ts";

/** The workers share the tests' own code. What that takes from Node has a stand-in, by how it is imported. */
const STAND_INS: readonly (readonly [RegExp, string])[] = [
  [/^node:util$/, "util"],
  [/^node:module$|\/(system\/files|saved-files|type-check|jsx-source)\.ts$/, "system"],
  [/^\.\/callbacks\.ts$/, "callbacks"],
  [/^\.\/events\.ts$/, "events"],
  [/^\.\/inspector\.ts$/, "inspector"],
  [/\/translate\.ts$/, "translate"],
];

const standIns: Plugin = {
  name: "stand-ins",
  setup({ onResolve }): void {
    for (const [filter, name] of STAND_INS)
      onResolve({ filter }, () => ({
        path: packageFile(`src/site/playground/worker/stand-ins/${name}.ts`),
      }));
  },
};

const read = (file: string): string => fs.readFileSync(packageFile(file), "utf8");
const driver = listFiles(packageFile("drivers/python"))
  .filter((name) => /^\w+\.py$/.test(name))
  .map((name) => [name, read(`drivers/python/${name}`)]);
const outdir = packageFile("dist/site/playground/bundled");

const common = {
  absWorkingDir: packageFile("."),
  outdir,
  bundle: true,
  minify: true,
  metafile: true,
  legalComments: "none",
  plugins: [standIns],
} satisfies BuildOptions;

// What a post's page is given as text, in its test and in its demo, and what shows a demo.
const page = await build({
  ...common,
  entryPoints: {
    stage: "src/snippets/runners/browser/page/stage.ts",
    frame: "src/snippets/runners/browser/page/frame.ts",
    tab: "src/site/playground/worker/tab.ts",
  },
  format: "iife",
});
await build({ ...common, entryPoints: { demo: "src/site/demos/page.ts" }, format: "esm" });

const { metafile } = await build({
  ...common,
  entryPoints: {
    page: "src/site/playground/page/main.ts",
    edit: "src/site/playground/page/edited-steps.ts",
    ...Object.fromEntries(RUNTIMES.map((name) => [name, `src/site/playground/worker/${name}.ts`])),
  },
  format: "esm",
  banner: { js: "// The licences of the libraries in this file are in licences.txt." },
  define: { PYTHON_DRIVER: JSON.stringify(Object.fromEntries(driver)) },
});

writeLicences([metafile, page.metafile], `${outdir}/licences.txt`);
writeRuntimeLicences(outdir);
