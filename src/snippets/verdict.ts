import { below, type Location, type Passage } from "../model/diagnostic.ts";
import type { Claim, Correction, Interruption, Outcome, Snippet } from "../model/runner.ts";
import { claimOutput, visibleLines } from "./expected-text.ts";

export interface Failure extends Location {
  readonly message: string;
  readonly remedy: string;
  readonly expected?: string;
  readonly actual?: string;
  /** What the block printed, when that is not the failure itself. */
  readonly printed?: string;
  /** For `--update`: a change to the lines of `passage`. */
  readonly fix?: { readonly passage: Passage; readonly correction: Correction };
}

export type Verdict =
  | { readonly status: "passed"; readonly runtime: string }
  | { readonly status: "failed"; readonly failures: readonly Failure[] }
  /** Something that it needs is not on this machine. */
  | { readonly status: "skipped"; readonly missing: string }
  /** An earlier block of its session failed. */
  | { readonly status: "not run" };

const UPDATE =
  'Correct the code or the stated result. "octoproof test --update" records the actual one.';

function lineOf({ code }: Snippet, line: number | undefined): Location {
  return below(code, (line ?? 1) - 1);
}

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

export function interrupted(
  snippet: Snippet,
  { message, remedy, line }: Interruption,
  printed: string,
): Failure {
  return { ...lineOf(snippet, line), message, remedy, printed: abridge(printed) };
}

/** Everything that is wrong with a block that ran. */
export function judge(
  snippet: Snippet,
  { error, claims = [] }: Outcome,
  printed: string,
): Failure[] {
  const { throws, output } = snippet;
  const explanation = `${error?.text}\n${error?.isExplainedByOutput ? printed : ""}`;
  if (error && (throws === undefined || !explanation.includes(throws))) {
    const message =
      throws === undefined
        ? error.text
        : `Expected an error with "${throws}", but got ${error.text}`;
    const remedy =
      error.remedy ??
      "Correct the code. If the error is the point, name it with throws: on the fence.";
    const wrong = claims.filter(
      ({ holds, actual, line }) => !holds && actual !== undefined && line !== error.line,
    );
    return [
      ...wrong.map((claim) => ({ ...refute(snippet.code, claim, "result"), fix: undefined })),
      {
        ...lineOf(snippet, error.line),
        message: abridge(message) ?? "Error",
        remedy,
        printed: abridge(printed),
      },
    ];
  }
  if (!error && throws !== undefined && snippet.mode === "run") {
    const message = `Expected an error with "${throws}", but the block raised none`;
    return [{ ...lineOf(snippet, 1), message, remedy: "Correct the code, or remove throws:." }];
  }
  const failures = claims
    .filter(({ holds }) => !holds)
    .map((claim) => refute(snippet.code, claim, "result"));
  const stated = output && claimOutput(1, output.text.split("\n"), printed);
  return output && stated?.holds === false
    ? [...failures, refute(output, stated, "output")]
    : failures;
}

function refute(
  passage: Passage,
  { line, expected, actual, correction }: Claim,
  what: string,
): Failure {
  const at = below(passage, line - 1);
  if (actual === undefined) {
    const remedy = "Move it to a line that runs before the block ends, or remove it.";
    return { ...at, message: `This stated ${what} was never reached`, remedy };
  }
  const remedy = correction ? UPDATE : "Correct the code or the stated result.";
  return {
    ...at,
    message: `The ${what} is not as stated`,
    remedy,
    expected,
    actual,
    fix: correction && { passage, correction },
  };
}
