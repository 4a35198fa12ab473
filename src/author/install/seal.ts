// Turns a folder in which a tool has worked into an environment, and keeps the cache of those in order.

import fs from "node:fs";
import path from "node:path";
import { attempt } from "../../base/system/attempt.ts";
import { entriesOf } from "../../base/system/files.ts";
import { environmentsIn, SEAL } from "../../snippets/packages/environments.ts";
import { removeFolder } from "../../snippets/process/processes.ts";

function filesIn(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesIn(file) : entry.isFile() ? [file] : [];
  });
}

/** Folders stay writable, so that `rm -r .cache` works. */
export function seal(made: string, environment: string): void {
  const files = filesIn(made);
  for (const file of files) fs.chmodSync(file, fs.statSync(file).mode & 0o555);
  fs.writeFileSync(path.join(made, SEAL), String(files.length + 1));
  fs.chmodSync(made, 0o755);
  removeFolder(environment);
  fs.renameSync(made, environment);
}

/** A cleaner of caches, or a restore that was cut short, may have taken some of its files. */
export function isWhole(environment: string): boolean {
  const count = attempt(() => fs.readFileSync(path.join(environment, SEAL), "utf8"));
  return count !== undefined && Number(count) === filesIn(environment).length;
}

/** Removes all but `kept`, and what was compiled from those. */
export function pruneEnvironments(root: string, kept: ReadonlySet<string>): void {
  const folder = environmentsIn(root);
  for (const name of entriesOf(folder))
    if (!kept.has(path.join(folder, name.replace(/\.compiled$/, ""))))
      removeFolder(path.join(folder, name));
}
