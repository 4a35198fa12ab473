import { readTranscript } from "../../../languages/transcript.ts";
import {
  Interruption,
  type Outcome,
  type Session,
  type Snippet,
  type Workspace,
} from "../../../model/runner.ts";
import { packageFile } from "../../../system/files.ts";
import { describeSites, evaluatingOnly } from "../../results/sites.ts";
import { conclude } from "../common/conclude.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession } from "../common/later-blocks.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { checkEachCommand, runTranscript, type StepResult } from "../common/transcript.ts";
import { compileUnit } from "./compile.ts";
import { findSyntaxError, IMPORTABLE, isOneValue, isTypeScript } from "./syntax.ts";
import { translate } from "./translate.ts";
import type { TypeChecker } from "./type-check.ts";
import { readUnits, type Unit } from "./units.ts";

const DRIVER = packageFile("dist/snippets/runners/javascript/driver/main.js");

/** A stack trace names this machine's files. */
function comparable(text: string): string {
  return text.replace(/\n +at .*(?::\d+:\d+\)?|<anonymous>\)|\.\.\.\)?)(?=\n|$)/g, "");
}

/** A browser's console writes `Array [1]` and `Object { a: 1 }`, and people put keys in quotes. */
function asInNode(text: string): string {
  return comparable(text)
    .replace(/\b(?:Array (?=\[)|Object (?=\{))/g, "")
    .replace(/(["'])(\w+)\1(?=:)/g, "$2");
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const checkSyntax: Session["checkSyntax"] = (snippet) =>
    checkEachCommand(snippet, async (code) => findSyntaxError(code, snippet.language));
  if (workspace.snippets.every(({ mode }) => mode === "syntax")) return { checkSyntax };

  const starting = startJsonDriver(workspace, [DRIVER]);
  const units = readUnits(workspace.snippets);
  const ask = await starting;
  const saved = new SavedFiles(workspace.folder, IMPORTABLE);
  const unitOf = (snippet: Snippet, step?: number): Unit =>
    units.find((unit) => unit.snippet === snippet && unit.step === step) as Unit;
  const isTypedBlock = (snippet: Snippet): boolean =>
    isTypeScript(snippet.language) && unitOf(snippet) !== undefined;
  let types: TypeChecker | undefined;
  let hasTypedFiles = false;
  let generation = 0;

  async function run(unit: Unit): Promise<StepResult> {
    const { snippet, code, isScript, step } = unit;
    const compiled = await compileUnit(unit, units);
    if ("error" in compiled) return { error: compiled.error, output: "" };
    const { added, changed } = saved.look();
    hasTypedFiles ||= added.some((file) => file.endsWith("ts"));
    if (changed.length > 0) generation++;
    const sites = evaluatingOnly(compiled.sites, isOneValue);
    const answer = await ask({
      do: "run",
      code: compiled.code,
      source: code,
      isScript,
      generation,
      needsHooks: generation > 0 || hasTypedFiles || /["'][./][^"']*\.m?ts["']/.test(code),
      importsFiles: /\b(?:from|import)\s*\(?\s*(?!["']node:)["'`\w]/.test(code),
      hasTests: code.includes("node:test"),
      sites: describeSites(sites),
    });
    if (answer.at(-1)?.isStuck)
      throw new Interruption(
        "The block awaits a promise that never settles",
        "Resolve or reject it.",
      );

    const events = answer.map((event) =>
      typeof event.line === "number"
        ? { ...event, line: compiled.lineOf(event.line, Number(event.column)) }
        : event,
    );
    const isLast = step === undefined && isLastOfSession(snippet, workspace);
    const finish = isLast ? (): ReturnType<typeof ask> => ask({ do: "exit" }) : undefined;
    return conclude(workspace, {
      snippet,
      code,
      sites,
      events,
      statements: compiled.statements,
      comparable: asInNode,
      finish,
    });
  }

  async function runStep(unit: Unit): Promise<StepResult> {
    if (unit.code.trim() === ".exit") return { output: "", isSkipped: true };
    const result = await run(unit);
    return { ...result, alternatives: [result.output.replace(/^((?:.*\n)*)undefined\n/, "$1")] };
  }

  return {
    comparable,
    async prepare(snippet): Promise<void> {
      if (!isTypedBlock(snippet)) return;
      types ??= new (await import("./type-check.ts")).TypeChecker(workspace, units);
      await Promise.all([types.refresh(), translate("", false)]);
    },
    async run(snippet): Promise<Outcome> {
      const transcript = readTranscript(snippet.language, snippet.code.text);
      if (transcript) {
        return runTranscript(transcript, snippet, {
          run: (_command, step) => runStep(unitOf(snippet, step.line)),
          comparable: asInNode,
          showsErrors: true,
          showsValues: true,
        });
      }
      const result = await run(unitOf(snippet));
      const typed = isTypedBlock(snippet) ? types?.verdictOn(unitOf(snippet)) : undefined;
      return {
        ...result,
        ...typed,
        flaws: [...(typed?.flaws ?? []), ...(result.flaws ?? [])],
        loaded: [...(typed?.loaded ?? []), ...(result.loaded ?? [])],
      };
    },
  };
}
