// Runs a session's compiled blocks in Node, through driver/main.ts.
import { sourcesOf } from "../../../base/languages/outline/javascript.ts";
import { type DriverEvent, Interruption, type Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { packageFile } from "../../../base/system/files.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession } from "../common/later-blocks.ts";
import { SavedFiles } from "../common/saved-files.ts";
import type { Compiled } from "./compile.ts";
import type { Engine } from "./engine.ts";
import type { Syntax } from "./typescript.ts";
import { IMPORTABLE } from "./units.ts";

const DRIVER = packageFile("dist/snippets/runners/javascript/driver/main.js");

/** The functions of blocks that only define, by the file and the offset under which V8 reports each. */
class Functions {
  readonly #ids: Map<string, string> = new Map();
  /** One is in a saved file whose text is not what its block ran, so an import of it cannot be followed. */
  isBlind: boolean = false;

  get areWatched(): boolean {
    return this.#ids.size > 0;
  }

  add(
    name: string,
    { file }: Snippet,
    { functions, frameLength, isAsWritten }: Compiled,
    ids: readonly string[],
  ): void {
    this.isBlind ||= functions.length > 0 && file !== undefined && !isAsWritten;
    for (const [index, end] of functions.entries()) {
      const id = ids[index] ?? "";
      this.#ids
        .set(`${name} ${end + frameLength}`, id)
        .set(`${file?.split("/").at(-1)} ${end}`, id);
    }
  }

  calledIn({ calls }: DriverEvent): DriverEvent {
    if (!Array.isArray(calls)) return {};
    const called = calls.flatMap(([url, end]) => {
      const name = decodeURIComponent(new URL(url).pathname.split("/").at(-1) ?? "");
      return (
        this.#ids.get(`${name.startsWith(".block-") ? name.split("-")[2] : name} ${end}`) ?? []
      );
    });
    return { called, areCallsWatched: !this.isBlind };
  }
}

/** It starts at once, so that the blocks can be read meanwhile. */
export function startNode(
  workspace: Workspace,
  syntax: () => Syntax,
): { engine: Engine; ready: Promise<unknown> } {
  const ready = startJsonDriver(workspace, [DRIVER]);
  const saved = new SavedFiles(workspace.folder, IMPORTABLE);
  const functions = new Functions();
  const isInProject = workspace.interpreter.lookIn !== undefined;
  let hasTypedFiles = false;
  let generation = 0;

  const run: Engine["run"] = async ({ name, unit, compiled, defines, sites }) => {
    const [ask, { snippet, parsed, code, isScript }, { jsx }] = [await ready, unit, syntax()];
    const { added, changed } = saved.look();
    hasTypedFiles ||= added.some((file) => /ts$|x$/.test(file));
    if (changed.length > 0) generation++;
    functions.add(name, snippet, compiled, defines);
    const sources = "file" in parsed ? sourcesOf(parsed.file) : [];
    const isTranslated = (source: string): boolean =>
      /ts$|\.[jt]sx$/.test(source) || (isInProject && !source.startsWith("node:"));
    const answer = await ask({
      do: "run",
      name,
      code: compiled.code,
      source: code,
      isScript,
      generation,
      jsx,
      needsHooks:
        generation > 0 || hasTypedFiles || jsx !== undefined || sources.some(isTranslated),
      importsFiles: unit.hasJsx || sources.some((each) => !each.startsWith("node:")),
      hasTests: code.includes("node:test"),
      watchesCalls: functions.areWatched,
      sites,
    });
    if (answer.at(-1)?.isStuck)
      throw new Interruption(
        "The block awaits a promise that never settles",
        "Resolve or reject it.",
      );

    const placed = (events: readonly DriverEvent[]): DriverEvent[] =>
      events.map((event) => ({
        ...event,
        ...functions.calledIn(event),
        line: typeof event.line === "number" && compiled.lineOf(event.line, Number(event.column)),
      }));
    const isLast = unit.step === undefined && isLastOfSession(snippet, workspace);
    const finish = async (): Promise<DriverEvent[]> => placed(await ask({ do: "exit" }));
    return { events: placed(answer), finish: isLast ? finish : undefined };
  };
  return { ready, engine: { run, takeMarkedOutput: () => workspace.takeMarkedOutput() } };
}
