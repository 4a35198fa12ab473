// A run of a post among its servers.
import type { Project } from "../../base/model/project.ts";
import { interrupted } from "../judge/judge.ts";
import { type Verdict, verdictOf } from "../judge/verdict.ts";
import type { Furnishing, Rooms, Scratch } from "../process/scratch.ts";
import type { Lodged } from "../services/lodge.ts";
import type { ReadyTask, Task } from "./prepare.ts";
import { foregoneVerdict, type Results, runTasks } from "./run-tasks.ts";
import type { RunOptions } from "./session-run.ts";

export interface Served extends Results {
  /** Nothing ran, and another port would do. */
  readonly isPortTaken?: boolean;
}

export interface Lodgers {
  readonly lodged: readonly Lodged[];
}

function usesServers(task: Task): task is ReadyTask {
  return "runner" in task && task.servers !== undefined;
}

export async function furnishServers(
  tasks: readonly Task[],
  rooms: Rooms,
  furnishing: Furnishing,
): Promise<Furnishing & Lodgers> {
  const servers = tasks.find(usesServers)?.servers ?? [];
  if (servers.length === 0) return { ...furnishing, lodged: [] };
  const { lodge, withServersIn } = await import("../services/lodge.ts");
  const lodged = await Promise.all(servers.map((server) => lodge(server, rooms)));
  return { ...withServersIn(furnishing, lodged), lodged };
}

/** A block in another language has its servers named in its mark, after its own runtime. */
function withLabels(verdict: Verdict | undefined, task: Task | undefined): Verdict | undefined {
  if (!verdict?.known || !task || !usesServers(task) || task.snippet.database) return verdict;
  const labels = task.servers?.flatMap(({ label, isEmbedded }) => (isEmbedded ? [] : label)) ?? [];
  return labels.length > 0
    ? { ...verdict, known: { ...verdict.known, packages: labels } }
    : verdict;
}

export async function runWithServers(
  tasks: readonly Task[],
  { lodged }: Lodgers,
  scratch: Scratch,
  project: Project,
  options: RunOptions,
): Promise<Served> {
  const run = (): Promise<Results> => runTasks(tasks, scratch, options);
  if (lodged.length === 0) return run();
  const { StartFailure, whileServing } = await import("../services/start.ts");
  try {
    const results = await whileServing(lodged, scratch, project, options.signal, run);
    const verdicts = results.verdicts.map((verdict, position) =>
      withLabels(verdict, tasks[position]),
    );
    return { ...results, verdicts };
  } catch (thrown) {
    if (!(thrown instanceof StartFailure)) throw thrown;
    const first = tasks.find(usesServers);
    const verdicts = tasks.map((task): Verdict | undefined => {
      if (task === first) return verdictOf(task.snippet, [interrupted(thrown, thrown.log)]);
      return "runner" in task ? { status: "not run", findings: [] } : foregoneVerdict(task);
    });
    return { verdicts, loaded: [], hasTentativeWatches: false, isPortTaken: thrown.isPortTaken };
  }
}
