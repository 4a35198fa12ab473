// Tries a post on the newest versions that its lists allow, and keeps them only if it passes.
import { isDeepStrictEqual } from "node:util";
import { asWarning } from "../../base/model/diagnostic.ts";
import { describeVerdicts } from "../../snippets/describe.ts";
import type { List, Post } from "../../snippets/packages/lists.ts";
import { findLock, folderOf, writeLock } from "../../snippets/packages/locks.ts";
import type { Files } from "../../snippets/packages/manager.ts";
import { supplyOf } from "../../snippets/packages/supply.ts";
import { prepareTasks } from "../../snippets/run/prepare.ts";
import { has, runPost } from "../../snippets/run/run-post.ts";
import type { Results } from "../../snippets/run/run-tasks.ts";
import { byIndex } from "../../snippets/test-post.ts";
import { describeRefusal, type Run } from "./install-post.ts";

const SHOWN_CHANGES = 4;

interface Candidate {
  readonly list: List;
  readonly files: Files;
  readonly environment: string;
  /** "react 19.1.0 → 19.3.0", the post's own packages first. */
  readonly changes: readonly string[];
}

function changesIn({ manager }: List, old: Files, fresh: Files): string[] {
  const versionsOf = (lock: Files, name: string): string =>
    manager
      .versionsIn(lock)
      .flatMap((each) => (each.name === name ? each.version : []))
      .join(", ") || "none";
  const names = new Set(
    [old, fresh].flatMap((lock) => manager.versionsIn(lock).map(({ name }) => name)),
  );
  const isOwn = (name: string): number => Number(fresh[manager.manifest]?.includes(name));
  return [...names]
    .sort((a, b) => isOwn(b) - isOwn(a))
    .map((name) => [name, versionsOf(old, name), versionsOf(fresh, name)])
    .flatMap(([name, from, to]) => (from === to ? [] : `${name} ${from} → ${to}`));
}

async function candidateFor(list: List, { installer, project, report }: Run): Promise<Candidate[]> {
  try {
    const [old = {}, files] = [findLock(list, project.root)?.files, await installer.resolve(list)];
    if (isDeepStrictEqual(old, files)) return [];
    const environment = await installer.install(list, files);
    return [{ list, files, environment, changes: changesIn(list, old, files) }];
  } catch (thrown) {
    report(describeRefusal(list, thrown, project.root));
    return [];
  }
}

async function trial(
  post: Post,
  candidates: readonly Candidate[],
  { project }: Run,
): Promise<Results> {
  const locks = new Map(candidates.map(({ list, files }) => [list.ecosystem.name, files]));
  const supply = await supplyOf(post, project, locks);
  return runPost(await prepareTasks(supply, project), supply, project, {});
}

/** Why the new versions cannot be kept, if they cannot. A new doubt is a break too. */
async function objectionTo(post: Post, results: Results, run: Run): Promise<string | undefined> {
  if (has(results, "skipped")) return "cannot be tested here";
  if (!has(results, "failed") && !has(results, "doubted")) return undefined;
  const before = await trial(post, [], run);
  if (has(before, "failed")) return "fails with its old versions too";
  const isWorse = results.verdicts.some(
    (verdict, at) =>
      verdict?.status !== "passed" && verdict?.status !== before.verdicts[at]?.status,
  );
  return isWorse ? "breaks with the new versions" : undefined;
}

/** Gives a sentence on what came of it, unless there is nothing newer. */
export async function upgradePost(
  post: Post,
  lists: readonly List[],
  run: Run,
): Promise<string | undefined> {
  const candidates: Candidate[] = [];
  for (const list of lists) candidates.push(...(await candidateFor(list, run)));
  if (candidates.length === 0) return undefined;
  const all = candidates.flatMap(({ changes }) => changes);
  const more = all.length > SHOWN_CHANGES ? [`${all.length - SHOWN_CHANGES} more`] : [];
  const changes = [...all.slice(0, SHOWN_CHANGES), ...more].join("; ") || "the same versions";

  const results = await trial(post, candidates, run);
  const objection = await objectionTo(post, results, run);
  if (objection) {
    const verdicts = byIndex(post.snippets, { ...results, loaded: {} });
    describeVerdicts(post.snippets, verdicts, false).map(asWarning).forEach(run.report);
    return `${post.file} ${objection}, and keeps its old lock (${changes}).`;
  }
  for (const { list, files, environment } of candidates) {
    writeLock(run.project.root, list, files);
    run.changed.push(folderOf(list));
    run.used.add(environment);
  }
  return `Upgraded ${post.file} (${changes}).`;
}
