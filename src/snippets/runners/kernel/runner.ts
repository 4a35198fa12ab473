// The languages that the settings give a Jupyter kernel.
import { canonicalLanguage } from "../../../base/languages/names.ts";
import type { Interpreter, Runner } from "../../../base/model/runner.ts";
import type { Settings } from "../../../base/model/settings.ts";
import { packageFile } from "../../../base/system/files.ts";
import { wordsOf } from "../../process/interpreters.ts";

/** What `drivers/jupyter/find.py` prints. */
interface Found {
  readonly spec: { readonly argv: string[]; readonly resource_dir: string };
  readonly libraries: string;
}

/** A version manager's Python may hide the system's, which has the client from its packages. */
const PYTHONS: Runner["commands"] = [
  [".venv/bin/python"],
  ["python3"],
  ["python"],
  ["/usr/bin/python3"],
];

function refine(interpreter: Interpreter, answer: string): Interpreter {
  const json = answer.split("\n")[0] ?? "";
  const { spec, libraries }: Found = JSON.parse(json);
  return {
    ...interpreter,
    command: [...interpreter.command, packageFile("drivers/jupyter/driver.py"), json],
    programs: spec.argv.slice(0, 1),
    readable: [spec.resource_dir, libraries],
  };
}

export function kernelRunners({ runners }: Settings): Runner[] {
  return Object.entries(runners).flatMap(([language, { kernel, command }]): Runner[] => {
    if (kernel === undefined) return [];
    const runner: Runner = {
      name: `${language} kernel`,
      title: kernel,
      requirement: `Python's jupyter_client or the Jupyter kernel "${kernel}"`,
      languages: [language.toLowerCase(), canonicalLanguage(language)],
      modes: ["run"],
      commands: command ? [wordsOf(command)] : PYTHONS,
      versionArguments: [packageFile("drivers/jupyter/find.py"), kernel],
      refine,
      open: async (workspace) => (await import("./session.ts")).openSession(workspace, kernel),
    };
    return [runner];
  });
}
