import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../../base/model/diagnostic.ts";
import { Interruption } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { interrupted } from "../judge/judge.ts";
import { type Verdict, verdictOf } from "../judge/verdict.ts";
import type { Scratch } from "../process/scratch.ts";
import type { ReadyTask, Task } from "./prepare.ts";
import { type RunOptions, SessionRun } from "./session-run.ts";
import { Turns } from "./turns.ts";

export interface Results {
  /** One for each task. A block that is only saved has none. */
  readonly verdicts: readonly (Verdict | undefined)[];
  /** The files that the sessions loaded. */
  readonly loaded: readonly string[];
  readonly hasTentativeWatches: boolean;
}

/** The verdict of a task that cannot be run. */
export function foregoneVerdict(task: Task): Verdict | undefined {
  const { problem } = task.snippet.patch ?? {};
  if (problem) {
    const { line, message, remedy } = problem;
    return verdictOf(task.snippet, [{ weight: "failure", part: "code", line, message, remedy }]);
  }
  if ("runner" in task || task.missing === undefined) return undefined;
  return { status: "skipped", findings: [], missing: task.missing, cure: task.cure };
}

/** Runs a post's blocks in the order of the page, each in its session. */
export async function runTasks(
  tasks: readonly Task[],
  scratch: Scratch,
  options: RunOptions,
): Promise<Results> {
  const ready = tasks.filter((task): task is ReadyTask => "runner" in task);
  const saved = tasks.flatMap(({ snippet }) => (snippet.file === undefined ? [] : snippet));
  const sessions = new Map<string, SessionRun>();
  const sessionOf = ({ sessionKey }: ReadyTask): SessionRun => {
    const own = ready.filter((task) => task.sessionKey === sessionKey);
    const session = sessions.get(sessionKey) ?? new SessionRun(own, saved, scratch, options);
    sessions.set(sessionKey, session);
    return session;
  };

  const verdicts: (Verdict | undefined)[] = tasks.map(foregoneVerdict);
  const connected = ready.flatMap(({ servers, sessionKey }) => (servers ? sessionKey : []));
  const turns = new Turns(new Set(connected).size > 1);
  let isProjectBroken = false;
  try {
    for (const [position, task] of tasks.entries()) {
      // Any later block might use the file that a diff failed to change.
      if (isProjectBroken && (task.snippet.mode === "run" || task.snippet.patch)) {
        verdicts[position] = { status: "not run", findings: [] };
        continue;
      }
      const problem = await save(task.snippet, scratch);
      if (problem) verdicts[position] = verdictOf(task.snippet, [interrupted(problem, "")]);
      else if ("runner" in task)
        await turns.take(sessionOf(task), async () => {
          verdicts[position] = await sessionOf(task).run(task);
        });
      isProjectBroken ||= task.snippet.patch !== undefined && verdicts[position] !== undefined;
    }
    await turns.finish();
  } finally {
    for (const session of sessions.values()) session.close();
  }
  /** A later block may have been skipped, or may run a saved file in another interpreter. */
  function withCalls(verdict: Verdict | undefined, position: number): Verdict | undefined {
    const task = tasks[position];
    if (!verdict?.known || !task || !("runner" in task)) return verdict;
    const isElsewhere = (later: Task, index: number): boolean => {
      if (!("runner" in later)) return later.missing !== undefined;
      return later.sessionKey === task.sessionKey
        ? !verdicts[index]?.known
        : task.snippet.file !== undefined && later.snippet.mode === "run";
    };
    const isUsedElsewhere = tasks.some(
      (later, index) => index > position && isElsewhere(later, index),
    );
    const { calls } = sessionOf(task);
    const counts = calls.of(task.snippet, isUsedElsewhere);
    const uncalled =
      counts.calledCount === undefined ? undefined : calls.uncalledLines(task.snippet);
    return { ...verdict, known: { ...verdict.known, ...counts }, uncalled };
  }

  const runs = [...sessions.values()];
  return {
    verdicts: verdicts.map(withCalls),
    loaded: runs.flatMap(({ loaded }) => [...loaded]),
    hasTentativeWatches: runs.some((run) => run.hasTentativeWatches),
  };
}

/** A snippet may have left a link or a pipe in the file's place. */
function holds(file: string, text: string): boolean {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  const isSameSize = stat?.isFile() === true && stat.size === Buffer.byteLength(text);
  return isSameSize && fs.readFileSync(file, "utf8") === text;
}

async function save(
  { file, code, patch }: Snippet,
  { launcher, home }: Scratch,
): Promise<Interruption | undefined> {
  try {
    if (patch?.before !== undefined && !holds(path.join(home, patch.name), patch.before))
      return new Interruption(
        `A block has changed or removed ${file} since it was saved, so this diff would undo that`,
        `Show the file as it is now in a block with file:${file}, above the diff. It can be hidden.`,
      );
    if (file !== undefined) await launcher.save(file, code.text);
    return undefined;
  } catch (thrown) {
    const message = `The block cannot be saved: ${messageOf(thrown)}`;
    return new Interruption(message, "Choose another name for file:.");
  }
}
