// Runs a post again and again, mending or giving up each block that fails, until all the rest pass.
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { Verdict } from "../../snippets/judge/verdict.ts";
import { matchesOutput } from "../../snippets/results/expected-text.ts";
import type { Verdicts } from "../../snippets/test-post.ts";
import type { Material } from "./candidates.ts";
import { type Diagnosis, diagnose, faultsOf, isClean } from "./diagnosis.ts";
import { canEdit, withFenceOptions } from "./edit.ts";
import type { Obstacle } from "./obstacles.ts";
import { couldBeOutput, isMeantAsOutput, looksLikeOutput } from "./outputs.ts";
import { type Attempt, optionsFor, sessionsOf } from "./plan.ts";
import { leadOf } from "./prose.ts";
import { shownError } from "./shown-error.ts";
import { canGiveUp, wordsIn } from "./signs.ts";
import { survey } from "./trial.ts";
import { readVersion, type Version } from "./version.ts";

/** Half of a block's usual limit, so that what is adopted has room on a slower day. */
const TIME_LIMIT_MS = 5000;
/** An object's address differs on each run, and is no part of what is compared. */
const ADDRESS = /(?<= at |:)0x[\da-f]{6,}/g;

/** What has been done about a block that failed. */
interface History {
  /** Its first failure, which is the one to report if no other session helps. */
  first?: Diagnosis;
  readonly sessions: Set<string>;
  /** What it gave in place of its stated results. */
  actual?: string;
  /** Its output fence has been tried and taken away. */
  isDetached?: boolean;
}

export function isMistaken({ diagnosis }: Attempt): boolean {
  return diagnosis !== undefined && "mistake" in diagnosis;
}

export function giveUp(attempt: Attempt, diagnosis: Diagnosis | Obstacle["kind"]): void {
  const why = typeof diagnosis === "string" ? { obstacle: { kind: diagnosis } } : diagnosis;
  const { fixed } = attempt.candidate;
  const none = { session: undefined, throws: undefined, hasOutput: false };
  Object.assign(attempt, { ...none, mode: fixed, diagnosis: why });
}

export class Search {
  readonly post: Version;
  readonly attempts: readonly Attempt[];
  /** Those of the last run. */
  verdicts: Verdicts = new Map();
  readonly #material: Material;
  readonly #project: Project;
  readonly #histories: Map<Attempt, History> = new Map();

  constructor(post: Version, material: Material, project: Project) {
    this.post = post;
    this.#material = material;
    this.#project = project;
    this.attempts = material.candidates.map((candidate) => ({ candidate, mode: candidate.fixed }));
  }

