// The optional packages that a blog installs for itself. package.json says which versions work.
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "./files.ts";
import { findPackage } from "./packages.ts";

export type PeerName =
  | "@electric-sql/pglite"
  | "@sqlite.org/sqlite-wasm"
  | "mermaid"
  | "playwright-core"
  | "pyodide"
  | "typescript";

/** The newest version of each that installs on every Node that Octoproof runs on. */
export const ADVISED: Readonly<Record<PeerName, string>> = {
  "@electric-sql/pglite": "0.6",
  "@sqlite.org/sqlite-wasm": "3.50.4-build1",
  mermaid: "13",
  "playwright-core": "1.66",
  pyodide: "314",
  typescript: "7",
};

export interface Peer {
  readonly name: PeerName;
  readonly folder: string;
  readonly version: string;
}

export function installLine(name: PeerName): string {
  return `npm install --save-dev ${name}@${ADVISED[name]}`;
}

export function findPeer(name: PeerName, root: string): Peer | undefined {
  const folder = findPackage(name, root);
  if (!folder) return undefined;
  const { version } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  return { name, folder, version: String(version) };
}

/** The installed peers whose versions are outside their ranges. */
export async function untriedPeers(root: string): Promise<Peer[]> {
  const peers = Object.keys(ADVISED).flatMap((name) => findPeer(name as PeerName, root) ?? []);
  if (peers.length === 0) return [];
  const { default: satisfies } = await import("semver/functions/satisfies.js");
  const { peerDependencies } = JSON.parse(fs.readFileSync(packageFile("package.json"), "utf8"));
  return peers.filter(({ name, version }) => !satisfies(version, peerDependencies[name]));
}
