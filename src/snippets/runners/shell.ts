import { countNewlines } from "../../model/diagnostic.ts";
import { packageFile } from "../../model/files.ts";
import {
  Interruption,
  type Outcome,
  type Runner,
  type Session,
  type SnippetError,
  type Workspace,
} from "../../model/runner.ts";
import { commandOf, readTranscript, type Step } from "../../model/transcript.ts";
import { visibleLines } from "../expected-text.ts";
import { runTranscript, type StepResult } from "./transcript.ts";

interface Finished {
  readonly status: number;
  /** In a script, the line that failed. */
  readonly line?: number;
  readonly printed: string;
}

async function open(workspace: Workspace): Promise<Session> {
  const { command } = workspace.interpreter;
  const driver = workspace.startDriver((requests, events) => [
    ...command,
    "--norc",
    packageFile("drivers/shell_driver.sh"),
    requests,
    events,
  ]);
  await driver.request("start");

  /** bash names the file that holds the step, where a terminal would say "bash:". */
  function takeOutput(file: string): string {
    return workspace
      .takeOutput()
      .split(`${file}: `)
      .map((part, index) => (index > 0 ? part.replace(/^line \d+: /, "") : part))
      .join("bash: ");
  }

  async function source(kind: "script" | "command", code: string): Promise<Finished> {
    const file = workspace.stash(
      "step",
      `__octoproof_begin ${kind}; eval "$__octoproof_traps"; __octoproof_resume && :; ${code}\n\n{ __octoproof_end; } 2>/dev/null\n`,
    );
    let answer = (await driver.request(file)).at(-1);
    // Something runs in the background, and the driver waits until it is ready.
    while (answer?.isWaiting) {
      await workspace.settle();
      answer = (await driver.request("continue")).at(-1);
    }
    await workspace.settle();
    const { status, line, hasFinished } = answer ?? {};
    if (!hasFinished && !status) {
      throw new Interruption(
        "The shell stopped before the end of the block",
        "Remove any return at its top level, and end every heredoc.",
      );
    }
    return { status: Number(status), line: Number(line) || undefined, printed: takeOutput(file) };
  }

  function failure({ status, line }: Finished, remedy?: string): SnippetError {
    return {
      text: `The command failed with exit status ${status}`,
      isExplainedByOutput: true,
      line,
      remedy,
    };
  }

  async function runStep(code: string, { output }: Step): Promise<StepResult> {
    if (/^\s*(#.*)?$/.test(code)) return { printed: "" };
    const finished = await source("command", code);
    const { status, printed } = finished;
    if (status === 0) return { printed };
    // The status must be stated outright: "..." alone never excuses a failure.
    const stated = /^\[(\d+)\]$/.exec(visibleLines(output.join("\n")).at(-1) ?? "")?.[1];
    if (stated === undefined) {
      return {
        printed,
        error: failure(
          finished,
          `Correct it, or end its output with a line [${status}] if it should fail.`,
        ),
      };
    }
    return {
      printed: `${[...visibleLines(printed), `[${status}]`].join("\n")}\n`,
      hasFailed: stated !== String(status),
    };
  }

  return {
    async run({ language, code, output }): Promise<Outcome> {
      const transcript = readTranscript(language, code.text);
      if (transcript) return runTranscript(transcript, output !== undefined, runStep);
      const finished = await source("script", code.text);
      return {
        output: finished.printed,
        error: finished.status === 0 ? undefined : failure(finished),
      };
    },
    async checkSyntax({ language, code }): Promise<SnippetError | undefined> {
      const steps = readTranscript(language, code.text)?.steps;
      // Output becomes blank lines, so that line numbers stay right.
      const script = steps?.flatMap((step) => [
        ...(step.input.length > 0 ? [commandOf(step)] : []),
        ...step.output.map(() => ""),
      ]);
      const file = workspace.stash("syntax", script?.join("\n") ?? code.text);
      const status = await workspace.execute([...command, "-O", "extglob", "-n", file]);
      const [, line, text] = /line (\d+): (.*)/.exec(workspace.takeOutput()) ?? [];
      return status === 0
        ? undefined
        : {
            text: text ?? "syntax error",
            line: Math.min(Number(line ?? 1), countNewlines(code.text)),
          };
    },
  };
}

export const shell: Runner = {
  name: "shell",
  title: "Bash",
  languages: ["bash", "console"],
  modes: ["run", "syntax"],
  commands: [["bash"]],
  versionArguments: ["-c", "echo $BASH_VERSION"],
  open,
};
