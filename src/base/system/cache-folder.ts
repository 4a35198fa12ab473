import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Tells the processes that this one starts which folder stands in for which `.cache`. */
const STAND_INS = "OCTOPROOF_CACHE_STAND_INS";

const chosen = new Map<string, string>();

/** The first thing that stops `.cache` from being written, if anything does. */
function obstacleIn(cache: string): NodeJS.ErrnoException | undefined {
  const check = (file: string): void => fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
  try {
    if (!fs.lstatSync(cache, { throwIfNoEntry: false })) return void check(path.dirname(cache));
    check(cache);
    // One build as another user leaves some of these that are theirs.
    for (const entry of fs.readdirSync(cache, { withFileTypes: true }))
      if (!entry.name.endsWith("~") && !entry.isSymbolicLink()) check(path.join(cache, entry.name));
    return undefined;
  } catch (thrown) {
    return thrown as NodeJS.ErrnoException;
  }
}

/** A repository that only has its README tested knows nothing of this folder. */
function ignoreInGit(cache: string): void {
  if (fs.mkdirSync(cache, { recursive: true })) fs.writeFileSync(`${cache}/.gitignore`, "*\n");
}

function choose(root: string): string {
  const cache = path.resolve(root, ".cache");
  const standIns: Record<string, string> = JSON.parse(process.env[STAND_INS] ?? "{}");
  if (standIns[cache]) return standIns[cache];
  const obstacle = obstacleIn(cache);
  if (!obstacle) {
    if (!fs.existsSync(path.join(root, "content/site.yml"))) ignoreInGit(cache);
    return cache;
  }

  const standIn = fs.mkdtempSync(path.join(os.tmpdir(), "octoproof-cache-"));
  process.once("exit", () => fs.rmSync(standIn, { recursive: true, force: true, maxRetries: 5 }));
  process.env[STAND_INS] = JSON.stringify({ ...standIns, [cache]: standIn });
  process.stderr.write(
    `.cache: warning: It cannot be written, so this run goes without it, and is slower (${obstacle.message})\n  Make it writable, or remove it.\n`,
  );
  return standIn;
}

/** A path in the blog's `.cache`. If that cannot be written, a temporary folder stands in for it. */
export function cachePath(root: string, ...names: string[]): string {
  const folder = chosen.get(root) ?? choose(root);
  chosen.set(root, folder);
  return path.join(folder, ...names);
}
