import type { Claim, Correction, Outcome, SnippetError, Span } from "../../base/model/outcome.ts";
import type { Known } from "../../base/model/proof.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { allowanceFor, type Cause, isUnasked } from "../released.ts";
import { statesOutput } from "../results/expected-text.ts";

/** Something wrong with a block. It holds no place in the post, so it outlasts an edit to prose. */
export interface Finding {
  /** A doubt fails only with `exact: true`. A note never does. */
  readonly weight: "failure" | "doubt" | "note";
  readonly cause?: Cause;
  readonly part: "code" | "output";
  /** Counted from 1 at the first line of that part. */
  readonly line: number;
  /** The code of another block, if `line` is one of that. */
  readonly within?: string;
  readonly message: string;
  readonly remedy: string;
  readonly expected?: string;
  readonly actual?: string;
  /** What the block printed, when that is not the failure itself. */
  readonly printed?: string;
  readonly isAboutTypes?: boolean;
  /** The block did not get to its end, as at its time limit. */
  readonly isInterruption?: boolean;
  /** The error that it is about, if any. */
  readonly error?: Pick<SnippetError, "type" | "isUnknownName" | "isCompileError" | "lacks">;
  /** For `--update`. */
  readonly correction?: Correction;
  /** A second run gave another result, so the correction would not last. */
  readonly isUnsteady?: boolean;
}

/** A finding about a block as a whole. */
export function aboutBlock(weight: Finding["weight"], message: string, remedy: string): Finding {
  return { weight, part: "code", line: 1, message, remedy };
}

/** A comment after a statement that neither holds nor is plainly wrong. */
export type Unconfirmed = Pick<Claim, "line" | "expected" | "actual" | "changed">;

/** Why a block is skipped. */
export interface Lack {
  /** What it needs. With no `cure`, that is the name of something to install. */
  readonly missing: string;
  readonly cure?: string;
}

export interface Verdict extends Partial<Lack>, Pick<Outcome, "fillings" | "files"> {
  /**
   * `doubted`: it has a doubt, and the post is not exact. `skipped`: something that it needs is not
   * on this machine. `not run`: an earlier block of its session failed.
   */
  readonly status: "passed" | "doubted" | "failed" | "skipped" | "not run";
  readonly findings: readonly Finding[];
  /** Absent unless the block itself worked. */
  readonly known?: Known;
  /** A hash of what it printed, which the playground has to print too. */
  readonly printed?: string;
  /** What it printed. Only for `--explain` and for a survey. */
  readonly output?: string;
  /** Those that look like a result. With `isExplained`, plain remarks too. */
  readonly unconfirmed?: readonly Unconfirmed[];
  /** The lines of the functions that the post is known never to call. */
  readonly uncalled?: readonly number[];
}

export function weighed(snippet: Snippet, finding: Finding): Finding {
  const weight = finding.weight === "failure" && allowanceFor(snippet, finding);
  return weight ? { ...finding, weight } : finding;
}

function hasFailure(findings: readonly Finding[]): boolean {
  return findings.some(({ weight }) => weight === "failure");
}

/** `known` is what the block has earned if it did not fail. */
export function verdictOf(snippet: Snippet, found: readonly Finding[], known?: Known): Verdict {
  const findings = found.map((finding): Finding => {
    const isExcused = finding.weight === "failure" && isUnasked(snippet);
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

/** Adds to the remedy of a post's first failure. */
export function withAdvice<Each extends Verdict | null | undefined>(
  verdicts: readonly Each[],
  advice: readonly string[],
): Each[] {
  const first = verdicts.find((verdict) => verdict?.status === "failed");
  const last = first?.findings.findLast(({ weight }) => weight !== "note");
  const findings = first?.findings.map((each) =>
    each === last ? { ...each, remedy: [each.remedy, ...advice].join(" ") } : each,
  );
  return verdicts.map((each) => (first && each === first ? { ...first, findings } : each));
}

export function knownOf(
  snippet: Snippet,
  runtime: string,
  outcome: Outcome,
  findings: readonly Finding[],
): Known {
  const doubts = findings.filter(({ weight }) => weight === "doubt");
  const claims = outcome.claims ?? [];
  const hasUnchecked = findings.some(({ weight, cause }) => weight === "note" && cause);
  const held = claims.filter(({ holds }) => holds);
  const lines = snippet.code.text.split("\n");
  // A plugin's runner need not say where its results stand.
  const spansOf = ({ line, spans, commentLines }: Claim): readonly Span[] =>
    spans ??
    (commentLines ?? (lines[line - 1]?.includes("=>") ? [line] : [])).map((each) => [
      each,
      lines[each - 1]?.length ?? 0,
      0,
    ]);
  const resultCount = held.length + Number(statesOutput(snippet.output?.text.split("\n") ?? []));
  const resultSpans = held.flatMap(spansOf);
  return {
    runtime,
    isDoubted:
      hasUnchecked ||
      claims.some(({ holds, weight }) => !holds && weight === "note") ||
      doubts.some(({ isAboutTypes }) => !isAboutTypes),
    hasCheckedResults: resultCount > 0,
    hasCheckedTypes: outcome.hasCheckedTypes === true && doubts.length === 0,
    resultLines: resultSpans.map(([line]) => line),
    resultCount,
    resultSpans,
    remarks: outcome.remarks?.length ? outcome.remarks : undefined,
    demo: outcome.demo,
  };
}