  /** The post with what is being tried now. */
  version(): Promise<Version> {
    const options = optionsFor(this.attempts, this.#material, this.post);
    return readVersion(this.post.file, withFenceOptions(this.post, options), this.#project);
  }

  async survey(isWanted: (snippet: Snippet) => boolean): Promise<Verdicts> {
    const { file, snippets, blocks } = await this.version();
    const isFixed = (index: number): boolean =>
      this.attempts.some(({ candidate }) => candidate.index === index && candidate.fixed);
    const limited = snippets.map((snippet) => {
      const hasOwnLimit = isFixed(snippet.index) || blocks[snippet.index]?.options.timeout;
      const timeoutMs = hasOwnLimit ? snippet.timeoutMs : TIME_LIMIT_MS;
      // Then no doubt takes away what else is known of a block.
      return {
        ...snippet,
        timeoutMs,
        exact: false,
        mode: isWanted(snippet) ? snippet.mode : "none",
      };
    });
    return survey(file, limited, this.#project);
  }

  /** Sets a block to run, with the fence below it as its output if that could be. */
  start(attempt: Attempt): void {
    const fence = this.#fenceOf(attempt);
    attempt.mode = "run";
    attempt.hasOutput = fence !== undefined && looksLikeOutput(fence);
  }

  /** A block whose stated result is wrong stays in, so that later blocks have what it defines. */
  async settle(): Promise<void> {
    for (let isSettled = false; !isSettled; ) {
      this.verdicts = await this.survey(({ mode }) => mode === "run");
      isSettled = true;
      let isDisturbed = false;
      for (const attempt of this.attempts) {
        const verdict = this.verdicts.get(attempt.candidate.index);
        const { mode, session } = attempt;
        if ((mode !== "run" && mode !== "types") || !verdict || attempt.diagnosis) continue;
        attempt.unconfirmed = verdict.unconfirmed;
        if (this.#isAccepted(attempt, verdict)) continue;
        isSettled = false;
        const isCrash =
          !isClean(verdict) && faultsOf(verdict).every(({ actual }) => actual === undefined);
        if (isClean(verdict)) this.#improve(attempt, verdict);
        else if (!isDisturbed || this.#isOwnFault(attempt, verdict)) this.#mend(attempt, verdict);
        isDisturbed ||= isCrash || attempt.mode !== mode || attempt.session !== session;
      }
    }
  }

  #historyOf(attempt: Attempt): History {
    const history = this.#histories.get(attempt) ?? { sessions: new Set() };
    this.#histories.set(attempt, history);
    return history;
  }

  #fenceOf({ candidate }: Attempt): Version["blocks"][number] | undefined {
    const fence = this.post.blocks[candidate.index + 1];
    const below = this.attempts.find((each) => each.candidate.index === candidate.index + 1);
    const isTested = below && (below.candidate.fixed || below.candidate.database);
    const isFree = couldBeOutput(fence) && canEdit(fence, this.post) && !isTested;
    return isFree && !candidate.mayVary ? fence : undefined;
  }

  /** Whether the fence below shows what was printed, although it is marked as code. */
  #showsOutput(attempt: Attempt, { output = "" }: Verdict): boolean {
    const fence = this.#fenceOf(attempt);
    if (!fence || attempt.hasOutput || this.#historyOf(attempt).isDetached) return false;
    return output.trim() !== "" && matchesOutput(fence.code.text.split("\n"), output);
  }

  /** It held this time, which says nothing of the next. */
  #mayBeLuck({ candidate, throws }: Attempt, { known }: Verdict): boolean {
    const claims = known?.hasCheckedResults || throws !== undefined || canGiveUp(candidate.code);
    return !candidate.fixed && candidate.mayVary && claims;
  }

  #isAccepted(attempt: Attempt, verdict: Verdict): boolean {
    const hasWavered =
      this.#historyOf(attempt).actual !== undefined && attempt.session === undefined;
    if (!isClean(verdict) || hasWavered) return false;
    return !this.#mayBeLuck(attempt, verdict) && !this.#showsOutput(attempt, verdict);
  }

  #improve(attempt: Attempt, verdict: Verdict): void {
    if (!this.#showsOutput(attempt, verdict)) {
      giveUp(attempt, "varies");
      return;
    }
    attempt.hasOutput = true;
    const below = this.attempts.find(
      (each) => each.candidate.index === attempt.candidate.index + 1,
    );
    if (below) Object.assign(below, { mode: undefined, diagnosis: undefined });
  }

