import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, lineAt, warning } from "../../base/model/diagnostic.ts";
import { statOf } from "../../base/system/files.ts";
import { installLine, type PeerName, untriedPeers } from "../../base/system/peers.ts";

const AT_RISK: Readonly<Record<PeerName, string>> = {
  "@electric-sql/pglite": "PostgreSQL blocks may not run on it",
  "@sqlite.org/sqlite-wasm": "SQL may not run for readers",
  mermaid: "diagrams may not be drawn",
  "playwright-core": "posts may not be tested in a browser",
  pyodide: "Python may not run for readers",
  typescript: "types may not be checked",
};

/** Such a package is still used, since it may well work. */
export async function warnOfUntriedPeers(root: string): Promise<Diagnostic[]> {
  const manifest = path.join(root, "package.json");
  return (await untriedPeers(root)).map(({ name, version }) => {
    const text = statOf(manifest) ? fs.readFileSync(manifest, "utf8") : "";
    return warning(
      { file: "package.json", line: lineAt(text, Math.max(0, text.indexOf(`"${name}"`))) },
      `Octoproof has not been tried with ${name} ${version}, so ${AT_RISK[name]}`,
      `Upgrade Octoproof, or run: ${installLine(name)}`,
    );
  });
}
