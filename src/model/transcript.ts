import { canonicalLanguage } from "./language.ts";
import { ShellInput } from "./shell-input.ts";

export interface TranscriptLine {
  /** Empty on a line of output, and on a heredoc line that is written without one. */
  readonly prompt: string;
  readonly text: string;
}

/** A command and what follows it. Lines before the first prompt make a step with no input. */
export interface Step {
  /** Counted from 1 at the block's first line. */
  readonly line: number;
  readonly input: TranscriptLine[];
  readonly output: string[];
}

export interface Transcript {
  /** The language of the commands. */
  readonly language: string;
  readonly steps: readonly Step[];
}

interface Style {
  readonly language: string;
  /** The fence language that is always a transcript. */
  readonly session: string;
  readonly prompt: RegExp;
  readonly continuation: RegExp;
}

const STYLES: readonly Style[] = [
  {
    language: "bash",
    session: "console",
    prompt: /^(?:[\w.-]+@[\w.-]+(?::[^\s$]*)? ?)?\$(?: |$)/,
    continuation: /^>(?: |$)/,
  },
  { language: "python", session: "pycon", prompt: /^>>>(?: |$)/, continuation: /^\.\.\.(?: |$)/ },
  {
    language: "ruby",
    session: "irb",
    prompt: /^(?:irb\(\w+\):[\d:]+[>*"']|>>|\[\d+\] pry\(\w+\)[>*])(?: |$)/,
    continuation: /^\?> /,
  },
];

/** Splits a terminal session into steps; `undefined` for ordinary code. Tests and pages share it. */
export function readTranscript(written: string, code: string): Transcript | undefined {
  const language = canonicalLanguage(written);
  const style = STYLES.find((each) => each.session === language || each.language === language);
  if (!style) return undefined;
  const lines = code.replace(/\n$/, "").split("\n");
  const first = lines.find((line) => !/^\s*(#|$)/.test(line)) ?? "";
  if (language !== style.session && !style.prompt.test(first)) return undefined;

  const steps: Step[] = [];
  // A shell's output may start with "> ", so only an unfinished command takes more lines.
  let shell: ShellInput | undefined;
  for (const [index, line] of lines.entries()) {
    const step = steps.at(-1);
    const prompt = style.prompt.exec(line)?.[0];
    const continuation = style.continuation.exec(line)?.[0] ?? "";
    const continues = shell ? shell.isUnfinished : continuation !== "" && step?.output.length === 0;
    if (step && continues) {
      step.input.push({ prompt: continuation, text: line.slice(continuation.length) });
      shell?.add(line.slice(continuation.length));
    } else if (prompt !== undefined) {
      steps.push({
        line: index + 1,
        input: [{ prompt, text: line.slice(prompt.length) }],
        output: [],
      });
      shell = style.language === "bash" ? new ShellInput() : undefined;
      shell?.add(line.slice(prompt.length));
    } else if (step) step.output.push(line);
    else steps.push({ line: 1, input: [], output: [line] });
  }
  return { language: style.language, steps };
}

export function commandOf({ input }: Step): string {
  return input.map(({ text }) => text).join("\n");
}
