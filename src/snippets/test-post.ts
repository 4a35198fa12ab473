import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { listFiles, statOf, writeAtomically } from "../model/files.ts";
import { hash } from "../model/hash.ts";
import { withLock } from "../model/lock.ts";
import type { Snippet } from "../model/runner.ts";
import type { Toolkit } from "../toolkit.ts";
import { prepareTasks, type Task } from "./prepare.ts";
import { foregoneVerdict, type RunOptions, runTasks } from "./run-tasks.ts";
import { inheritedVariables, withScratch } from "./scratch.ts";
import type { Verdict } from "./verdict.ts";

export interface TestOptions extends RunOptions {
  readonly cache: boolean;
}

/** By the block's index. */
export type Verdicts = ReadonlyMap<number, Verdict>;

const CACHE_FOLDER = ".cache/snippets";

/** Errs towards yes, which only costs a wait. */
const USES_NETWORK =
  /localhost|127\.0\.0\.1|0\.0\.0\.0|::1\b|\/dev\/(tcp|udp)|socket|\blisten\b|server\b|\bserve\b|\b(nc|ncat|netcat|socat|port)\b|php -S/i;

/** Tests one post. Its sessions share a folder, so they are cached, and run again, together. */
export async function testPost(
  file: string,
  snippets: readonly Snippet[],
  toolkit: Toolkit,
  options: TestOptions,
): Promise<Verdicts> {
  const tasks = await prepareTasks(snippets, toolkit);
  const isRun = snippets.some(({ mode }) => mode === "run");
  const record = path.join(toolkit.root, CACHE_FOLDER, `${hash(file)}.${isRun ? "run" : "syntax"}`);
  const key = keyOf(tasks, toolkit);
  const hasPassed =
    options.cache && statOf(record)?.isFile() && fs.readFileSync(record, "utf8") === key;
  if (hasPassed || !tasks.some((task) => "runner" in task)) {
    return new Map(
      tasks.flatMap((task) => {
        const verdict = foregoneVerdict(task);
        return verdict ? [[task.snippet.index, verdict]] : [];
      }),
    );
  }

  const run = (): Promise<Verdicts> =>
    withScratch(toolkit.root, toolkit.settings.snippet_env, (scratch) =>
      runTasks(tasks, scratch, options),
    );
  // Ports belong to the whole machine, so posts that may open one take turns, across processes.
  const usesNetwork = isRun && snippets.some(({ code }) => USES_NETWORK.test(code.text));
  const verdicts = await (usesNetwork
    ? withLock(path.join(os.tmpdir(), `octoproof-ports-${process.getuid?.()}`), run)
    : run());

  if ([...verdicts.values()].some(({ status }) => status === "failed"))
    fs.rmSync(record, { force: true });
  else if (options.cache) writeAtomically(record, key);
  return verdicts;
}

/** Everything that can change a verdict, and no position: an edit to prose moves blocks. */
function keyOf(tasks: readonly Task[], { fingerprint, settings }: Toolkit): string {
  const inputs = tasks.map((task) => {
    const { index: _index, code, output, ...options } = task.snippet;
    const machine = "runner" in task ? [task.interpreter.fingerprint, task.needs] : task.missing;
    return [options, code.text, output?.text, machine];
  });
  return hash(
    fingerprint,
    JSON.stringify([inputs, settings.runners, inheritedVariables(settings.snippet_env)]),
  );
}

/** Drops the records of posts that are gone. */
export function pruneVerdicts(root: string, files: readonly string[]): void {
  const records = listFiles(path.join(root, CACHE_FOLDER));
  const current = new Set(records.length > 0 ? files.map((file) => hash(file)) : []);
  for (const record of records) {
    // A name with a leading dot is being written by another run.
    if (record.startsWith(".") || current.has(path.parse(record).name)) continue;
    fs.rmSync(path.join(root, CACHE_FOLDER, record), { force: true });
  }
}
