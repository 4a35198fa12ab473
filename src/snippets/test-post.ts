import type { Project } from "../base/model/project.ts";
import type { Snippet } from "../base/model/snippet.ts";
import type { Verdict } from "./judge/verdict.ts";
import { supplyOf } from "./packages/supply.ts";
import { filesNamedIn, noteFiles } from "./process/loaded-files.ts";
import { type Tested, VerdictRecord } from "./run/cache.ts";
import { findProofKey, frozenVerdicts } from "./run/frozen.ts";
import { prepareTasks } from "./run/prepare.ts";
import { LONGEST_REPEATED_MS, showsResults, withDifferences } from "./run/repeat.ts";
import { notePass, withAdviceOnRot } from "./run/rot.ts";
import { has, runPost } from "./run/run-post.ts";
import { foregoneVerdict } from "./run/run-tasks.ts";
import type { RunOptions } from "./run/session-run.ts";
import { withSteadyCorrections } from "./run/steady.ts";

export interface TestOptions extends RunOptions {
  readonly cache: boolean;
  /** Runs a frozen post, and not from the cache. */
  readonly runsFrozen?: boolean;
}

/** By the block's index. */
export type Verdicts = ReadonlyMap<number, Verdict>;

export function byIndex(snippets: readonly Snippet[], { verdicts }: Tested): Verdicts {
  return new Map(
    snippets.flatMap(({ index }, position) => {
      const verdict = verdicts[position];
      return verdict ? [[index, verdict]] : [];
    }),
  );
}

/** `undefined` unless the post is in the cache, and not frozen. It runs no block. */
export async function recallPost(
  file: string,
  snippets: readonly Snippet[],
  project: Project,
): Promise<Verdicts | undefined> {
  if (findProofKey(file, snippets, project.root)) return undefined;
  const supply = await supplyOf({ file, snippets }, project);
  const known = new VerdictRecord(supply, await prepareTasks(supply, project), project).read();
  return known && byIndex(snippets, known);
}

/** Tests one post. Its sessions share a folder, so they are cached, and run again, together. */
export async function provePost(
  file: string,
  snippets: readonly Snippet[],
  project: Project,
  options: TestOptions,
): Promise<Tested> {
  const frozen = options.runsFrozen ? undefined : frozenVerdicts(file, snippets, project.root);
  if (frozen) return frozen;
  const usesCache =
    options.cache && !(options.runsFrozen && findProofKey(file, snippets, project.root));
  const startedAt = Date.now();
  const supply = await supplyOf({ file, snippets }, project);
  const tasks = await prepareTasks(supply, project);
  if (!tasks.some((task) => "runner" in task))
    return { verdicts: tasks.map(foregoneVerdict), loaded: noteFiles(supply.loaded, startedAt) };
  const record = new VerdictRecord(supply, tasks, project);
  const known = usesCache ? record.read() : undefined;
  const run = (): ReturnType<typeof runPost> => runPost(tasks, supply, project, options);
  /** The preview, which alone can be cancelled, leaves the second run to the next build. */
  async function repeated(once: Tested): Promise<Tested> {
    if (!once.awaitsRepeat || options.signal || options.runsFrozen) return once;
    const twice = withDifferences(once, await run());
    if (usesCache) record.write(twice);
    return twice;
  }
  // An update needs the corrections of this very moment.
  if (known && !(options.update && has(known, "doubted"))) return repeated(known);

  const { verdicts: first, loaded } = await run();
  const verdicts = options.update ? await withSteadyCorrections(first, run) : first;
  const files = [...loaded, ...supply.loaded, ...filesNamedIn(snippets, project.root)];
  const awaitsRepeat = showsResults({ verdicts }) && Date.now() - startedAt < LONGEST_REPEATED_MS;
  const tested = { verdicts, loaded: noteFiles(files, startedAt), awaitsRepeat };
  if (options.signal?.aborted) return tested;
  if (has(tested, "failed")) {
    record.remove();
    return withAdviceOnRot(tested, file, snippets, project.root);
  }
  if (usesCache) record.write(tested);
  if (usesCache && !has(tested, "skipped") && snippets.some(({ mode }) => mode === "run"))
    notePass(file, snippets, project.root);
  return repeated(tested);
}
