import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter, Runner, Snippet } from "../../base/model/runner.ts";
import { statOf } from "../../base/system/files.ts";
import type { Lack } from "../judge/verdict.ts";
import { programFolders, type Supply } from "../packages/supply.ts";
import { findRunner } from "../plan/plan.ts";
import { findInterpreter, findNeed, programOf } from "../process/interpreters.ts";

export interface ReadyTask {
  readonly snippet: Snippet;
  readonly runner: Runner;
  readonly interpreter: Interpreter;
  readonly sessionKey: string;
  /** The fingerprints of what it needs. */
  readonly needs: readonly string[];
}

/** A snippet with what this machine has for it. One that is only saved needs nothing. */
export type Task = ReadyTask | ({ readonly snippet: Snippet } & Partial<Lack>);

/** A post's own packages decide which libraries it has, and bring programs. */
function isSupplied(need: string, supply: Supply): boolean {
  return (
    supply.environments.some(({ list }) => need.startsWith(`${list.ecosystem.runner}:`)) ||
    programFolders(supply).some((folder) => statOf(path.join(folder, need))?.isFile())
  );
}

export async function prepareTasks(supply: Supply, project: Project): Promise<Task[]> {
  const { snippets } = supply.post;
  const tasks: Task[] = [];
  // Once a block is skipped, the rest of its session would lack its state.
  const missingBySession = new Map<string, string>();
  for (const snippet of snippets) {
    const runner =
      snippet.mode === "none" ? undefined : findRunner(project.runners, snippet.language);
    if (!runner) {
      tasks.push({ snippet });
      continue;
    }
    const isRun = snippet.mode === "run";
    if (isRun && supply.lack) {
      tasks.push({ snippet, ...supply.lack });
      continue;
    }
    const sessionKey = `${runner.name} ${isRun ? `run ${snippet.session}` : "syntax"}`;
    const interpreter =
      process.platform === "win32" ? undefined : await findInterpreter(runner, project);
    const wanted = isRun ? snippet.needs.filter((need) => !isSupplied(need, supply)) : [];
    const needs = await Promise.all(wanted.map((need) => findNeed(need, project)));
    const program =
      process.platform === "win32" ? "a POSIX system such as WSL" : programOf(runner, project);
    const absent = [
      ...(interpreter ? [] : [program]),
      ...wanted.filter((_, index) => needs[index] === undefined),
    ];
    const missing = absent.join(", ") || missingBySession.get(sessionKey);
    if (interpreter && missing === undefined) {
      tasks.push({ snippet, runner, interpreter, sessionKey, needs: needs.map(String) });
    } else {
      missingBySession.set(sessionKey, missing ?? "");
      tasks.push({ snippet, missing });
    }
  }
  return tasks;
}
