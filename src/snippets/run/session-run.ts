import { messageOf } from "../../base/model/diagnostic.ts";
import type { Outcome } from "../../base/model/outcome.ts";
import { Interruption, type Session } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { hash } from "../../base/text/hash.ts";
import { interrupted, judge } from "../judge/judge.ts";
import {
  type Finding,
  knownOf,
  type Unconfirmed,
  type Verdict,
  verdictOf,
} from "../judge/verdict.ts";
import type { Scratch } from "../process/scratch.ts";
import { SessionWorkspace } from "../process/workspace.ts";
import { withoutMarks } from "../results/traces.ts";
import { Calls } from "./calls.ts";
import type { ReadyTask } from "./prepare.ts";

/** A compiler with an empty cache may have its standard library to build. */
const START_UP_MS = 180_000;

const LONGEST_KEPT_VALUE = 10_000;

const END_THE_WAIT =
  "It was waiting for another session. End the wait there, as with COMMIT, before this session's next block. A hidden block will do.";

export interface RunOptions {
  /** A wrong statement does not end its session, so that one pass finds every correction. */
  readonly update?: boolean;
  /** No failure ends a session, so that one pass tells something of every block. */
  readonly isSurvey?: boolean;
  /** Fails the run at once, as when the post has been saved again. */
  readonly signal?: AbortSignal;
}

/** One session's blocks, which may take more than one interpreter if a block exits. */
export class SessionRun {
  readonly loaded: Set<string> = new Set();
  readonly calls: Calls = new Calls();
  hasTentativeWatches: boolean = false;
  readonly #snippets: readonly Snippet[];
  readonly #saved: readonly Snippet[];
  readonly #scratch: Scratch;
  readonly #options: RunOptions;
  #workspace: SessionWorkspace | undefined;
  #session: Session | undefined;
  #hasFailed: boolean = false;
  #hasLostState: boolean = false;
  #wasWaiting: boolean = false;

  constructor(
    tasks: readonly ReadyTask[],
    saved: readonly Snippet[],
    scratch: Scratch,
    options: RunOptions,
  ) {
    this.#snippets = tasks.map(({ snippet }) => snippet);
    this.#saved = saved;
    this.#scratch = scratch;
    this.#options = options;
  }

  async run(task: ReadyTask): Promise<Verdict> {
    if (this.#hasFailed) return { status: "not run", findings: [] };
    this.#wasWaiting = false;
    const verdict = await this.#attempt(task);
    const isFinal = ({ weight, correction }: Finding): boolean =>
      weight === "failure" && !(this.#options.update && correction);
    const { mode, isTypesOnly } = task.snippet;
    const mayEnd = mode === "run" && !isTypesOnly && !this.#options.isSurvey;
    this.#hasFailed = mayEnd && verdict.findings.some(isFinal);
    if (this.#hasFailed) this.close();
    return verdict;
  }

  /** Whether the running block waits for another session. */
  async isWaiting(): Promise<boolean> {
    this.#wasWaiting = (await this.#session?.isWaiting?.()) ?? false;
    return this.#wasWaiting;
  }

  close(): void {
    this.#session?.close?.();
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
      { snippets: this.#snippets, saved: this.#saved },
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
      const rest = workspace.takeOutput();
      const printed = (outcome.output ?? "") + rest;
      if (workspace.overflow) throw workspace.overflow;
      for (const file of outcome.loaded ?? []) this.loaded.add(file);
      this.hasTentativeWatches ||= outcome.hasTentativeWatches === true;
      const findings = judge(snippet, outcome, printed, session.comparable).map((finding) =>
        this.#explain(finding, snippet),
      );
      if (outcome.hasEnded) this.#restart();
      this.calls.note(snippet, outcome);
      if (outcome.missing) return { status: "skipped", findings: [], missing: outcome.missing };
      const known = knownOf(snippet, outcome.runtime ?? interpreter.label, outcome, findings);
      const plain = session.comparable?.(printed) ?? printed;
      const verdict = verdictOf(snippet, findings, known);
      if (outcome.followsFailure && verdict.findings.every(({ weight }) => weight !== "failure"))
        return { status: "not run", findings: [] };
      const whole = {
        ...verdict,
        printed: hash(plain.trim()),
        output: snippet.isExplained || this.#options.isSurvey ? printed : undefined,
        unconfirmed: unconfirmedIn(outcome, snippet),
        fillings: outcome.fillings,
        files: outcome.files,
      };
      if (!snippet.show || !verdict.known) return whole;
      return (await import("../shown/parts.ts")).withShown(whole, outcome, rest, this.#scratch);
    } catch (thrown) {
      const message = `The ${runner.name} runner failed: ${messageOf(thrown)}`;
      const reason =
        thrown instanceof Interruption
          ? thrown
          : new Interruption(message, "Check the runner and its interpreter.");
      const marked = workspace.takeMarkedOutput();
      const printed = withoutMarks(marked);
      // Watches slow a hot loop, which may be why it ran out of time.
      this.hasTentativeWatches ||= printed !== marked;
      this.calls.note(snippet, {});
      const finding = interrupted(reason, printed);
      // A session that was interrupted may still be spinning.
      this.#restart();
      return verdictOf(snippet, [
        this.#wasWaiting ? { ...finding, remedy: END_THE_WAIT } : finding,
      ]);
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

/** A plain run does not ask for the value before a remark, so it cannot say that there was none. */
function unconfirmedIn({ claims = [] }: Outcome, { isExplained }: Snippet): Unconfirmed[] {
  return claims
    .filter(({ isUnconfirmed, actual }) => isUnconfirmed && (isExplained || actual))
    .map(({ line, expected, actual, changed }) => ({
      line,
      expected,
      actual: actual?.slice(0, LONGEST_KEPT_VALUE),
      changed: changed?.slice(0, LONGEST_KEPT_VALUE),
    }))
    .sort((a, b) => a.line - b.line);
}

async function perform(session: Session, snippet: Snippet): Promise<Outcome> {
  if (snippet.mode === "run" && session.run) return session.run(snippet);
  if (snippet.mode === "syntax" && session.checkSyntax) {
    const error = await session.checkSyntax(snippet);
    return { error: error && { ...error, isCompileError: true } };
  }
  throw new Error(`its session cannot do test:${snippet.mode}`);
}
