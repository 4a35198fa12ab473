// Runs a post, and again where a failure may come from how it was read.
import type { Project } from "../../base/model/project.ts";
import { aboutBlock, type Finding, type Verdict, verdictOf, weighed } from "../judge/verdict.ts";
import type { Supply } from "../packages/supply.ts";
import { isOnTrial } from "../released.ts";
import type { Tested } from "./cache.ts";
import type { Task } from "./prepare.ts";
import { runOnce } from "./run-once.ts";
import type { Results } from "./run-tasks.ts";
import type { RunOptions } from "./session-run.ts";

type Run = (tasks: readonly Task[]) => Promise<Results>;

const SPOILS_LATER: Finding = aboutBlock(
  "doubt",
  "A later block fails when this one has run, and passes without it",
  "Give this one a session: of its own, or add test:skip.",
);

const WATCH_INTERFERES: Finding = aboutBlock(
  "note",
  'Only "=>" results were checked in this post, since watching its other comments and its calls makes this block fail',
  "Reword a comment that looks like a result, in a hot loop or where showing the value has an effect.",
);

export function has({ verdicts }: Pick<Tested, "verdicts">, status: Verdict["status"]): boolean {
  return verdicts.some((verdict) => verdict?.status === status);
}

/** The position of the first block that failed; past the end if none did. */
function failedAt({ verdicts }: Results): number {
  const position = verdicts.findIndex((verdict) => verdict?.status === "failed");
  return position < 0 ? verdicts.length : position;
}

export async function runPost(
  tasks: readonly Task[],
  supply: Supply,
  project: Project,
  options: RunOptions,
): Promise<Results> {
  const again: Run = (some) => runOnce(some, supply, project, options);
  const first = await again(tasks);
  if (!has(first, "failed")) return withSavedProgramsAlone(tasks, first, again);
  for (const retry of [inSecondReading, withoutUnasked, withoutTentativeWatches]) {
    const second = await retry(tasks, first, again);
    if (second) return second;
  }
  return first;
}

async function inSecondReading(
  tasks: readonly Task[],
  first: Results,
  again: Run,
): Promise<Results | undefined> {
  const failed = tasks[failedAt(first)];
  if (!failed || !("runner" in failed)) return undefined;
  const session = tasks.filter((task) => "runner" in task && task.sessionKey === failed.sessionKey);
  const { message = "", error } = first.verdicts[failedAt(first)]?.findings.at(-1) ?? {};
  const snippets = session.map(({ snippet }) => snippet);
  const reread = failed.runner.secondReading?.(snippets, message, error?.type);
  if (!reread) return undefined;

  const second = await again(
    tasks.map((task) => ({ ...task, snippet: reread[session.indexOf(task)] ?? task.snippet })),
  );
  return reachOf(second) > reachOf(first) ? second : undefined;
}

/** How far a run got: its first failed block, and within that the line of the first failure. */
function reachOf(results: Results): number {
  const position = failedAt(results);
  const faults =
    results.verdicts[position]?.findings.filter(({ weight }) => weight !== "note") ?? [];
  const lines = faults.map(({ part, line }) => (part === "code" ? line : Number.POSITIVE_INFINITY));
  return position + 1 - 1 / (2 + Math.min(...lines, 1e6));
}

/** A reader runs a saved program by itself, where no earlier block has lent it a name. */
async function withSavedProgramsAlone(
  tasks: readonly Task[],
  results: Results,
  again: Run,
): Promise<Results> {
  const verdicts = [...results.verdicts];
  for (const [position, task] of tasks.entries()) {
    const [verdict, before] = [verdicts[position], tasks.slice(0, position)];
    if (!("runner" in task) || task.snippet.file === undefined || !verdict?.known) continue;
    const isSameSession = (each: Task): boolean =>
      "runner" in each && each.sessionKey === task.sessionKey;
    if (task.snippet.mode !== "run" || !before.some(isSameSession)) continue;
    const alone = await again([...before.map(({ snippet }) => ({ snippet })), task]);
    const lack = alone.verdicts.at(-1)?.findings.find(({ error }) => error?.isUnknownName);
    if (!lack) continue;
    const remedy = `Only an earlier block defines that name. Add it to ${task.snippet.file}, which has to run by itself.`;
    const finding = weighed(task.snippet, { ...lack, remedy, cause: "unshared name" });
    const known = { ...verdict.known, isDoubted: true };
    verdicts[position] = verdictOf(task.snippet, [...verdict.findings, finding], known);
  }
  return { ...results, verdicts };
}

/** A block that its post never asked to run must not make the others fail. */
async function withoutUnasked(
  tasks: readonly Task[],
  first: Results,
  again: Run,
): Promise<Results | undefined> {
  const isUnasked = ({ snippet }: Task): boolean => snippet.mode === "run" && isOnTrial(snippet);
  if (!tasks.slice(0, failedAt(first)).some(isUnasked)) return undefined;

  const second = await again(
    tasks.map((task) => (isUnasked(task) ? { snippet: task.snippet } : task)),
  );
  if (has(second, "failed")) return undefined;
  const verdicts = tasks.map((task, position): Verdict | undefined => {
    if (!isUnasked(task)) return second.verdicts[position];
    const findings = first.verdicts[position]?.findings ?? [];
    return { status: "doubted", findings: [...findings, SPOILS_LATER] };
  });
  return { ...second, verdicts };
}

/** To look at a value can change it, as with a proxy or a lazy list. No chance comment may cost a pass. */
async function withoutTentativeWatches(
  tasks: readonly Task[],
  first: Results,
  again: Run,
): Promise<Results | undefined> {
  const position = failedAt(first);
  // A contradicted comment is no fault of its watch, and would only go unseen in the second run.
  const isFailure = first.verdicts[position]?.findings.some(({ weight }) => weight === "failure");
  if (!first.hasTentativeWatches || !isFailure) return undefined;

  const second = await again(
    tasks.map((task) => ({ ...task, snippet: { ...task.snippet, isFirmOnly: true } })),
  );
  if (has(second, "failed")) return undefined;
  const verdicts = second.verdicts.map((verdict, at) =>
    verdict && at === position
      ? { ...verdict, findings: [...verdict.findings, WATCH_INTERFERES] }
      : verdict,
  );
  return { ...second, verdicts };
}
