import type { Step } from "../../../base/languages/step.ts";
import {
  commandOf,
  isRemark,
  readTranscript,
  type Transcript,
} from "../../../base/languages/transcript.ts";
import type { Claim, Outcome, SnippetError } from "../../../base/model/outcome.ts";
import { Interruption } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { leadingValue } from "../../results/literals.ts";
import type { Console, StepResult } from "./console.ts";
import { claimError, claimStep, withoutRemarks } from "./transcript-output.ts";

function commandSteps({ language, steps, hasGreeting }: Transcript): Step[] {
  const [first] = steps;
  const stray =
    first?.input.length === 0 && !hasGreeting
      ? first.output.findIndex((line) => !isRemark(line, language))
      : -1;
  const commands = steps.filter(({ input }) => input.length > 0);
  if (stray < 0 && commands.length > 0) return commands;
  const remedy = 'Start each command with its prompt, such as "$ " or ">>> ".';
  throw new Interruption(
    "This line of the transcript follows no command",
    remedy,
    Math.max(stray, 0) + 1,
  );
}

/** A block as plain code. Of a transcript that is its commands, each on its own line. */
export function codeOf({
  language,
  code,
  database,
}: Pick<Snippet, "language" | "code" | "database">): string {
  const steps = readTranscript(language, code.text, database)?.steps;
  const lines = steps?.flatMap(({ input, output }) => [
    ...input.map(({ text }) => text),
    ...output.map(() => ""),
  ]);
  return lines ? `${lines.join("\n")}\n` : code.text;
}

/** Checks a transcript's commands one by one, for a language in which they make no program. */
export async function checkEachCommand(
  { language, code, database }: Snippet,
  check: (code: string) => Promise<SnippetError | undefined>,
): Promise<SnippetError | undefined> {
  const transcript = readTranscript(language, code.text, database);
  if (!transcript) return check(code.text);
  for (const step of commandSteps(transcript)) {
    const error = await check(commandOf(step));
    if (error) return { ...error, line: step.line + (error.line ?? 1) - 1 };
  }
  return undefined;
}

/** Runs each command and compares what it prints with the lines under it. */
export async function runTranscript(
  transcript: Transcript,
  { output: fence, show }: Snippet,
  console: Console,
): Promise<Outcome> {
  const { asStated = String } = console;
  const steps = commandSteps(transcript).map((step) => ({
    ...step,
    output: step.output.map(asStated),
  }));
  const { language } = transcript;
  // Commands alone leave their results to an output fence, or to show:output.
  const statesInline =
    !(fence || show) || steps.some(({ output }) => withoutRemarks(output, language).length);
  const results: (readonly [Step, StepResult])[] = [];
  const claims: Claim[] = [];
  let error: SnippetError | undefined;

  for (let step = steps.shift(); step; step = steps.shift()) {
    const [next] = steps;
    const result = await console.run(commandOf(step), step, next);
    if (result.isUnfinished && next && step.output.length === 0) {
      steps[0] = { line: step.line, input: [...step.input, ...next.input], output: next.output };
      continue;
    }
    results.push([step, result]);
    const own = (result.claims ?? []).map((claim) => movedTo(step, claim));
    const shown = claimError(step, result, console);
    claims.push(...own, ...shown);
    if (result.error && shown.length === 0) {
      error = { ...result.error, line: step.line, printed: result.output };
      const said = step.output.some(Boolean) ? claimStep(step, result, language, console) : [];
      claims.push(...said.map((claim) => ({ ...claim, correction: undefined })));
    } else if (!result.error && statesInline && !result.isSkipped) {
      const isStatedInComment =
        own.some(({ isUnconfirmed, expected }) => !isUnconfirmed || leadingValue(expected)) &&
        !withoutRemarks(step.output, language).length;
      if (!isStatedInComment) claims.push(...claimStep(step, result, language, console));
    }
    if (error || result.hasEnded) break;
  }

  const unreached = steps.map(({ line }) => ({
    line,
    expected: "",
    actual: undefined,
    holds: false,
  }));
  const gathered = (key: "flaws" | "notes"): SnippetError[] =>
    results.flatMap(([step, result]) =>
      (result[key] ?? []).map((each) => ({ ...each, line: step.line })),
    );
  return {
    error,
    claims: [...claims, ...unreached],
    output: results.map(([, { output }]) => output).join(""),
    shown: results.flatMap(([, { output, shown = [] }]) => [
      output,
      ...shown.filter((item) => typeof item !== "string"),
    ]),
    flaws: gathered("flaws"),
    notes: gathered("notes"),
    loaded: results.flatMap(([, { loaded = [] }]) => loaded),
    called: results.every(([, { called }]) => called)
      ? results.flatMap(([, { called = [] }]) => called)
      : undefined,
    hasTentativeWatches: results.some(([, result]) => result.hasTentativeWatches),
    hasEnded: results.at(-1)?.[1].hasEnded,
  };
}

function movedTo({ line }: Step, claim: Claim): Claim {
  return {
    ...claim,
    line: claim.line + line - 1,
    commentLines: claim.commentLines?.map((each) => each + line - 1),
    spans: claim.spans?.map(([each, from, to]) => [each + line - 1, from, to]),
    correction: undefined,
  };
}
