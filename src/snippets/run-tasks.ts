import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../model/diagnostic.ts";
import { Interruption, type Outcome, type Session, type Snippet } from "../model/runner.ts";
import type { ReadyTask, Task } from "./prepare.ts";
import type { Scratch } from "./scratch.ts";
import { type Finding, interrupted, judge, knownOf, type Verdict, verdictOf } from "./verdict.ts";
import { SessionWorkspace } from "./workspace.ts";

const START_UP_MS = 60_000;

export interface RunOptions {
  /** A wrong statement does not end its session, so that one pass finds every correction. */
  readonly update?: boolean;
  /** Fails the run at once, as when the post has been saved again. */
  readonly signal?: AbortSignal;
}

export interface Results {
  /** One for each task. A block that is only saved has none. */
  readonly verdicts: readonly (Verdict | undefined)[];
  /** The files that the sessions loaded. */
  readonly loaded: readonly string[];
  readonly hasTentativeWatches: boolean;
}

/** The verdict of a task that cannot be run. */
export function foregoneVerdict(task: Task): Verdict | undefined {
  const missing = "runner" in task ? undefined : task.missing;
  return missing === undefined ? undefined : { status: "skipped", findings: [], missing };
}

/** Runs a post's blocks in the order of the page, each in its session. */
export async function runTasks(
  tasks: readonly Task[],
  scratch: Scratch,
  options: RunOptions,
): Promise<Results> {
  const ready = tasks.filter((task): task is ReadyTask => "runner" in task);
  const sessions = new Map<string, SessionRun>();
  const sessionOf = ({ sessionKey }: ReadyTask): SessionRun => {
    const own = ready.filter((task) => task.sessionKey === sessionKey);
    const session = sessions.get(sessionKey) ?? new SessionRun(own, scratch, options);
    sessions.set(sessionKey, session);
    return session;
  };

  const verdicts: (Verdict | undefined)[] = [];
  try {
    for (const task of tasks) {
      const problem = save(task.snippet, scratch);
      if (problem) verdicts.push(verdictOf(task.snippet, [interrupted(problem, "")]));
      else
        verdicts.push("runner" in task ? await sessionOf(task).run(task) : foregoneVerdict(task));
    }
  } finally {
    for (const session of sessions.values()) session.close();
  }
  const runs = [...sessions.values()];
  return {
    verdicts,
    loaded: runs.flatMap(({ loaded }) => [...loaded]),
    hasTentativeWatches: runs.some((run) => run.hasTentativeWatches),
  };
}

function save(snippet: Snippet, { home }: Scratch): Interruption | undefined {
  if (snippet.file === undefined) return undefined;
  const file = path.join(home, snippet.file);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, snippet.code.text);
    if (snippet.code.text.startsWith("#!")) fs.chmodSync(file, 0o755);
    return undefined;
  } catch (thrown) {
    const message = `The block cannot be saved: ${messageOf(thrown)}`;
    return new Interruption(message, "Choose another name for file:.");
  }
}

/** One session's blocks, which may take more than one interpreter if a block exits. */
class SessionRun {
  readonly loaded: Set<string> = new Set();
  hasTentativeWatches: boolean = false;
  readonly #snippets: readonly Snippet[];
  readonly #scratch: Scratch;
  readonly #options: RunOptions;
  #workspace: SessionWorkspace | undefined;
  #session: Session | undefined;
  #hasFailed: boolean = false;
  #hasLostState: boolean = false;

  constructor(tasks: readonly ReadyTask[], scratch: Scratch, options: RunOptions) {
    this.#snippets = tasks.map(({ snippet }) => snippet);
    this.#scratch = scratch;
    this.#options = options;
  }

  async run(task: ReadyTask): Promise<Verdict> {
    if (this.#hasFailed) return { status: "not run", findings: [] };
    const verdict = await this.#attempt(task);
    const isFinal = ({ weight, correction }: Finding): boolean =>
      weight === "failure" && !(this.#options.update && correction);
    this.#hasFailed = task.snippet.mode === "run" && verdict.findings.some(isFinal);
    if (this.#hasFailed) this.close();
    return verdict;
  }

  close(): void {
    this.#workspace?.close();
    this.#workspace = undefined;
    this.#session = undefined;
  }

  #restart(): void {
    this.close();
    this.#hasLostState = true;
  }

  async #attempt({ snippet, runner, interpreter }: ReadyTask): Promise<Verdict> {
    if (this.#session?.isStale?.(snippet)) this.#restart();
    this.#workspace ??= new SessionWorkspace(
      this.#scratch,
      interpreter,
      this.#snippets,
      this.#options.signal,
    );
    const workspace = this.#workspace;
    try {
      const session = await workspace.limit(START_UP_MS, async () => {
        if (!this.#session) workspace.connect();
        this.#session ??= await runner.open(workspace);
        if (snippet.mode === "run") await this.#session.prepare?.(snippet);
        return this.#session;
      });
      const outcome = await workspace.limit(snippet.timeoutMs, () => perform(session, snippet));
      const printed = (outcome.output ?? "") + workspace.takeOutput();
      if (workspace.overflow) throw workspace.overflow;
      for (const file of outcome.loaded ?? []) this.loaded.add(file);
      this.hasTentativeWatches ||= outcome.hasTentativeWatches === true;
      const findings = judge(snippet, outcome, printed, session.comparable).map((finding) =>
        this.#explain(finding, snippet),
      );
      if (outcome.hasEnded) this.#restart();
      if (outcome.missing) return { status: "skipped", findings: [], missing: outcome.missing };
      return verdictOf(snippet, findings, knownOf(snippet, interpreter.label, outcome, findings));
    } catch (thrown) {
      const message = `The ${runner.name} runner failed: ${messageOf(thrown)}`;
      const reason =
        thrown instanceof Interruption
          ? thrown
          : new Interruption(message, "Check the runner and its interpreter.");
      const finding = interrupted(reason, workspace.takeOutput());
      // A session that was interrupted may still be spinning.
      this.#restart();
      return verdictOf(snippet, [finding]);
    }
  }

  #explain(finding: Finding, { mode }: Snippet): Finding {
    const { correction, weight, remedy } = finding;
    if (correction) {
      // The scratch folder has a new name on each run, so an update records it as "...".
      const insert = correction.insert.map((line) => line.replaceAll(this.#scratch.home, "..."));
      return { ...finding, correction: { ...correction, insert } };
    }
    if (!this.#hasLostState || weight !== "failure" || mode !== "run") return finding;
    const why = "It ran in a new interpreter, after an exit or a change to a loaded file.";
    return { ...finding, remedy: `${remedy} ${why}` };
  }
}

async function perform(session: Session, snippet: Snippet): Promise<Outcome> {
  if (snippet.mode === "run" && session.run) return session.run(snippet);
  if (snippet.mode === "syntax" && session.checkSyntax) {
    const error = await session.checkSyntax(snippet);
    return { error: error && { ...error, isCompileError: true } };
  }
  throw new Error(`its session cannot do test:${snippet.mode}`);
}
