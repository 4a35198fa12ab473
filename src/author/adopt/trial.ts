// Runs a version of a post, to see what its blocks do.
import { BlogError } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { supplyOf } from "../../snippets/packages/supply.ts";
import { withScratch } from "../../snippets/process/scratch.ts";
import { prepareTasks, type Task } from "../../snippets/run/prepare.ts";
import { runOnce } from "../../snippets/run/run-once.ts";
import { foregoneVerdict, type Results } from "../../snippets/run/run-tasks.ts";
import { byIndex, provePost, type Verdicts } from "../../snippets/test-post.ts";

/** The project with its sandbox on. `undefined` if this machine cannot give one. */
export async function confined(project: Project): Promise<Project | undefined> {
  const inside = { ...project, settings: { ...project.settings, sandbox: true } };
  try {
    await withScratch(
      inside,
      async () => ({}),
      async () => {},
    );
    return inside;
  } catch (thrown) {
    if (thrown instanceof BlogError) return undefined;
    throw thrown;
  }
}

function failuresIn({ verdicts }: Results): number {
  return verdicts.filter((verdict) => verdict?.status === "failed").length;
}

/** The tasks as a reader might also run them, such as JavaScript that is not strict. */
function reread(tasks: readonly Task[], { verdicts }: Results): Task[] | undefined {
  const others = new Map<Task, Snippet | undefined>();
  for (const [position, task] of tasks.entries()) {
    const { message, error } = verdicts[position]?.findings.at(-1) ?? {};
    if (!("runner" in task) || task.snippet.mode !== "run" || message === undefined) continue;
    const session = tasks.filter((each) => "runner" in each && each.sessionKey === task.sessionKey);
    const snippets = session.map(({ snippet }) => snippet);
    for (const [at, snippet] of task.runner
      .secondReading?.(snippets, message, error?.type)
      ?.entries() ?? [])
      others.set(session[at] as Task, snippet);
  }
  if (others.size === 0) return undefined;
  return tasks.map((task) => ({ ...task, snippet: others.get(task) ?? task.snippet }));
}

/** No failure ends a session here, so one run tells something of every block. */
export async function survey(
  file: string,
  snippets: readonly Snippet[],
  project: Project,
): Promise<Verdicts> {
  const supply = await supplyOf({ file, snippets }, project);
  const tasks = await prepareTasks(supply, project);
  if (!tasks.some((task) => "runner" in task))
    return byIndex(snippets, { verdicts: tasks.map(foregoneVerdict), loaded: {} });
  const first = await runOnce(tasks, supply, project, { isSurvey: true });
  const other = reread(tasks, first);
  const second = other && (await runOnce(other, supply, project, { isSurvey: true }));
  const { verdicts } = second && failuresIn(second) < failuresIn(first) ? second : first;
  return byIndex(snippets, { verdicts, loaded: {} });
}

/** Just as a build tests the post. */
export async function prove(
  file: string,
  snippets: readonly Snippet[],
  project: Project,
): Promise<Verdicts> {
  return byIndex(snippets, await provePost(file, snippets, project, { cache: false }));
}
