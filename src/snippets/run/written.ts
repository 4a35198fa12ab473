// Adds the files that a post wrote to its verdicts.
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Exchange } from "../../base/model/shown.ts";
import { verdictOf } from "../judge/verdict.ts";
import { endProcesses } from "../process/processes.ts";
import type { Scratch } from "../process/scratch.ts";
import { collectWritten } from "../shown/exchange.ts";
import type { Task } from "./prepare.ts";
import type { Results } from "./run-tasks.ts";

type Verdicts = Results["verdicts"];

/** They go with the last block that ran, and only if all did: any might have finished a file. */
export async function withWritten(
  verdicts: Verdicts,
  tasks: readonly Task[],
  { file, exchange }: { readonly file: string; readonly exchange: Exchange },
  scratch: Scratch,
  project: Project,
): Promise<Verdicts> {
  const run = [...tasks.entries()].filter(([, { snippet }]) => snippet.mode === "run");
  const last = run.at(-1);
  if (!last || exchange.wanted.length === 0 || run.some(([at]) => !verdicts[at]?.known))
    return verdicts;
  await endProcesses(scratch.root, true);
  const { stored, files, findings } = await collectWritten(exchange, file, scratch, project);

  const all = [...verdicts];
  const own = all[last[0]];
  // A post whose code wrote nothing keeps the proof that it has always had.
  if (own?.known && stored.length > 1)
    all[last[0]] = {
      ...own,
      known: { ...own.known, written: stored },
      files: { ...own.files, ...files },
    };
  for (const [name, finding] of findings) {
    const namesIt = (text: string): boolean => text.includes(path.posix.basename(name));
    const [at, { snippet }] = run.findLast(([, task]) => namesIt(task.snippet.code.text)) ?? last;
    const line = Math.max(1, snippet.code.text.split("\n").findIndex(namesIt) + 1);
    const { findings: earlier = [], known } = all[at] ?? {};
    const verdict = verdictOf(snippet, [...earlier, { ...finding, line }], known);
    all[at] = { ...all[at], known: undefined, ...verdict };
  }
  return all;
}
