import { sourcesOf } from "../../../base/languages/outline/javascript.ts";
import { isOneValue, isTypeScript } from "../../../base/languages/syntax/javascript.ts";
import {
  type DriverEvent,
  Interruption,
  type Session,
  type Snippet,
  type Workspace,
} from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import { describeSites, evaluatingOnly } from "../../results/sites.ts";
import type { StepResult } from "../common/console.ts";
import { type Ask, startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession } from "../common/later-blocks.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { type Execution, type Piece, sessionOf } from "../common/session.ts";
import { type Compiled, compileUnit } from "./compile.ts";
import { PARSING } from "./parsing.ts";
import { translate } from "./translate.ts";
import type { TypeChecker } from "./type-check.ts";
import { IMPORTABLE, readUnits, type Unit } from "./units.ts";

const DRIVER = packageFile("dist/snippets/runners/javascript/driver/main.js");
const PRINT_CALL =
  /^\s*(?:console\.(?:log|info|warn|error|debug|dir|table)|process\.std(?:out|err)\.write)\(/;

/** A stack trace names this machine's files. */
function comparable(text: string): string {
  return text.replace(/\n +at .*(?::\d+:\d+\)?|<anonymous>\)|\.\.\.\)?)(?=\n|$)/g, "");
}

/** A browser's console writes `Array [1]` and `Object { a: 1 }`, and people put keys in quotes. */
function asInNode(text: string): string {
  return comparable(text).replace(/\b(?:Array (?=\[)|Object (?=\{))|(["'])(\w+)\1(?=:)/g, "$2");
}

/** People leave out the `undefined` that a prompt adds. */
function withoutUndefined(result: StepResult): StepResult {
  const isEchoed = `\n${result.output}`.endsWith("\nundefined\n");
  return {
    ...result,
    alternatives: isEchoed ? [result.output.slice(0, -"undefined\n".length)] : [],
  };
}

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
  ): string[] {
    this.isBlind ||= functions.length > 0 && file !== undefined && !isAsWritten;
    return functions.map((end) => {
      const id = `${name} ${end + frameLength}`;
      this.#ids.set(id, id).set(`${file?.split("/").at(-1)} ${end}`, id);
      return id;
    });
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

export async function openSession(workspace: Workspace): Promise<Session> {
  const isOnlyParsed = workspace.snippets.every(({ mode }) => mode === "syntax");
  const starting = isOnlyParsed ? undefined : startJsonDriver(workspace, [DRIVER]);
  const units = isOnlyParsed ? [] : readUnits(workspace.snippets);
  const ask = (await starting) as Ask;
  const saved = new SavedFiles(workspace.folder, IMPORTABLE);
  const functions = new Functions();
  const unitOf = (snippet: Snippet, step?: number): Unit =>
    units.find((unit) => unit.snippet === snippet && unit.step === step) as Unit;
  const isTypedBlock = (snippet: Snippet): boolean =>
    isTypeScript(snippet.language) && unitOf(snippet) !== undefined;
  const isInProject = workspace.interpreter?.lookIn !== undefined;
  let types: TypeChecker | undefined;
  let hasTypedFiles = false;
  let generation = 0;

  function withTypes(result: StepResult, snippet: Snippet): StepResult {
    const typed = isTypedBlock(snippet) ? types?.verdictOn(unitOf(snippet)) : undefined;
    return {
      ...result,
      ...typed,
      flaws: [...(typed?.flaws ?? []), ...(result.flaws ?? [])],
      loaded: [...(typed?.loaded ?? []), ...(result.loaded ?? [])],
    };
  }

  async function execute({ snippet, step, style }: Piece): Promise<Execution> {
    const unit = unitOf(snippet, step?.line);
    const amend = (result: StepResult): StepResult =>
      step ? withoutUndefined(result) : withTypes(result, snippet);
    const compiled = await compileUnit(unit, units, style);
    if ("error" in compiled) {
      const events = [{ ...compiled.error, error: compiled.error.text, areCallsWatched: true }];
      return { sites: [], events, amend };
    }
    const { added, changed } = saved.look();
    hasTypedFiles ||= added.some((file) => file.endsWith("ts"));
    if (changed.length > 0) generation++;
    const name = String(units.indexOf(unit));
    const defines = functions.add(name, snippet, compiled);
    const sites = evaluatingOnly(compiled.sites, isOneValue);
    const sources = "file" in unit.parsed ? sourcesOf(unit.parsed.file) : [];
    const answer = await ask({
      do: "run",
      name,
      code: compiled.code,
      source: unit.code,
      isScript: unit.isScript,
      generation,
      needsHooks:
        generation > 0 ||
        hasTypedFiles ||
        sources.some((each) => each.endsWith("ts") || (isInProject && !each.startsWith("node:"))),
      importsFiles: sources.some((each) => !each.startsWith("node:")),
      hasTests: unit.code.includes("node:test"),
      watchesCalls: functions.areWatched,
      sites: describeSites(sites),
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
    const isLast = step === undefined && isLastOfSession(snippet, workspace);
    const finish = async (): Promise<DriverEvent[]> => placed(await ask({ do: "exit" }));
    const { statements } = compiled;
    return {
      sites,
      statements,
      defines,
      amend,
      events: placed(answer),
      finish: isLast ? finish : undefined,
    };
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    comparable,
    comparableInComments: asInNode,
    console: { comparable: asInNode, showsErrors: true, showsValues: true },
    ...PARSING,
    execute,
    passOver: (command) => (command.trim() === ".exit" ? [] : undefined),
    async prepare(snippet): Promise<void> {
      if (!isTypedBlock(snippet)) return;
      types ??= new (await import("./type-check.ts")).TypeChecker(workspace, units);
      await Promise.all([types.refresh(), translate("", false)]);
    },
  });
}
