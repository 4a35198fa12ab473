import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter, Runner } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { statOf } from "../../base/system/files.ts";
import { findPeer, installLine } from "../../base/system/peers.ts";
import type { Lack } from "../judge/verdict.ts";
import { programFolders, type Supply } from "../packages/supply.ts";
import { runnerOf } from "../plan/plan.ts";
import { findInterpreter, findNeed, programOf } from "../process/interpreters.ts";
import type { NamedServer } from "../services/services.ts";

export interface ReadyTask {
  readonly snippet: Snippet;
  readonly runner: Runner;
  readonly interpreter: Interpreter;
  readonly sessionKey: string;
  /** The fingerprints of what it needs. */
  readonly needs: readonly string[];
  /** Its post's, if it can reach them. */
  readonly servers?: readonly NamedServer[];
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

/** SQLite reaches no server, and neither does a block that is only parsed without one. */
function mayUseServers({ services, database, mode }: Snippet, runner: Runner): boolean {
  return (
    services !== undefined && (database !== undefined || (mode === "run" && runner.name !== "sql"))
  );
}

async function serversFor(
  snippets: readonly Snippet[],
  project: Project,
): Promise<readonly NamedServer[] | Lack> {
  const names = snippets[0]?.services;
  if (!names || process.platform === "win32") return [];
  return (await import("../services/services.ts")).findServers(names, snippets, project);
}

export async function prepareTasks(supply: Supply, project: Project): Promise<Task[]> {
  const { snippets } = supply.post;
  const tasks: Task[] = [];
  // Once a block is skipped, the rest of its session would lack its state.
  const missingBySession = new Map<string, string>();
  let servers = await serversFor(snippets, project);
  for (const snippet of snippets) {
    const runner = snippet.mode === "none" ? undefined : runnerOf(project.runners, snippet);
    if (!runner) {
      tasks.push({ snippet });
      continue;
    }
    const isRun = snippet.mode === "run";
    if (isRun && supply.lack) {
      tasks.push({ snippet, ...supply.lack });
      continue;
    }
    if (snippet.inBrowser && !findPeer("playwright-core", project.root)) {
      const cure = `Run "${installLine("playwright-core")}".`;
      tasks.push({ snippet, missing: "playwright-core, which is not installed", cure });
      continue;
    }
    const own = mayUseServers(snippet, runner) ? servers : undefined;
    if (own && "missing" in own) {
      tasks.push({ snippet, ...own });
      continue;
    }
    const { label = "", client } = own?.find(({ name }) => name === snippet.database) ?? {};
    const sessionKey = `${runner.name} ${isRun ? `run ${snippet.session}` : "syntax"}`;
    const interpreter = client
      ? { command: client.command, label, fingerprint: label }
      : process.platform !== "win32" && (await findInterpreter(runner, project));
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
      const task = { snippet, interpreter, sessionKey, needs: needs.map(String), servers: own };
      tasks.push({ ...task, runner: client?.runner ?? runner });
    } else {
      // Any later block that reaches a server might lack what this one would have stored there.
      if (own && isRun) servers = { missing: missing ?? "" };
      missingBySession.set(sessionKey, missing ?? "");
      tasks.push({ snippet, missing });
    }
  }
  return tasks;
}
