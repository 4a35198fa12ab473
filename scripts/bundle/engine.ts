// Bundles the engine with the libraries that every build loads. Node takes longer to find and
// link 700 small modules than a build takes to answer an edit.
import fs from "node:fs";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { listFiles, packageFile } from "../../src/base/system/files.ts";
import { writeLicences } from "./licences.ts";

/** They share their modules, so that a blog's plugin meets the engine that is running. */
const ENTRY_POINTS: readonly string[] = [
  "index",
  "cli/main",
  "author/serve/builder",
  "author/vitest/plugin",
  "author/vitest/suite",
];

/** Each starts a thread or a process, and is one file. */
const PROGRAMS: readonly string[] = [
  "render/highlight/worker",
  "render/figures/diagrams/worker",
  "site/outputs/search/indexer",
  "site/playground/trial-host",
  "snippets/process/reaper",
  "snippets/process/sandbox/inside",
  "snippets/runners/database/pglite/driver",
  "snippets/runners/javascript/driver/main",
  "snippets/runners/javascript/driver/hooks",
  "snippets/runners/javascript/types/hover",
];

/** Installed as well, for their types, their data or a blog's own Eleventy config. */
const ALSO_BUNDLED = /^(@11ty\/eleventy|markdown-it|zod|shiki\/(core|engine\/\w+))$/;

const FIELD_BY_HELPER =
  /_defineProperty\(\s*this,\s*(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\s*)?"(\w+)",\s*([\w" ]+?|\[\])\s*\)/g;

const { dependencies, peerDependencies } = JSON.parse(
  fs.readFileSync(packageFile("package.json"), "utf8"),
);

function isInstalled(name: string): boolean {
  const [owner = ""] = /^(@[^/]+\/)?[^/]+/.exec(name) ?? [];
  return (owner in dependencies || owner in peerDependencies) && !ALSO_BUNDLED.test(name);
}

const libraries: Plugin = {
  name: "libraries",
  setup({ onResolve, onLoad }): void {
    onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
      // Eleventy would load these only to serve and to watch.
      const isUnused = /^(@11ty\/eleventy-dev-server|chokidar)$/.test(path);
      const isOurs = importer.startsWith(packageFile("src/"));
      return isUnused || (isOurs && isInstalled(path)) ? { path, external: true } : undefined;
    });
    // Its build gives each token its fields through a helper, which takes a seventh of its time.
    onLoad({ filter: /markdown-it\/dist\/markdown-it\.mjs$/ }, ({ path }) => ({
      contents: fs.readFileSync(path, "utf8").replace(FIELD_BY_HELPER, "this.$1 = $2"),
    }));
    // Eleventy finds its package.json from the place of this file.
    onLoad({ filter: /@11ty\/eleventy\/src\/Util\/Require\.js$/ }, ({ path }) => ({
      contents: fs
        .readFileSync(path, "utf8")
        .replace(
          "fileURLToPath(import.meta.url)",
          'require.resolve("@11ty/eleventy"), "../Util/Require.js"',
        ),
    }));
  },
};

const sources = (names: readonly string[]): string[] => names.map((name) => `src/${name}.ts`);
const common = {
  absWorkingDir: packageFile("."),
  outbase: "src",
  outdir: "dist",
  format: "esm",
  metafile: true,
  logLevel: "error",
} satisfies BuildOptions;
const forNode = {
  ...common,
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: ["./hooks.js"],
  plugins: [libraries],
  legalComments: "none",
  // Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
} satisfies BuildOptions;
/** CommonJS libraries ask for Node's own modules with it. */
const banner = {
  js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
};

const bundles = await Promise.all([
  build({
    ...forNode,
    banner,
    entryPoints: sources(ENTRY_POINTS),
    splitting: true,
    chunkNames: "shared/[name]-[hash]",
  }),
  build({ ...forNode, entryPoints: sources(PROGRAMS) }),
  build({
    ...common,
    entryPoints: listFiles(packageFile("src/render/browser")).map(
      (name) => `src/render/browser/${name}`,
    ),
  }),
]);
writeLicences(
  bundles.map(({ metafile }) => metafile),
  packageFile("dist/licences.txt"),
);
