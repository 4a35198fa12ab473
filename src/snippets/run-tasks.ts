import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../model/diagnostic.ts";
import { Interruption, type Outcome, type Session, type Snippet } from "../model/runner.ts";
import type { ReadyTask, Task } from "./prepare.ts";
import type { Scratch } from "./scratch.ts";
import { type Failure, interrupted, judge, type Verdict } from "./verdict.ts";
import { SessionWorkspace } from "./workspace.ts";

const START_UP_MS = 60_000;

export interface RunOptions {
  /** A wrong statement does not end its session, so that one pass finds every correction. */
  readonly update?: boolean;
  /** Fails the run at once, as when the post has been saved again. */
  readonly signal?: AbortSignal;
}

interface OpenSession {
  readonly workspace: SessionWorkspace;
  session?: Session;
  hasFailed?: boolean;
}

/** The verdict of a task that needs no running, or that is known to pass. */
export function foregoneVerdict(task: Task): Verdict | undefined {
  if ("runner" in task) return { status: "passed", runtime: task.interpreter.label };
  return task.missing === undefined ? undefined : { status: "skipped", missing: task.missing };
}

/** Runs a post's blocks in the order of the page, each in its session. */
export async function runTasks(
  tasks: readonly Task[],
  scratch: Scratch,
  { update, signal }: RunOptions,
): Promise<Map<number, Verdict>> {
  const verdicts = new Map<number, Verdict>();
  const sessions = new Map<string, OpenSession>();
  try {
    for (const task of tasks) {
      let failures = save(task.snippet, scratch);
      if ("runner" in task && failures.length === 0) {
        const open = sessions.get(task.sessionKey) ?? {
          workspace: new SessionWorkspace(scratch, task.interpreter, signal),
        };
        sessions.set(task.sessionKey, open);
        if (open.hasFailed) {
          verdicts.set(task.snippet.index, { status: "not run" });
          continue;
        }
        failures = await runTask(task, open);
        open.hasFailed =
          task.snippet.mode === "run" && failures.some(({ fix }) => !(update && fix));
        // A session that was interrupted may still be spinning. Syntax checks start a new one.
        if (open.hasFailed || (failures.length > 0 && !open.session)) open.workspace.close();
        if (!open.hasFailed && !open.session) sessions.delete(task.sessionKey);
      }
      const verdict =
        failures.length > 0 ? ({ status: "failed", failures } as const) : foregoneVerdict(task);
      if (verdict) verdicts.set(task.snippet.index, verdict);
    }
  } finally {
    for (const { workspace } of sessions.values()) workspace.close();
  }
  return verdicts;
}

function save(snippet: Snippet, { home }: Scratch): Failure[] {
  if (snippet.file === undefined) return [];
  const file = path.join(home, snippet.file);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, snippet.code.text);
    if (snippet.code.text.startsWith("#!")) fs.chmodSync(file, 0o755);
    return [];
  } catch (thrown) {
    const reason = new Interruption(
      `The block cannot be saved: ${messageOf(thrown)}`,
      "Choose another name for file:.",
    );
    return [interrupted(snippet, reason, "")];
  }
}

async function runTask({ snippet, runner }: ReadyTask, open: OpenSession): Promise<Failure[]> {
  const { workspace } = open;
  try {
    if (!open.session) {
      workspace.connect();
      open.session = await workspace.limit(START_UP_MS, () => runner.open(workspace));
    }
    const { session } = open;
    const outcome = await workspace.limit(snippet.timeoutMs, () => perform(session, snippet));
    const printed = (outcome.output ?? "") + workspace.takeOutput();
    if (workspace.overflow) throw workspace.overflow;
    return judge(snippet, outcome, printed).map((failure) =>
      withoutScratchPath(failure, workspace.folder),
    );
  } catch (thrown) {
    open.session = undefined;
    const reason =
      thrown instanceof Interruption
        ? thrown
        : new Interruption(
            `The ${runner.name} runner failed: ${messageOf(thrown)}`,
            "Check the runner and its interpreter.",
          );
    return [interrupted(snippet, reason, workspace.takeOutput())];
  }
}

async function perform(session: Session, snippet: Snippet): Promise<Outcome> {
  if (snippet.mode === "run" && session.run) return session.run(snippet);
  if (snippet.mode === "syntax" && session.checkSyntax)
    return { error: await session.checkSyntax(snippet) };
  throw new Error(`its session cannot do test:${snippet.mode}`);
}

/** The scratch folder has a new name on each run, so an update records it as "...". */
function withoutScratchPath(failure: Failure, folder: string): Failure {
  if (!failure.fix) return failure;
  const { passage, correction } = failure.fix;
  const insert = correction.insert.map((line) => line.replaceAll(folder, "..."));
  return { ...failure, fix: { passage, correction: { ...correction, insert } } };
}
