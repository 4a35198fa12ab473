// The files of each runtime, as the blog has installed them.
import path from "node:path";
import { listFiles, packageFile, statOf } from "../../base/system/files.ts";
import { findPeer, type PeerName } from "../../base/system/peers.ts";
import type { RuntimeName } from "./protocol.ts";

export interface Runtime {
  /** Its package's name and version. It is empty for one that needs no package. */
  readonly version: string;
  readonly folder?: string;
  /** Absolute paths, by the names that the worker knows. */
  readonly files: Readonly<Record<string, string>>;
}

export const PACKAGES: Readonly<Partial<Record<RuntimeName, PeerName>>> = {
  python: "pyodide",
  sql: "@sqlite.org/sqlite-wasm",
  postgres: "@electric-sql/pglite",
};

/** One of the scripts that `scripts/bundle/playground.ts` makes. */
export function bundledFile(name: string): string {
  return packageFile(`dist/site/playground/bundled/${name}`);
}

function pyodideFiles(folder: string): Runtime["files"] {
  const names = [
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide-lock.json",
  ];
  return Object.fromEntries(names.map((name) => [name, path.join(folder, name)]));
}

/** Its versions lay their files out differently. The module is the large one that is not for Node. */
function sqliteFiles(folder: string): Runtime["files"] {
  const files = listFiles(folder).map((file) => path.join(folder, file));
  const [largest = ""] = files
    .filter((file) => /(?<!node)\.mjs$/.test(file))
    .sort((a, b) => (statOf(b)?.size ?? 0) - (statOf(a)?.size ?? 0));
  return {
    "sqlite3.mjs": files.find((file) => file.endsWith("/sqlite3.mjs")) ?? largest,
    "sqlite3.wasm": files.find((file) => file.endsWith("/sqlite3.wasm")) ?? "",
  };
}

/** Its modules import each other, by names that change with each version. */
function pgliteFiles(folder: string): Runtime["files"] {
  const names = listFiles(path.join(folder, "dist")).filter((name) =>
    /^(?:index|pglite|initdb|chunk-\w+)\.(?:js|wasm|data)$/.test(name),
  );
  return Object.fromEntries(
    names.map((name) => [name.replace(/\.js$/, ".mjs"), path.join(folder, "dist", name)]),
  );
}

const FILES: Readonly<Partial<Record<RuntimeName, (folder: string) => Runtime["files"]>>> = {
  python: pyodideFiles,
  sql: sqliteFiles,
  postgres: pgliteFiles,
};

/** `undefined` if its package is not installed. */
export function findRuntime(name: RuntimeName, root: string): Runtime | undefined {
  const wanted = PACKAGES[name];
  if (wanted === undefined) return { version: "", files: {} };
  const peer = findPeer(wanted, root);
  if (!peer) return undefined;
  const { folder, version } = peer;
  return {
    version: `${path.basename(wanted)}-${version}`.replace(/[^\w.-]/g, "-"),
    folder,
    files: FILES[name]?.(folder) ?? {},
  };
}
