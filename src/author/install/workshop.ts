// Runs a package manager in a folder of its own, which nothing else sees until it is whole.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import { attempt } from "../../base/system/attempt.ts";
import { writeAtomically } from "../../base/system/files.ts";
import { withoutCredentials } from "../../base/text/credentials.ts";
import { allowedIn, environmentsIn } from "../../snippets/packages/environments.ts";
import type { List } from "../../snippets/packages/lists.ts";
import { type Files, Refusal, type Workshop } from "../../snippets/packages/manager.ts";
import { MARK } from "../../snippets/process/processes.ts";
import { findProgram } from "../../snippets/process/search-path.ts";
import { runProgram } from "../../snippets/process/tools.ts";
import { watch } from "../../snippets/process/watchdog.ts";

const SHOWN_LINES = 30;

export interface Job {
  readonly list: List;
  readonly interpreter: Interpreter;
  readonly project: Project;
  /** Is given the tool's latest line. */
  listen(line: string): void;
  warn(message: string, remedy: string): void;
}

function linesOf(printed: string): string[] {
  return withoutCredentials(stripVTControlCharacters(printed))
    .split(/[\r\n]+/)
    .map((line) => line.trimEnd().slice(0, 300))
    .filter(Boolean);
}

/** Tools differ in whether the reason comes first or last. */
function abridged(lines: readonly string[]): string {
  const half = SHOWN_LINES / 2;
  const isShort = lines.length <= SHOWN_LINES;
  return (isShort ? lines : [...lines.slice(0, half), "…", ...lines.slice(-half)]).join("\n");
}

function workshopIn(folder: string, { list, interpreter, project, listen, warn }: Job): Workshop {
  const { tool } = list.manager;
  const found = findProgram(tool, project.root);
  if (!found)
    throw new Refusal(
      `Its ${list.ecosystem.name} packages need ${tool}, which is not installed`,
      `Install ${tool}, so that it is on your PATH.`,
    );
  return {
    folder,
    interpreter: interpreter.command[0] ?? "",
    allowed: allowedIn(list, project),
    warn,
    read: (name) => attempt(() => fs.readFileSync(path.join(folder, name), "utf8")),
    write: (name, text) => writeAtomically(path.join(folder, name), text),
    async run(words, variables, program = found) {
      const quiet = { NO_COLOR: "1", GIT_TERMINAL_PROMPT: "0" };
      const env = { ...process.env, ...quiet, ...variables, PWD: folder, [MARK]: `${folder}/` };
      const { status, stdout, stderr } = await runProgram(
        [program, ...words],
        { cwd: folder, env },
        (text) => listen(linesOf(text).at(-1)?.trim() ?? ""),
      );
      if (status === 0) return stdout;
      throw new Refusal(
        `${tool} could not install its packages`,
        `${tool} says why above. Check their names and versions, and that it can reach its registry.`,
        abridged(linesOf(stderr.trim() || stdout)),
      );
    },
  };
}

/** The folder holds `files` at first. It is removed afterwards, also after a kill, unless `work` moves it. */
export async function inWorkshop<Result>(
  job: Job,
  files: Files,
  work: (workshop: Workshop, finish: () => void) => Promise<Result>,
): Promise<Result> {
  const { root } = job.project;
  fs.mkdirSync(environmentsIn(root), { recursive: true });
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(environmentsIn(root), ".making-")));
  const clear = watch(folder);
  try {
    const workshop = workshopIn(folder, job);
    const { settings = [] } = job.list.manager;
    for (const [name, text] of Object.entries(files)) workshop.write(name, text);
    for (const name of settings) {
      const text = attempt(() => fs.readFileSync(path.join(root, name), "utf8"));
      if (text !== undefined) workshop.write(name, text);
    }
    // They may hold credentials, and snippets can read an environment.
    const finish = (): void => {
      for (const name of settings) fs.rmSync(path.join(folder, name), { force: true });
    };
    return await work(workshop, finish);
  } finally {
    clear();
  }
}
