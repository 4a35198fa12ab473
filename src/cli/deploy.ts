import fs from "node:fs";
import path from "node:path";
import { findStandInUrl, findVanished } from "../author/check/addresses.ts";
import { findBrokenLinks } from "../author/check/links.ts";
import { recordOf } from "../author/check/record.ts";
import { asWarning, BlogError, isError } from "../base/model/diagnostic.ts";
import { cachePath } from "../base/system/cache-folder.ts";
import { withLock } from "../base/system/lock.ts";
import { findLiveHeldFiles } from "../deploy/held-files.ts";
import { noteLive } from "../deploy/last-seen.ts";
import { describeLoss, findLosses, findLossesByReading } from "../deploy/losses.ts";
import { PULL, type Reconciled, reconcile } from "../deploy/reconcile.ts";
import { type Change, deployError, type Target } from "../deploy/target.ts";
import { openTarget } from "../deploy/targets.ts";
import type { Assembled } from "../pipeline.ts";
import { requireSettings } from "../read/formats/settings.ts";
import { PUBLISHED_FILE, writePublished } from "../read/records/file.ts";
import { LEDGER, parseLedger } from "../site/outputs/ledger.ts";
import { MANIFEST } from "../site/write/manifest.ts";
import { build } from "./build.ts";
import type { Invocation } from "./command.ts";
import { print, printDiagnostics } from "./terminal.ts";

export async function run({ root, has }: Invocation): Promise<number> {
  const { deploy, url } = await requireSettings(root);
  if (!deploy) {
    const remedy =
      'Add "deploy: { to: git, branch: gh-pages }" or "deploy: { to: rsync, target: host:path }".';
    throw deployError(root, "The settings do not say where to deploy", remedy);
  }
  const standIn = findStandInUrl(root, url);
  if (standIn.length > 0) throw new BlogError(standIn);
  const isDryRun = has("dry-run");
  const state = cachePath(root, "publishing");
  // rsync and the site's folders take their modes from it, and a web server must read them.
  process.umask(0o022);

  await withLock(path.join(state, "lock"), async () => {
    // Never _site, which may hold drafts or files of the author's.
    const runs = path.join(state, "deploy");
    fs.rmSync(runs, { recursive: true, force: true, maxRetries: 5 });
    const [site, work] = [path.join(runs, "site"), path.join(runs, `work-${process.pid}`)];
    fs.mkdirSync(work, { recursive: true });
    try {
      const target = await openTarget({ root, site, work }, deploy);
      const assembled = await buildAgainst(target, root, site);
      const changes = (await target.publish(isDryRun)).filter(
        ({ file }) => ![MANIFEST, LEDGER].includes(file),
      );
      const listed = changes.filter(({ action }) => isDryRun || action === "remove");
      for (const { action, file } of listed) print(`${action.padEnd(6)} ${file}`);
      if (isDryRun) return print(`Would publish: ${tally(changes)}.`);
      writePublished(root, recordOf(assembled));
      print(
        `Published ${assembled.site.url.absolute("/")}: ${tally(changes)}.\nCommit ${PUBLISHED_FILE} if it has changed.`,
      );
    } finally {
      fs.rmSync(runs, { recursive: true, force: true });
    }
  });
  return 0;
}

/** Builds the site that is to replace the live one, and stops if that would lose anything. */
async function buildAgainst(target: Target, root: string, folder: string): Promise<Assembled> {
  const readLedger = async (): Promise<string> => (await target.read([LEDGER])).get(LEDGER) ?? "";
  const ledger = await readLedger();
  const live = parseLedger(ledger);
  let reconciled: Reconciled | undefined;
  const assembled = await build(
    root,
    folder,
    {},
    {
      adjustBlog(blog) {
        reconciled = live && reconcile(blog, live);
        return { ...blog, live, published: reconciled?.published ?? blog.published };
      },
    },
  );
  const losses = await (reconciled
    ? findLosses(reconciled.strangers, assembled, target)
    : findLossesByReading(assembled, target));
  noteLive(root, live, losses);

  const problems = [
    ...findBrokenLinks(assembled, folder).map(asWarning),
    ...findVanished(assembled),
    ...(reconciled?.objections ?? []),
    ...(await findLiveHeldFiles(assembled, target, live)),
    ...losses.map((loss) => describeLoss(assembled.site, loss)),
  ];
  if (problems.some(isError)) throw new BlogError(problems);
  printDiagnostics(problems);
  if ((await readLedger()) !== ledger)
    throw deployError(root, "Someone else deployed while this site was being built", PULL);
  return assembled;
}

function tally(changes: readonly Change[]): string {
  const amount = (wanted: Change["action"]): number =>
    changes.filter(({ action }) => action === wanted).length;
  return `${amount("add")} added, ${amount("change")} changed, ${amount("remove")} removed`;
}
