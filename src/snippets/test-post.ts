import type { Snippet } from "../model/runner.ts";
import type { Toolkit } from "../toolkit.ts";
import { type Tested, VerdictRecord } from "./cache.ts";
import { filesNamedIn, noteFiles } from "./loaded-files.ts";
import { prepareTasks } from "./prepare.ts";
import { has, runPost } from "./run-post.ts";
import { foregoneVerdict } from "./run-tasks.ts";
import type { RunOptions } from "./session-run.ts";
import type { Verdict } from "./verdict.ts";

export interface TestOptions extends RunOptions {
  readonly cache: boolean;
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

export async function testPost(
  file: string,
  snippets: readonly Snippet[],
  toolkit: Toolkit,
  options: TestOptions,
): Promise<Verdicts> {
  return byIndex(snippets, await provePost(file, snippets, toolkit, options));
}

/** Tests one post. Its sessions share a folder, so they are cached, and run again, together. */
export async function provePost(
  file: string,
  snippets: readonly Snippet[],
  toolkit: Toolkit,
  options: TestOptions,
): Promise<Tested> {
  const tasks = await prepareTasks(snippets, toolkit);
  if (!tasks.some((task) => "runner" in task))
    return { verdicts: tasks.map(foregoneVerdict), loaded: {} };
  const record = new VerdictRecord(file, tasks, toolkit);
  const known = options.cache ? record.read() : undefined;
  // An update needs the corrections of this very moment.
  if (known && !(options.update && has(known, "doubted"))) return known;

  const startedAt = Date.now();
  const { verdicts, loaded } = await runPost(tasks, toolkit, options);
  const files = [...loaded, ...filesNamedIn(snippets, toolkit.root)];
  const tested = { verdicts, loaded: noteFiles(files, startedAt) };
  if (options.signal?.aborted) return tested;
  if (has(tested, "failed")) record.remove();
  else if (options.cache) record.write(tested);
  return tested;
}
