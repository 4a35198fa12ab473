import { type Claim, Interruption, type Outcome, type SnippetError } from "../../model/runner.ts";
import { commandOf, type Step, type Transcript } from "../../model/transcript.ts";
import { claimOutput } from "../expected-text.ts";

export interface StepResult {
  /** What the command printed, in the form in which a transcript states it. */
  readonly printed: string;
  /** The step's own output lines, if they need adjusting before they are compared. */
  readonly stated?: readonly string[];
  /** Set if the command failed and the transcript does not say that it should. */
  readonly error?: SnippetError;
  /** It failed in some other way than the transcript says, which `--update` must not record. */
  readonly hasFailed?: boolean;
  /** Claims that the command itself makes, with lines counted from its first. */
  readonly claims?: readonly Claim[];
}

export function commandSteps({ steps }: Transcript): Step[] {
  const [first] = steps;
  const stray =
    first?.input.length === 0 ? first.output.findIndex((line) => !/^\s*(#|$)/.test(line)) : -1;
  const commands = steps.filter(({ input }) => input.length > 0);
  if (stray < 0 && commands.length > 0) return commands;
  const remedy = 'Start each command with its prompt, "$ " or ">>> ".';
  throw new Interruption(
    "This line of the transcript follows no command",
    remedy,
    Math.max(stray, 0) + 1,
  );
}

/** Runs each command and compares what it prints with the lines under it. */
export async function runTranscript(
  transcript: Transcript,
  hasOutputFence: boolean,
  run: (command: string, step: Step) => Promise<StepResult>,
): Promise<Outcome> {
  const steps = commandSteps(transcript);
  // Commands alone, with an output fence after them, state their results there.
  const statesInline = !hasOutputFence || steps.some(({ output }) => output.some(Boolean));
  const claims: Claim[] = [];
  let output = "";
  for (const [index, step] of steps.entries()) {
    const {
      printed,
      stated = step.output,
      error,
      hasFailed,
      claims: own = [],
    } = await run(commandOf(step), step);
    claims.push(
      ...own.map((claim) => ({
        ...claim,
        line: claim.line + step.line - 1,
        correction: undefined,
      })),
    );
    output += printed;
    if (error) {
      const unreached = steps
        .slice(index + 1)
        .map(({ line }) => ({ line, expected: "", actual: undefined, holds: false }));
      const said = step.output.some(Boolean) ? [claimOutput(step.line, stated, printed)] : [];
      const shown = said.map((claim) => ({ ...claim, correction: undefined }));
      return {
        error: { ...error, line: step.line },
        claims: [...claims, ...shown, ...unreached],
        output,
      };
    }
    if (!statesInline) continue;
    const claim = claimOutput(step.line + step.input.length, stated, printed);
    // Output that looks like a prompt would be read back as a command.
    const isWritable =
      !hasFailed && !claim.correction?.insert.some((line) => /^(\S*\$|>>>)( |$)/.test(line));
    const remove = step.output.findLastIndex((line) => line.trim() !== "") + 1;
    const correction = isWritable && claim.correction ? { ...claim.correction, remove } : undefined;
    claims.push({ ...claim, line: step.line, correction });
  }
  return { claims, output };
}
