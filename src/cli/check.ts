import { findStandInUrl, findVanished } from "../author/check/addresses.ts";
import { findBrokenLinks } from "../author/check/links.ts";
import { recordOf } from "../author/check/record.ts";
import { decodePath, normalisePath, SiteUrl } from "../base/model/address.ts";
import { asWarning, isError } from "../base/model/diagnostic.ts";
import { cachePath } from "../base/system/cache-folder.ts";
import { withLock } from "../base/system/lock.ts";
import { count } from "../base/text/wording.ts";
import { findLive } from "../deploy/last-seen.ts";
import { requireSettings } from "../read/formats/settings.ts";
import { isRecorded, join, retire } from "../read/records/changes.ts";
import {
  PUBLISHED_FILE,
  readConflictSides,
  readPublished,
  writePublished,
} from "../read/records/file.ts";
import { joinProofConflict, PROOFS_FILE } from "../read/records/proofs.ts";
import { build } from "./build.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics } from "./terminal.ts";

export async function run({ root, has, value }: Invocation): Promise<number> {
  const settings = await requireSettings(root);
  const retiring = value("retire");
  return withLock(cachePath(root, "publishing/lock"), async () => {
    if (has("record")) joinConflict(root);
    if (retiring !== undefined) retireAddress(root, retiring, new SiteUrl(settings.url));
    const folder = cachePath(root, "publishing/check");
    const assembled = await build(
      root,
      folder,
      { test: false, searchIndex: false },
      { recallsFiles: true },
    );
    const vanished = findVanished(assembled);
    const problems = [
      ...findStandInUrl(root, settings.url).map(asWarning),
      ...findBrokenLinks(assembled, folder),
      ...vanished,
    ];
    printDiagnostics(problems);

    const record = recordOf(assembled);
    const unrecorded = Object.entries(record.entries).filter(
      ([key, { paths }]) => paths.length !== assembled.blog.published.entries[key]?.paths.length,
    );
    if (has("record") && !vanished.some(isError)) {
      writePublished(root, record);
      print(`Recorded in ${PUBLISHED_FILE}; commit it.`);
    } else if (has("record")) print("Nothing was recorded, because an address has vanished.");
    else if (unrecorded.length > 0) {
      print(
        `Not yet in ${PUBLISHED_FILE}: ${count(unrecorded.length, "address", "addresses")}. "deploy" and "check --record" add them.`,
      );
    }
    const errors = new Set(problems.filter(isError).map((problem) => JSON.stringify(problem))).size;
    print(
      errors > 0
        ? `Found ${count(errors, "problem")}.`
        : "Every link, anchor, picture and published address is sound.",
    );
    return errors > 0 ? 1 : 0;
  });
}

function joinConflict(root: string): void {
  if (joinProofConflict(root)) print(`Joined both sides of the conflict in ${PROOFS_FILE}.`);
  const sides = readConflictSides(root);
  if (sides.length === 0) return;
  writePublished(root, sides.reduce(join));
  print(`Joined both sides of the conflict in ${PUBLISHED_FILE}.`);
}

function retireAddress(root: string, written: string, url: SiteUrl): void {
  const published = readPublished(root, () => {});
  const local = written.replace(/^https?:\/\/[^/]*/, "");
  const path = url.pathOf(local) ?? decodePath(local);
  const known = [written, path]
    .flatMap((each) => [normalisePath(each) ?? each, each])
    .find((each) => isRecorded(published, each) || findLive(root, each));
  const address =
    known ?? (written.startsWith(url.absolute("/")) ? normalisePath(path) : undefined);
  if (address === undefined) {
    const advice = `If only the live site has it, give its whole address, from ${url.origin} on.`;
    throw new UsageError(`${written} is not in ${PUBLISHED_FILE}. ${advice}`);
  }
  writePublished(root, retire(published, address, findLive(root, address)));
  print(`Retired ${written}.`);
}
