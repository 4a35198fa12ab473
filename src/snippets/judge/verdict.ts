import type { Claim, Correction, Outcome, Snippet } from "../../model/runner.ts";
import { statesOutput } from "../results/expected-text.ts";

/** Something wrong with a block. It holds no place in the post, so it outlasts an edit to prose. */
export interface Finding {
  /** A doubt fails only with `exact: true`. A note never does. */
  readonly weight: "failure" | "doubt" | "note";
  readonly part: "code" | "output";
  /** Counted from 1 at the first line of that part. */
  readonly line: number;
  readonly message: string;
  readonly remedy: string;
  readonly expected?: string;
  readonly actual?: string;
  /** What the block printed, when that is not the failure itself. */
  readonly printed?: string;
  readonly isAboutTypes?: boolean;
  /** For `--update`. */
  readonly correction?: Correction;
}

/** What is known to be true of a block. */
export interface Known {
  readonly runtime: string;
  /** Something other than its types is in doubt, so no more is known than that it ran. */
  readonly isDoubted: boolean;
  readonly hasCheckedResults: boolean;
  readonly hasCheckedTypes: boolean;
  /** The lines whose comments state a result that held. */
  readonly resultLines: readonly number[];
  /** The day on which it was found, for a post that is frozen. */
  readonly frozenOn?: string;
}

export interface Verdict {
  /**
   * `doubted`: it has a doubt, and the post is not exact. `skipped`: something that it needs is not
   * on this machine. `not run`: an earlier block of its session failed.
   */
  readonly status: "passed" | "doubted" | "failed" | "skipped" | "not run";
  readonly findings: readonly Finding[];
  /** Absent unless the block itself worked. */
  readonly known?: Known;
  readonly missing?: string;
  /** A hash of what it printed, which the playground has to print too. */
  readonly printed?: string;
}

function hasFailure(findings: readonly Finding[]): boolean {
  return findings.some(({ weight }) => weight === "failure");
}

/** `known` is what the block has earned if it did not fail. */
export function verdictOf(snippet: Snippet, found: readonly Finding[], known?: Known): Verdict {
  const findings = found.map((finding): Finding => {
    const isExcused = finding.weight === "failure" && snippet.isTentative;
    return isExcused ? { ...finding, weight: "doubt" } : finding;
  });
  const isDoubted = findings.some(({ weight }) => weight === "doubt");
  if (hasFailure(findings) || (isDoubted && snippet.exact)) return { status: "failed", findings };
  return {
    status: isDoubted ? "doubted" : "passed",
    findings,
    known: hasFailure(found) ? undefined : known,
  };
}

export function knownOf(
  snippet: Snippet,
  runtime: string,
  outcome: Outcome,
  findings: readonly Finding[],
): Known {
  const doubts = findings.filter(({ weight }) => weight === "doubt");
  const hasUnchecked = (outcome.claims ?? []).some(
    ({ holds, weight }) => !holds && weight === "note",
  );
  const held = (outcome.claims ?? []).filter(({ holds }) => holds);
  const lines = snippet.code.text.split("\n");
  // A plugin's runner need not say where its results stand.
  const linesOf = ({ line, commentLines }: Claim): readonly number[] =>
    commentLines ?? (/(\/\/|#) ?=>/.test(lines[line - 1] ?? "") ? [line] : []);
  return {
    runtime,
    isDoubted: hasUnchecked || doubts.some(({ isAboutTypes }) => !isAboutTypes),
    hasCheckedResults: held.length > 0 || statesOutput(snippet.output?.text.split("\n") ?? []),
    hasCheckedTypes: outcome.hasCheckedTypes === true && doubts.length === 0,
    resultLines: held.flatMap(linesOf),
  };
}
