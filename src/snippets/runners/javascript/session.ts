import { requiredIn, sourcesOf } from "../../../base/languages/outline/javascript.ts";
import {
  hasJsx,
  isOneValue,
  isTypeScript,
  parseCode,
} from "../../../base/languages/syntax/javascript.ts";
import type { Outcome } from "../../../base/model/outcome.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { describeSites, evaluatingOnly } from "../../results/sites.ts";
import type { StepResult } from "../common/console.ts";
import { checkSyntax, type Execution, type Piece, sessionOf } from "../common/session.ts";
import { compileUnit, hasOlderDecorators } from "./compile.ts";
import type { Engine } from "./engine.ts";
import { startNode } from "./node.ts";
import { PARSING } from "./parsing.ts";
import { translate } from "./translate.ts";
import type { TypeChecker } from "./types/type-check.ts";
import type { Syntax } from "./typescript.ts";
import { readUnits, type Unit } from "./units.ts";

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

/** A block may crash on the very line at which it states a type error. */
function withTypes(result: StepResult, typed: Outcome): StepResult {
  const isStated = typed.remarks?.some(
    ({ line, isError }) => isError && line === result.error?.line,
  );
  return {
    ...result,
    ...typed,
    error: isStated ? undefined : result.error,
    claims: [...(typed.claims ?? []), ...(result.claims ?? [])],
    flaws: [...(typed.flaws ?? []), ...(result.flaws ?? [])],
    notes: [...(typed.notes ?? []), ...(result.notes ?? [])],
    loaded: [...(typed.loaded ?? []), ...(result.loaded ?? [])],
  };
}

type Code = Pick<Unit, "parsed" | "code">;

/** The scripts that a post saves. */
function savedScripts({ saved = [] }: Workspace): Code[] {
  return saved.flatMap(({ file = "", code: { text } }) => {
    const ending = /\.([cm]?[jt]sx?)$/.exec(file)?.[1];
    return ending ? { parsed: parseCode(text, ending), code: text } : [];
  });
}

/** What these blocks and the post's saved files import. */
export function importsOf(units: readonly Unit[], workspace: Workspace): string[] {
  return [...units, ...savedScripts(workspace)].flatMap(({ parsed }) =>
    "file" in parsed ? [...sourcesOf(parsed.file), ...requiredIn(parsed.file)] : [],
  );
}

export async function syntaxOf(units: readonly Unit[], workspace: Workspace): Promise<Syntax> {
  const usesJsx =
    units.some((unit) => unit.hasJsx) ||
    savedScripts(workspace).some(({ parsed, code }) => hasJsx(parsed, code));
  const jsx = usesJsx
    ? (await import("./jsx-source.ts")).jsxSourceOf(workspace, importsOf(units, workspace))
    : undefined;
  return { hasOlderDecorators: hasOlderDecorators(units), jsx };
}

/** `all` has the units of every script of the session, also those that are only checked for types. */
export function scriptSession(
  workspace: Workspace,
  all: readonly Unit[],
  syntax: Syntax,
  engine: Engine,
): Session {
  const running = [...new Set(all.flatMap(({ snippet }) => (snippet.isTypesOnly ? [] : snippet)))];
  const units = all.some(({ snippet }) => snippet.isTypesOnly) ? readUnits(running) : all;
  const unitOf = (snippet: Snippet, step?: number): Unit | undefined =>
    units.find((unit) => unit.snippet === snippet && unit.step === step);
  const isTyped = (snippet: Snippet): boolean =>
    snippet.isTypesOnly || (isTypeScript(snippet.language) && unitOf(snippet) !== undefined);
  let types: TypeChecker | undefined;
  const typesOf = (snippet: Snippet): Outcome =>
    (isTyped(snippet) && types?.verdictOn(snippet)) || {};

  async function execute({ snippet, step, style }: Piece): Promise<Execution> {
    const unit = unitOf(snippet, step?.line) as Unit;
    const amend = (result: StepResult): StepResult =>
      step ? withoutUndefined(result) : withTypes(result, typesOf(snippet));
    const compiled = await compileUnit(unit, units, style, syntax);
    if ("error" in compiled) {
      const events = [{ ...compiled.error, error: compiled.error.text, areCallsWatched: true }];
      return { sites: [], events, amend };
    }
    const name = String(units.indexOf(unit));
    const defines = compiled.functions.map((end) => `${name} ${end}`);
    const sites = evaluatingOnly(compiled.sites, isOneValue);
    const ran = await engine.run({ name, unit, compiled, defines, sites: describeSites(sites) });
    const { statements, functionLines } = compiled;
    return { ...ran, sites, statements, defines, functionLines, amend };
  }

  return sessionOf(engine, {
    printCall: PRINT_CALL,
    comparable,
    comparableInComments: asInNode,
    console: { comparable: asInNode, showsErrors: true, showsValues: true },
    ...PARSING,
    execute,
    typesOf,
    passOver: (command) => (command.trim() === ".exit" ? [] : undefined),
    async prepare(snippet): Promise<void> {
      if (!isTyped(snippet)) return;
      types ??= new (await import("./types/type-check.ts")).TypeChecker(workspace, all, syntax);
      await Promise.all([types.refresh(), translate("", "ts", syntax)]);
    },
  });
}

export async function openSession(workspace: Workspace): Promise<Session> {
  if (workspace.snippets.every(({ mode }) => mode === "syntax"))
    return { checkSyntax: (snippet) => checkSyntax(snippet, PARSING) };
  const { engine, ready } = startNode(workspace, () => syntax);
  const units = readUnits(workspace.snippets);
  const [syntax]: [Syntax, unknown] = await Promise.all([syntaxOf(units, workspace), ready]);
  return scriptSession(workspace, units, syntax, engine);
}