  #earlier(attempt: Attempt): Attempt[] {
    const { index, runner } = attempt.candidate;
    return this.attempts.filter(
      ({ candidate }) => candidate.index < index && candidate.runner === runner,
    );
  }

  /** Whether it would fail like this whatever had become of the blocks above it. */
  #isOwnFault(attempt: Attempt, verdict: Verdict): boolean {
    const [fault] = faultsOf(verdict);
    const { lacks, isCompileError } = fault?.error ?? {};
    if (!lacks) return Boolean(verdict.missing || isCompileError || fault?.isInterruption);
    const name = wordsIn(lacks.name ?? "").at(-1) ?? "";
    const mayGiveIt = ({ mode, candidate }: Attempt): boolean =>
      mode === "run" && wordsIn(candidate.code).includes(name);
    return lacks.kind === "module" || !this.#earlier(attempt).some(mayGiveIt);
  }

  #mend(attempt: Attempt, verdict: Verdict): void {
    const { candidate } = attempt;
    const history = this.#historyOf(attempt);
    const faults = faultsOf(verdict);
    if (attempt.hasOutput && faults.length > 0 && faults.every(({ part }) => part === "output")) {
      const [fence, lead] = [this.#fenceOf(attempt), leadOf(this.post, candidate.index + 1)];
      const isMeant =
        fence && !attempt.throws && isMeantAsOutput(fence, lead, faults[0]?.actual ?? "");
      history.isDetached = !isMeant;
      attempt.hasOutput = Boolean(isMeant);
      if (!isMeant) return;
    }
    const crash = faults.find(({ error }) => error);
    const mayName = !candidate.fixed && !attempt.throws && !candidate.block.options.throws;
    const throws = crash && mayName && shownError(crash, this.post, candidate.index);
    if (throws) {
      attempt.throws = throws;
      return;
    }

    // In a session of its own, a block owes nothing to the others.
    const isAlone =
      attempt.session !== undefined &&
      !this.#earlier(attempt).some(
        (each) => sessionsOf(this.attempts).get(each) === attempt.session,
      );
    const earlier = (isAlone ? [] : this.#earlier(attempt)).map((each) => ({
      candidate: each.candidate,
      isRun: each.mode === "run",
    }));
    const diagnosis = diagnose(verdict, candidate, { text: this.post.text, earlier });
    const isContradicted = "mistake" in diagnosis && !diagnosis.mistake.findings[0]?.error;
    // A result is only called wrong if a second run gives the same.
    if (isContradicted && !history.first) {
      const actual = faults.map((each) => each.actual?.replace(ADDRESS, "")).join("\n");
      const before = history.actual;
      history.actual = actual;
      if (before !== undefined && before !== actual) giveUp(attempt, "varies");
      if (before !== actual) return;
    }
    const isOwnCrash = isAlone && "mistake" in diagnosis && !isContradicted;
    const wasExcused = history.first && "obstacle" in history.first;
    if (!history.first || (isOwnCrash && wasExcused)) history.first = diagnosis;
    if (!this.#changeSession(attempt, diagnosis)) this.#conclude(attempt, history.first);
  }

  #conclude(attempt: Attempt, diagnosis: Diagnosis): void {
    const isContradicted = "mistake" in diagnosis && !diagnosis.mistake.findings[0]?.error;
    if (isContradicted) Object.assign(attempt, { diagnosis, session: undefined });
    else giveUp(attempt, diagnosis);
  }

  /** A second version of a program may work by itself, and a later block may go on with the first. */
  #changeSession(attempt: Attempt, diagnosis: Diagnosis): boolean {
    const { fixed, database, block } = attempt.candidate;
    // All the sessions of a server see the same tables.
    if (fixed || database || block.options.session) return false;
    const sessions = sessionsOf(this.attempts);
    const tried = this.#historyOf(attempt).sessions;
    const isFirstTry = tried.size === 0;
    tried.add(sessions.get(attempt) ?? "");
    const older = this.#earlier(attempt).flatMap((each) => sessions.get(each) ?? []);
    const kind = "obstacle" in diagnosis ? diagnosis.obstacle.kind : "mistake";
    const mayClash = ["mistake", "free name", "fragment", "types"].includes(kind);
    if (mayClash && isFirstTry && older.length > 0) {
      let number = 2;
      while ([...sessions.values()].includes(`v${number}`)) number++;
      attempt.session = `v${number}`;
      return true;
    }
    const lacksName =
      ["name", "table"].includes(kind) && this.#historyOf(attempt).first === diagnosis;
    attempt.session = lacksName ? older.findLast((each) => !tried.has(each)) : undefined;
    return attempt.session !== undefined;
  }
}
