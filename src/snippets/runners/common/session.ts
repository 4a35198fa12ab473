// The skeleton of every interpreted language's session. A language says how to run a piece of code
// and how to parse it. Transcripts, results, tests at a block's end and calls are dealt with here.

import type { Step } from "../../../base/languages/step.ts";
import { checkReadings } from "../../../base/languages/syntax/fragments.ts";
import { readTranscript } from "../../../base/languages/transcript.ts";
import type { Lacking, Outcome, SnippetError } from "../../../base/model/outcome.ts";
import type { DriverEvent, Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { claimResults, type Run } from "../../results/claims.ts";
import type { Comparable } from "../../results/compare.ts";
import { inOrder } from "../../results/displays.ts";
import type { Style } from "../../results/markers.ts";
import { type Site, styleFor } from "../../results/sites.ts";
import { withoutMarks } from "../../results/traces.ts";
import type { Console, StepResult } from "./console.ts";
import { checkEachCommand, codeOf, runTranscript } from "./transcript.ts";

/** A block, or one command of a transcript. */
export interface Piece {
  readonly snippet: Snippet;
  readonly code: string;
  /** How to find its stated results. */
  readonly style: Style;
  readonly step?: Step;
  readonly nextStep?: Step;
}

/** A piece that has just run. */
export interface Execution {
  readonly sites: readonly Site[];
  /**
   * Beside those about sites, they may have `flaw` or `note` with a `line`, `loaded`, and `called`.
   * A flaw with `isPrinted` is there in the output. The last may have `error`, `isCleanExit` for an
   * error that is one, `hasEpilogue`, `defines`, `functionLines`, `areCallsWatched`
   * and `isSlowed`.
   */
  readonly events: readonly DriverEvent[];
  /** By default, those that the driver reports with `check` and `statement`. */
  readonly statements?: Run["statements"];
  /** If it only defines, its functions. By default, those that the driver reports. */
  readonly defines?: readonly string[];
  readonly functionLines?: readonly number[];
  /** Runs the block's tests and exit handlers, if the last event has `hasEpilogue`. */
  finish?(): Promise<readonly DriverEvent[]>;
  /** Takes the driver's traces out of the output. */
  tidy?(output: string): string;
  /** Adds what only this language knows. */
  amend?(result: StepResult): StepResult | Promise<StepResult>;
}

export interface Interpreted extends Pick<Session, "isStale" | "prepare" | "comparable"> {
  readonly printCall: RegExp;
  /** In place of `comparable`, for comments. */
  readonly comparableInComments?: Comparable;
  /** How its prompt behaves. */
  readonly console: Omit<Console, "run">;
  /** The commands of a transcript make no program together, so each is parsed by itself. */
  readonly parsesEachCommand?: boolean;
  /** For a block with `test:types`, which `prepare` has checked. */
  typesOf?(snippet: Snippet): Outcome;
  execute(piece: Piece): Promise<Execution>;
  parse(code: string, snippet: Snippet): Promise<SnippetError | undefined>;
  /** Whole programs that a part of one, such as a method, might stand in. */
  completions?(code: string): readonly string[];
  /** How many lines those put before the code. */
  readonly linesAbove?: number;
  /** For a command that is not to be run, such as one of the prompt's own: what to say of it. */
  passOver?(command: string): readonly SnippetError[] | undefined;
}

export type Parsing = Pick<
  Interpreted,
  "parse" | "completions" | "linesAbove" | "parsesEachCommand"
>;

type Output = Pick<Workspace, "takeMarkedOutput">;

export function sessionOf(output: Output, language: Interpreted): Session {
  const { isStale, prepare, comparable, printCall } = language;

  async function run(piece: Omit<Piece, "style">): Promise<StepResult> {
    const notes = piece.step && language.passOver?.(piece.code);
    if (notes) return { output: "", isSkipped: true, notes, called: [] };
    const execution = await language.execute({
      ...piece,
      style: styleFor(piece.snippet, printCall),
    });
    const result = await conclude(piece, execution, output, language);
    return execution.amend?.(result) ?? result;
  }

  return {
    isStale,
    prepare,
    comparable,
    run(snippet): Promise<Outcome> {
      if (snippet.isTypesOnly)
        return Promise.resolve({ called: [], ...language.typesOf?.(snippet) });
      const transcript = readTranscript(snippet.language, snippet.code.text, snippet.database);
      if (!transcript) return run({ snippet, code: snippet.code.text });
      return runTranscript(transcript, snippet, {
        comparable,
        ...language.console,
        run: (code, step, nextStep) => run({ snippet, code, step, nextStep }),
      });
    },
    checkSyntax: (snippet) => checkSyntax(snippet, language),
  };
}

export function checkSyntax(
  snippet: Snippet,
  { parse, completions, linesAbove = 0, parsesEachCommand }: Parsing,
): Promise<SnippetError | undefined> {
  async function check(code: string): Promise<SnippetError | undefined> {
    const error = await parse(code, snippet);
    if (!error || snippet.throws !== undefined) return error;
    const lastLine = code.trimEnd().split("\n").length;
    return checkReadings([code, ...(completions?.(code) ?? [])], async (whole) => {
      if (whole === code) return error;
      const found = await parse(whole, snippet);
      return found && { ...found, line: Math.min((found.line ?? 1) - linesAbove, lastLine) };
    });
  }
  return parsesEachCommand ? checkEachCommand(snippet, check) : check(codeOf(snippet));
}

function lackingFrom(sent: unknown): Lacking | undefined {
  const { kind, name } = (sent ?? {}) as Partial<Lacking>;
  return kind && { kind, name: typeof name === "string" ? name : undefined };
}

function errorIn(event: DriverEvent, key: string): SnippetError[] {
  const { [key]: text, line, within, type, isCompileError, isUnknownName, lacks, remedy } = event;
  if (typeof text !== "string") return [];
  return [
    {
      text,
      line: typeof line === "number" && line > 0 ? line : undefined,
      within: typeof within === "string" ? within : undefined,
      type: typeof type === "string" ? type : undefined,
      isCompileError: isCompileError === true,
      isUnknownName: isUnknownName === true,
      lacks: lackingFrom(lacks),
      remedy: typeof remedy === "string" ? remedy : undefined,
    },
  ];
}

export function problemsIn(events: readonly DriverEvent[], key: "flaw" | "note"): SnippetError[] {
  return events.flatMap((event) => errorIn(event, key));
}

/** The last event carries `error` and `line` if the code raised one. */
export function errorOf(events: readonly DriverEvent[]): SnippetError | undefined {
  return errorIn(events.at(-1) ?? {}, "error")[0];
}

/** Takes the output of code that has just run, and judges its results. */
async function conclude(
  { snippet, code }: Omit<Piece, "style">,
  execution: Execution,
  output: Output,
  { printCall, comparable, comparableInComments = comparable }: Interpreted,
): Promise<StepResult> {
  const { sites, finish, tidy = String } = execution;
  const last = execution.events.at(-1) ?? {};
  const marked = tidy(output.takeMarkedOutput());
  const late = last.hasEpilogue && finish ? await finish() : [];
  const markedEpilogue = late.length > 0 ? tidy(output.takeMarkedOutput()) : "";
  const events = [...execution.events, ...late];

  const isCleanExit = last.isCleanExit === true && snippet.throws === undefined;
  const error = (isCleanExit ? undefined : errorOf(execution.events)) ?? errorOf(late);
  const reported = events.flatMap(({ check, statement }): [number, string][] =>
    typeof statement === "string" ? [[Number(check), statement]] : [],
  );
  const statements = execution.statements ?? new Map(reported);
  const claims = claimResults({
    code,
    sites,
    statements,
    events,
    error,
    printCall,
    comparable: comparableInComments,
    markedOutput: marked + markedEpilogue,
  });
  // A post may show a failing test on purpose.
  const stated = [snippet.output?.text, ...claims.map(({ holds, expected }) => holds && expected)];
  const showsFailure = stated.some((text) => text && /fail|error|warning/i.test(text));
  const listed = (key: string): string[] => events.flatMap((event) => (event[key] ?? []) as string);
  const watchesCalls = events.findLast((event) => "areCallsWatched" in event)?.areCallsWatched;
  return {
    error,
    claims,
    output: withoutMarks(marked),
    shown: events.some((event) => "display" in event) ? inOrder(marked, events) : undefined,
    epilogue: withoutMarks(markedEpilogue),
    flaws: events.flatMap((event) =>
      event.isPrinted && showsFailure ? [] : errorIn(event, "flaw"),
    ),
    notes: problemsIn(events, "note"),
    loaded: listed("loaded"),
    defines: execution.defines ?? listed("defines"),
    functionLines: execution.functionLines ?? listed("functionLines").map(Number),
    called: watchesCalls ? listed("called") : undefined,
    hasTentativeWatches:
      last.isSlowed === true || sites.some(({ id, isFirm }) => !isFirm && statements.has(id)),
    hasEnded: last.hasExited === true,
  };
}
