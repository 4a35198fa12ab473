import fs from "node:fs";
import path from "node:path";
import { findVanished, recordOf } from "../check/addresses.ts";
import { findBrokenLinks } from "../check/links.ts";
import { type Change, deployError } from "../deploy/target.ts";
import { transfer } from "../deploy/targets.ts";
import { BlogError, isError } from "../model/diagnostic.ts";
import { withLock } from "../model/lock.ts";
import { PUBLISHED_FILE, writePublished } from "../read/published.ts";
import { requireSettings } from "../read/settings.ts";
import { MANIFEST } from "../write/manifest.ts";
import { build } from "./build.ts";
import type { Invocation } from "./command.ts";
import { print, printDiagnostics } from "./terminal.ts";

export async function run({ root, has }: Invocation): Promise<number> {
  const { deploy } = await requireSettings(root);
  if (!deploy) {
    const remedy =
      'Add "deploy: { to: git, branch: gh-pages }" or "deploy: { to: rsync, target: host:path }".';
    throw deployError(root, "The settings do not say where to deploy", remedy);
  }
  const isDryRun = has("dry-run");
  const state = path.join(root, ".cache/publishing");

  await withLock(path.join(state, "lock"), async () => {
    // Never _site, which may hold drafts or files of the author's.
    const runs = path.join(state, "deploy");
    fs.rmSync(runs, { recursive: true, force: true, maxRetries: 5 });
    const [site, work] = [path.join(runs, "site"), path.join(runs, `work-${process.pid}`)];
    fs.mkdirSync(work, { recursive: true });
    try {
      const assembled = await build(root, site, {});
      const vanished = findVanished(assembled);
      const problems = [
        ...findBrokenLinks(assembled, site).map((link) => ({
          ...link,
          severity: "warning" as const,
        })),
        ...vanished,
      ];
      if (vanished.some(isError)) throw new BlogError(problems);
      printDiagnostics(problems);

      const changes = (await transfer({ root, site, work, isDryRun }, deploy)).filter(
        ({ file }) => file !== MANIFEST,
      );
      if (isDryRun) {
        print(
          [
            ...changes.map(({ action, file }) => `${action.padEnd(6)} ${file}`),
            `Would publish: ${tally(changes)}.`,
          ].join("\n"),
        );
        return;
      }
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

function tally(changes: readonly Change[]): string {
  const amount = (wanted: Change["action"]): number =>
    changes.filter(({ action }) => action === wanted).length;
  return `${amount("add")} added, ${amount("change")} changed, ${amount("remove")} removed`;
}
