import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { formatManifest, isSafeFile, MANIFEST, readManifest } from "../write/manifest.ts";
import { objectionTo } from "../write/output-folder.ts";
import {
  type Change,
  type Deployment,
  deployError,
  type Finished,
  requireSuccess,
  runProgram,
} from "./target.ts";

/** Half-sent files wait here on the target, so a transfer that is killed leaves none among the pages. */
const PARTIAL = ".octoproof-transfer";

/** A filter that matches one file, and the folders on the way to it. */
function rulesFor(file: string): string[] {
  const literal = (text: string): string => text.replace(/[*?[]/g, "\\$&");
  const parts = file.split("/");
  return parts.map(
    (_, index) =>
      `+ /${literal(parts.slice(0, index + 1).join("/"))}${index < parts.length - 1 ? "/" : ""}`,
  );
}

/** Sends the site, and removes only what the target's manifest says that an earlier deploy put there. */
export async function deployByRsync(
  { root, site, work, isDryRun }: Deployment,
  { target }: { target: string },
): Promise<Change[]> {
  const isRemote = /^[^/]*:/.test(target);
  const local = path.resolve(root, target.replace(/^~(?=\/)/, os.homedir()));
  const objection = isRemote ? undefined : objectionTo(local, root);
  if (objection)
    throw deployError(
      root,
      `The site cannot go to "${target}": ${objection}`,
      "Choose another target.",
    );
  const destination = isRemote ? target.replace(/(?<![:/])$/, "/") : `${local}/`;
  // Without this an older rsync lets the remote shell split the path.
  const quoting = isRemote && /[^\w@.:/~-]/.test(target) ? ["--protect-args"] : [];
  const attempt = (...words: string[]): Promise<Finished> =>
    runProgram(root, ["rsync", ...quoting, ...words], {
      cwd: work,
      env: { ...process.env, LC_ALL: "C" },
    });
  const rsync = async (...words: string[]): Promise<string> =>
    requireSuccess(root, "rsync", await attempt(...words));

  const fetched = await attempt(destination + MANIFEST, "./");
  if (!(fetched.status === 23 && fetched.stderr.includes("No such file")))
    requireSuccess(root, "rsync", fetched);
  const [before, files] = [readManifest(work), readManifest(site)];
  const current = new Set(files);
  const gone = before.filter((file) => !current.has(file) && isSafeFile(file));

  fs.writeFileSync(path.join(work, "list"), files.map((file) => `${file}\0`).join(""));
  const send = [
    "--checksum",
    "--from0",
    "--files-from=list",
    "-8",
    "--out-format=%i %n",
    `${site}/`,
    destination,
  ];
  const describe = (listing: string): Change[] => [
    ...[...listing.matchAll(/^[<>]f(\S+) +(.*)$/gm)].map(
      ([, flags = "", file = ""]): Change => ({
        action: flags.startsWith("+") ? "add" : "change",
        file,
      }),
    ),
    ...gone.map((file): Change => ({ action: "remove", file })),
  ];
  if (isDryRun) return describe(await rsync("--dry-run", ...send));

  async function sendManifest(listed: readonly string[]): Promise<void> {
    fs.mkdirSync(path.join(work, "head", PARTIAL), { recursive: true });
    fs.writeFileSync(path.join(work, "head", MANIFEST), formatManifest(listed));
    await rsync("--recursive", "--checksum", "head/", destination);
  }

  /** Everything that the rules do not name is excluded, and rsync never deletes what is excluded. */
  async function remove(rules: readonly string[]): Promise<void> {
    fs.mkdirSync(path.join(work, "empty"), { recursive: true });
    fs.writeFileSync(path.join(work, "rules"), [...new Set(rules), "- *\n"].join("\n"));
    await rsync("--recursive", "--delete", "--include-from=rules", "empty/", destination);
  }

  // Names go into the manifest before their files exist, as in a local build.
  await sendManifest([...before, ...files]);
  if (gone.length > 0) await remove(gone.flatMap(rulesFor));
  const listing = await rsync(`--temp-dir=${PARTIAL}`, ...send);
  if (gone.length > 0) await sendManifest(files);
  await remove([`+ /${PARTIAL}/***`, `+ /*${MANIFEST}.??????`]);
  return describe(listing);
}
