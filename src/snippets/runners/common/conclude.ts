// From a driver's events and output to a block's outcome.
import type {
  DriverEvent,
  Outcome,
  Snippet,
  SnippetError,
  Workspace,
} from "../../../model/runner.ts";
import { claimResults, type Run } from "../../results/claims.ts";
import { withoutMarks } from "../../results/recording.ts";

function errorIn(event: DriverEvent, key: string): SnippetError[] {
  const { [key]: text, line, isCompileError, remedy } = event;
  if (typeof text !== "string") return [];
  return [
    {
      text,
      line: typeof line === "number" && line > 0 ? line : undefined,
      isCompileError: isCompileError === true,
      remedy: typeof remedy === "string" ? remedy : undefined,
    },
  ];
}

/** The last event carries `error` and `line` if the code raised one. */
export function errorOf(events: readonly DriverEvent[]): SnippetError | undefined {
  return errorIn(events.at(-1) ?? {}, "error")[0];
}

export interface Execution extends Pick<Run, "code" | "sites" | "comparable"> {
  readonly snippet: Snippet;
  /**
   * Beside those about sites, they may have `flaw` or `note` with a `line`, and `loaded`. A flaw with
   * `isPrinted` is there in the output. The last may have `isCleanExit`, for an error that is one.
   */
  readonly events: readonly DriverEvent[];
  /** By default, those that the driver reports with `check` and `statement`. */
  readonly statements?: Run["statements"];
  /** Runs the block's tests and exit handlers, if the last event has `hasEpilogue`. */
  finish?(): Promise<readonly DriverEvent[]>;
  /** Takes the driver's traces out of the output. */
  tidy?(output: string): string;
}

/** Takes the output of code that has just run, and judges its results. */
export async function conclude(
  workspace: Workspace,
  execution: Execution,
): Promise<Outcome & { readonly output: string }> {
  const { snippet, finish, tidy = String } = execution;
  const last = execution.events.at(-1) ?? {};
  const marked = tidy(workspace.takeMarkedOutput());
  const late = last.hasEpilogue && finish ? await finish() : [];
  const markedEpilogue = late.length > 0 ? tidy(workspace.takeMarkedOutput()) : "";
  const events = [...execution.events, ...late];

  const isCleanExit = last.isCleanExit === true && snippet.throws === undefined;
  const error = (isCleanExit ? undefined : errorOf(execution.events)) ?? errorOf(late);
  const reported = events.flatMap(({ check, statement }): [number, string][] =>
    typeof statement === "string" ? [[Number(check), statement]] : [],
  );
  const statements = execution.statements ?? new Map(reported);
  const claims = claimResults({
    ...execution,
    statements,
    events,
    error,
    markedOutput: marked + markedEpilogue,
  });
  // A post may show a failing test on purpose.
  const stated = [snippet.output?.text, ...claims.map(({ holds, expected }) => holds && expected)];
  const showsFailure = stated.some((text) => text && /fail|error|warning/i.test(text));
  return {
    error,
    claims,
    output: withoutMarks(marked),
    epilogue: withoutMarks(markedEpilogue),
    flaws: events.flatMap((event) =>
      event.isPrinted && showsFailure ? [] : errorIn(event, "flaw"),
    ),
    notes: events.flatMap((event) => errorIn(event, "note")),
    loaded: events.flatMap(({ loaded }) => (Array.isArray(loaded) ? loaded : [])),
    hasTentativeWatches: execution.sites.some(({ id, isFirm }) => !isFirm && statements.has(id)),
    hasEnded: last.hasExited === true,
  };
}
