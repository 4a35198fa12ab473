// From what a block did to what is wrong with it.
import type { Claim, Outcome, SnippetError } from "../../base/model/outcome.ts";
import type { Interruption } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { matchesOutput, visibleLines, wrongOutput } from "../results/expected-text.ts";
import { endsInError, startsErrorReport } from "../results/stated-errors.ts";
import { cureFor } from "./cures.ts";
import { meetsThrows } from "./throws.ts";
import { type Finding, weighed } from "./verdict.ts";

type Comparable = ((text: string) => string) | undefined;

const CORRECT_IT = "Correct the code or the stated result.";
const UPDATE = `${CORRECT_IT} "octoproof test --update" records the actual one.`;

/** Both ends of long output: the start shows what it is, and the end where it stopped. */
function abridge(printed: string): string | undefined {
  const lines = visibleLines(printed).map((line) =>
    line.length > 200 ? `${line.slice(0, 200)}…` : line,
  );
  const shown =
    lines.length > 21
      ? [...lines.slice(0, 10), `… ${lines.length - 20} more lines …`, ...lines.slice(-10)]
      : lines;
  return shown.join("\n") || undefined;
}

export function interrupted({ message, remedy, line = 1 }: Interruption, printed: string): Finding {
  const finding = { line, message, remedy, printed: abridge(printed) };
  return { weight: "failure", part: "code", isInterruption: true, ...finding };
}

/** Everything that is wrong with a block that ran. */
export function judge(
  snippet: Snippet,
  outcome: Outcome,
  printed: string,
  comparable: Comparable,
): Finding[] {
  return findFaults(snippet, outcome, printed, comparable).map((each) => weighed(snippet, each));
}

function findFaults(
  snippet: Snippet,
  outcome: Outcome,
  printed: string,
  comparable: Comparable,
): Finding[] {
  const cured = (each: SnippetError): SnippetError => ({
    ...each,
    remedy: cureFor(each, snippet),
  });
  const error = outcome.error && cured(outcome.error);
  const [flaws, notes] = [(outcome.flaws ?? []).map(cured), (outcome.notes ?? []).map(cured)];
  const { throws } = snippet;
  const wrong = (outcome.claims ?? []).filter(
    ({ holds, isUnconfirmed }) => !holds && !isUnconfirmed,
  );
  const meant = flaws.filter(
    (flaw) => throws !== undefined && meetsThrows(snippet, flaw, "") === "yes",
  );
  const met = error && throws !== undefined ? meetsThrows(snippet, error, printed) : "no";

  // A block that states a type error may well crash on it.
  if (error && met === "no" && !meant.some(({ isCompileError }) => isCompileError)) {
    const earlier = wrong.filter(({ actual, line }) => actual !== undefined && line !== error.line);
    return [
      ...earlier.map((claim) => refute({ ...claim, correction: undefined }, "code")),
      { ...unexpected(error, throws), printed: abridge(error.printed ?? printed) },
    ];
  }
  if (!error && throws !== undefined && meant.length === 0 && snippet.mode === "run") {
    const text = `Expected an error with "${throws}", but the block raised none`;
    const others = flaws.map((flaw) => about(flaw, "doubt"));
    return [about({ text, remedy: "Correct the code, or remove throws:." }, "failure"), ...others];
  }

  // The types may foresee the very error that the block is there to show.
  const isForeseen = ({ line }: SnippetError): boolean => met === "yes" && line === error?.line;
  const unmeant = flaws.filter((flaw) => !meant.includes(flaw) && !isForeseen(flaw));
  const isStrayCrash = error && met === "no" && error.type !== "TypeError";
  return [
    ...(error && met === "slip" ? [slip(error, throws)] : []),
    ...(isStrayCrash && !meant.some(({ line }) => line === error.line)
      ? [about(error, "doubt")]
      : []),
    ...wrong.map((claim) => refute(afterEnding(claim, outcome), "code")),
    ...unmeant.map((flaw) => ({
      ...about(flaw, snippet.isTypesOnly ? "failure" : "doubt"),
      isAboutTypes: flaw.isCompileError,
    })),
    ...notes.map((note) => about(note, "note")),
    ...judgeOutput(snippet, outcome, printed, comparable),
  ];
}

/** What an error or an exit means for a result that does not hold. */
function afterEnding(claim: Claim, { error, hasEnded }: Outcome): Claim {
  if (error) return { ...claim, correction: undefined };
  const reason = {
    message:
      "This stated result was never reached: the interpreter exited with status 0 before the block finished",
    remedy: "Move it above the exit, or remove it.",
  };
  return hasEnded && claim.actual === undefined
    ? { ...claim, reason: claim.reason ?? reason }
    : claim;
}

function about(
  { text, line = 1, within, remedy = "", type, isUnknownName, isCompileError, lacks }: SnippetError,
  weight: Finding["weight"],
): Finding {
  const message = abridge(text) ?? "Error";
  const error = { type, isUnknownName, isCompileError, lacks };
  return { weight, part: "code", line, within, message, remedy, error };
}

function unexpected(error: SnippetError, throws: string | undefined): Finding {
  if (throws === undefined) return about(error, "failure");
  const outcome = error.isCompileError ? "the block does not compile:" : "got";
  const text = `Expected an error with "${throws}", but ${outcome} ${error.text}`;
  return about({ ...error, text }, "failure");
}

function slip(error: SnippetError, throws: string | undefined): Finding {
  const text = `throws:${throws} is met only by what may be a slip: ${error.text}`;
  const remedy = "Correct the code, or give throws: the error's own type.";
  return about({ ...error, text, remedy }, "doubt");
}

function judgeOutput(
  { output }: Snippet,
  { error, epilogue = "", isStatedBy }: Outcome,
  printed: string,
  comparable: Comparable,
): Finding[] {
  if (!output) return [];
  const written = output.text.split("\n");
  const holds = (lines: readonly string[]): boolean =>
    [printed, printed + epilogue].some((text) => matchesOutput(lines, text, comparable)) ||
    isStatedBy?.(lines) === true;
  if (holds(written) || (error && endsInError(written, error.text, holds))) return [];

  const isReported = error && !error.isExplainedByOutput && written.some(startsErrorReport);
  const claim = wrongOutput(1, written, printed + (isReported ? error.text : epilogue));
  const correction = error ? undefined : claim.correction;
  return [refute({ ...claim, correction }, "output")];
}

function refute(claim: Claim, part: Finding["part"]): Finding {
  const { line, expected, actual, correction, reason, cause, weight = "failure" } = claim;
  const what = part === "code" ? "result" : "output";
  if (actual === undefined) {
    const message = `This stated ${what} was never reached`;
    const remedy = "Move it to a line that runs before the block ends, or remove it.";
    return { weight, cause, part, line, message, remedy, ...reason };
  }
  const message = reason?.message ?? `The ${what} is not as stated`;
  const remedy = correction ? UPDATE : (reason?.remedy ?? CORRECT_IT);
  return { weight, cause, part, line, message, remedy, expected, actual, correction };
}
