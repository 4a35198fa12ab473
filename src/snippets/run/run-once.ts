// One run of a post, in a scratch folder that has its packages and its servers.

import os from "node:os";
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { realPath } from "../../base/system/files.ts";
import { withLock } from "../../base/system/lock.ts";
import { withAdvice } from "../judge/verdict.ts";
import { type Lent, lend } from "../packages/lend.ts";
import type { Supply } from "../packages/supply.ts";
import { type Rooms, type Scratch, withScratch } from "../process/scratch.ts";
import { findProgram } from "../process/search-path.ts";
import { filesBehind, furnishForDrawing } from "../shown/exchange.ts";
import type { Task } from "./prepare.ts";
import type { Results } from "./run-tasks.ts";
import type { RunOptions } from "./session-run.ts";
import { furnishServers, type Lodgers, runWithServers, type Served } from "./with-servers.ts";
import { withWritten } from "./written.ts";

/** Errs towards yes, which only costs a wait. */
const USES_NETWORK =
  /localhost|127\.0\.0\.1|0\.0\.0\.0|::1\b|\/dev\/(tcp|udp)|socket|\blisten\b|server\b|\bserve\b|\b(nc|ncat|netcat|socat|port)\b|php -S/i;

/** Outside a sandbox, ports belong to the whole machine. So posts that may open one take turns, across processes. */
export function takesTurnsForPorts(snippets: readonly Snippet[], { settings }: Project): boolean {
  return (
    !settings.sandbox &&
    snippets.some(({ mode }) => mode === "run") &&
    snippets.some(
      ({ database, inBrowser, code }) => !database && !inBrowser && USES_NETWORK.test(code.text),
    )
  );
}

function programsOf(tasks: readonly Task[], { root }: Project): string[] {
  return tasks.flatMap((task) => [
    ...("runner" in task ? task.interpreter.command.slice(0, 1) : []),
    ...("runner" in task ? (task.interpreter.programs ?? []) : []),
    // By naming a path, a post could choose any folder for its sandbox to show.
    ...task.snippet.needs.flatMap((need) =>
      need.includes("/") ? [] : (findProgram(need, root) ?? []),
    ),
  ]);
}

/** The scratch folder and its links to packages are about to go. What is shared never changes. */
function lasting(files: readonly string[], { root }: Scratch, { readOnly = [] }: Lent): string[] {
  const passing = [path.dirname(root), ...readOnly.map(realPath), ...readOnly];
  return files
    .map((file) => (file.startsWith(`${root}node_modules/`) ? realPath(file) : file))
    .filter((file) => !passing.some((folder) => file.startsWith(`${folder}/`)));
}

export function runOnce(
  tasks: readonly Task[],
  supply: Supply,
  project: Project,
  options: RunOptions,
): Promise<Results> {
  const { file } = supply.post;
  const exchange = tasks[0]?.snippet.exchange;

  async function furnish(rooms: Rooms): Promise<Lent & Lodgers> {
    const lent = await lend(supply, rooms, project);
    const programs = [...programsOf(tasks, project), ...(lent.programs ?? [])];
    const readable = [
      ...tasks.flatMap((task) => ("runner" in task && task.interpreter.readable) || []),
      ...(lent.readable ?? []),
    ];
    const drawing = exchange?.isShowing ? furnishForDrawing(exchange, rooms, project.root) : {};
    const furnishing = {
      ...lent,
      programs,
      readable,
      variables: { ...drawing, ...lent.variables },
    };
    return { ...lent, ...(await furnishServers(tasks, rooms, furnishing)) };
  }

  async function runIn(scratch: Scratch, lent: Lent & Lodgers): Promise<Served> {
    const fitted = tasks.map((task) =>
      "runner" in task
        ? { ...task, interpreter: lent.interpreterFor(task.runner.name, task.interpreter) }
        : task,
    );
    const results = await runWithServers(fitted, lent, scratch, project, options);
    const whole = exchange
      ? await withWritten(results.verdicts, tasks, { file, exchange }, scratch, project)
      : results.verdicts;
    const verdicts = whole.map((verdict, position) => {
      const packages = [
        ...lent.packagesOf((tasks[position] as Task).snippet),
        ...(verdict?.known?.packages ?? []),
      ];
      return verdict?.known && packages.length > 0
        ? { ...verdict, known: { ...verdict.known, packages } }
        : verdict;
    });
    return {
      ...results,
      verdicts: withAdvice(verdicts, [...supply.advice, ...lent.advice]),
      loaded: [
        ...lasting(results.loaded, scratch, lent),
        ...lent.loaded,
        ...filesBehind(exchange, project.root),
      ],
    };
  }

  async function work(): Promise<Results> {
    const results = await withScratch(project, furnish, runIn);
    return results.isPortTaken ? withScratch(project, furnish, runIn) : results;
  }
  const snippets = tasks.map(({ snippet }) => snippet);
  const lock = path.join(os.tmpdir(), `octoproof-ports-${process.getuid?.()}`);
  return takesTurnsForPorts(snippets, project) ? withLock(lock, work) : work();
}
