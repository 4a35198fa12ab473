// Bundles the packages that a page imports. esbuild runs where snippets do, so it reads only what they can.
import fs from "node:fs";
import path from "node:path";
import { Interruption, type Workspace } from "../../../base/model/runner.ts";
import { realPath } from "../../../base/system/files.ts";
import { dependencyFolder } from "../../../base/system/packages.ts";
import { haveChanged, type LoadedFiles, noteFiles } from "../../process/loaded-files.ts";

export interface Bundle {
  readonly code: string;
  readonly inputs: LoadedFiles;
  /** No package was missing, so none can have been installed since. */
  readonly isWhole: boolean;
}

const ASSETS: readonly string[] = ["svg", "png", "jpg", "gif", "woff", "woff2"];
/** A library's build for development explains its errors, to the author and to a reader who edits. */
const OPTIONS: readonly string[] = [
  "--bundle",
  "--minify",
  "--format=iife",
  "--platform=browser",
  "--charset=utf8",
  '--define:process.env.NODE_ENV="development"',
  "--define:global=globalThis",
  "--legal-comments=eof",
  "--log-level=error",
  "--color=false",
  "--loader:.css=text",
  ...ASSETS.map((ending) => `--loader:.${ending}=dataurl`),
];

/** Posts that import the same from the same place share one. */
const bundles = new Map<string, Promise<Bundle>>();

/** With a handler, a package that is missing fails where it is imported, and not here. */
function entryFor(name: string): string {
  const [quoted, message] = [name, `Cannot find package '${name}'`].map((text) =>
    JSON.stringify(text),
  );
  const missing = `(thrown) => { throw /^Dynamic require|module specifier/.test(thrown?.message) ? Object.assign(new Error(${message}), { code: "MODULE_NOT_FOUND" }) : thrown; }`;
  return `${quoted}: () => import(${quoted}).catch(${missing}),`;
}

async function make(names: readonly string[], workspace: Workspace): Promise<Bundle> {
  const startedAt = Date.now();
  const entry = workspace.stash(
    "packages.js",
    `globalThis.__octoproofPackages = {\n${names.map(entryFor).join("\n")}\n};\n`,
  );
  const folder = fs.mkdtempSync(`${workspace.temporary}/bundle-`);
  const [out, meta] = [`${folder}/out.js`, `${folder}/meta.json`];
  const esbuild = path.join(dependencyFolder("esbuild"), "bin/esbuild");
  const { status, stderr } = await workspace.capture([
    esbuild,
    entry,
    ...OPTIONS,
    `--outfile=${out}`,
    `--metafile=${meta}`,
  ]);
  if (status !== 0)
    throw new Interruption(
      `Its packages cannot be bundled for a browser\n${stderr.trim().slice(0, 1000)}`,
      "Import only packages that are made for one.",
    );
  // A snippet of the post could have put a link there.
  const read = (file: string): string =>
    fs.readFileSync(file, { encoding: "utf8", flag: fs.constants.O_NOFOLLOW as never });
  const { inputs, outputs } = JSON.parse(read(meta));
  const files = Object.keys(inputs).map((file) => path.resolve(workspace.folder, file));
  return {
    code: read(out),
    inputs: noteFiles(
      files.filter((file) => file !== entry),
      startedAt,
    ),
    isWhole: Object.values<{ imports: unknown[] }>(outputs).every(
      ({ imports }) => imports.length === 0,
    ),
  };
}

export async function bundleOf(
  imports: readonly string[],
  workspace: Workspace,
): Promise<Bundle | undefined> {
  const names = [
    ...new Set(imports.filter((name) => /^[@\w]/.test(name) && !/^\w+:\/\//.test(name))),
  ].sort();
  if (names.length === 0) return undefined;
  const key = JSON.stringify([
    realPath(path.join(workspace.folder, "../node_modules")),
    workspace.isConfined,
    names,
  ]);
  const known = await bundles.get(key)?.catch(() => undefined);
  if (known?.isWhole && !haveChanged(known.inputs)) return known;
  const made = make(names, workspace);
  bundles.set(key, made);
  return made;
}
