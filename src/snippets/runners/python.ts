import { packageFile } from "../../model/files.ts";
import type { Outcome, Runner, Session, SnippetError, Workspace } from "../../model/runner.ts";
import { commandOf, readTranscript, type Step } from "../../model/transcript.ts";
import { errorOf, runWithMarkers, startJsonDriver } from "./json-driver.ts";
import { commandSteps, runTranscript, type StepResult } from "./transcript.ts";

const TRACEBACK = "Traceback (most recent call last):";

/** As in doctest, the frames of a traceback are not compared, and `<BLANKLINE>` is an empty line. */
function statedLines({ output }: Step): string[] {
  const lines = output.map((line) => (line.trim() === "<BLANKLINE>" ? "" : line));
  const start = lines.findIndex((line) => line.trim() === TRACEBACK) + 1;
  const end = lines.findIndex((line, index) => index >= start && /^\w/.test(line));
  return start === 0 || end < 0 ? lines : [...lines.slice(0, start), ...lines.slice(end)];
}

async function open(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, [packageFile("drivers/python_driver.py")]);

  async function runStep(command: string, step: Step): Promise<StepResult> {
    const { error, claims } = await runWithMarkers(
      (request) => ask({ ...request, interactive: true }),
      command,
    );
    const printed = workspace.takeOutput();
    const stated = statedLines(step);
    if (!error || !stated.includes(TRACEBACK)) return { printed, stated, error, claims };
    return {
      printed: `${printed}${TRACEBACK}\n${error.text}\n`,
      stated,
      claims,
      hasFailed: !stated.some((line) => line.startsWith(error.text.split(":")[0] ?? "")),
    };
  }

  return {
    run({ language, code, output }): Promise<Outcome> {
      const transcript = readTranscript(language, code.text);
      return transcript
        ? runTranscript(transcript, output !== undefined, runStep)
        : runWithMarkers(ask, code.text);
    },
    async checkSyntax({ language, code }): Promise<SnippetError | undefined> {
      const transcript = readTranscript(language, code.text);
      const parts = transcript
        ? commandSteps(transcript).map((step) => [commandOf(step), step.line] as const)
        : [[code.text, 1] as const];
      for (const [text, line] of parts) {
        const error = errorOf(await ask({ do: "syntax", code: text }));
        if (error) return { ...error, line: line + (error.line ?? 1) - 1 };
      }
      return undefined;
    },
  };
}

export const python: Runner = {
  name: "python",
  title: "Python",
  languages: ["python", "pycon"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["python3"], ["python"]],
  versionArguments: ["-I", "-c", "import sys; print(sys.version); print(sys.executable)"],
  libraryArguments: (name) => [
    "-I",
    "-c",
    "import importlib, sys; print(getattr(importlib.import_module(sys.argv[1]), '__version__', ''))",
    name,
  ],
  open,
};
