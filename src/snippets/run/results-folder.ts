// content/results/ holds what frozen posts showed. A file there is named by its contents.

import fs from "node:fs";
import path from "node:path";
import { BlogError, error, startOf } from "../../base/model/diagnostic.ts";
import type { Known } from "../../base/model/proof.ts";
import { type Listing, RESULTS_VERSION } from "../../base/model/shown.ts";
import { attempt } from "../../base/system/attempt.ts";
import { listFiles, statOf, writeAtomically } from "../../base/system/files.ts";
import { nameByContents } from "../../base/text/hash.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import type { FrozenProofs } from "../../read/records/proofs.ts";
import type { Tested } from "./cache.ts";

export const RESULTS_FOLDER = "content/results";
const OWN_NAME = /^[\da-f]{20}\.\w+$/;

function namesIn(known: Known | null): string[] {
  const { page, bundle, picture } = known?.demo ?? {};
  const { shown = [], written = [] } = known ?? {};
  return [page, bundle, picture, ...shown, ...written].filter((name) => name !== undefined);
}

function refuseNewer(listing: Buffer, file: string): void {
  const { version }: Listing<unknown> = JSON.parse(listing.toString());
  if (version <= RESULTS_VERSION) return;
  const message = `The format is version ${version}; this Octoproof reads up to ${RESULTS_VERSION}`;
  throw new BlogError(error(startOf(file), message, "Upgrade Octoproof."));
}

/** The contents that gave a file its name. git may give a checkout other line endings. */
function asWritten(bytes: Buffer, name: string): Buffer | undefined {
  const fits = (contents: Buffer): boolean => nameByContents(contents, path.extname(name)) === name;
  if (fits(bytes)) return bytes;
  const text = bytes.toString("latin1");
  return ["\n", "\r\n"]
    .map((ending) => Buffer.from(text.replace(/\r?\n/g, ending), "latin1"))
    .find(fits);
}

/** The files that a frozen block shows, in base64. */
export function readResults(
  known: Known,
  post: string,
  root: string,
): Record<string, string> | undefined {
  const files = namesIn(known).map((name) => {
    const file = `${RESULTS_FOLDER}/${name}`;
    const bytes = OWN_NAME.test(name)
      ? attempt(() => fs.readFileSync(path.join(root, file)))
      : undefined;
    const whole = bytes && asWritten(bytes, name);
    if (whole && [known.shown?.[0], known.written?.[0]].includes(name)) refuseNewer(whole, file);
    if (whole) return [name, whole.toString("base64")];
    const remedy = `Restore it from git, or run "octoproof freeze ${quoteForShell(post)}".`;
    throw new BlogError(
      error(
        startOf(file),
        `It is ${bytes ? "damaged" : "missing"}, and the frozen post ${post} shows it`,
        remedy,
      ),
    );
  });
  return files.length > 0 ? Object.fromEntries(files) : undefined;
}

export function writeResults({ verdicts }: Tested, root: string): void {
  for (const [name, bytes] of verdicts.flatMap((verdict) => Object.entries(verdict?.files ?? {})))
    writeAtomically(path.join(root, RESULTS_FOLDER, name), [Buffer.from(bytes, "base64")]);
}

/** Removes those that no proof names. Says whether any are left. */
export function pruneResults(proofs: FrozenProofs, root: string): boolean {
  const folder = path.join(root, RESULTS_FOLDER);
  const kept = new Set(Object.values(proofs).flatMap(({ blocks }) => blocks.flatMap(namesIn)));
  for (const name of listFiles(folder))
    if (OWN_NAME.test(name) && !kept.has(name)) fs.rmSync(path.join(folder, name));
  return kept.size > 0 && statOf(folder) !== undefined;
}
