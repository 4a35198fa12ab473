import { count } from "../text/wording.ts";

/** For one group of diagnostics. More would push all the others off the screen. */
const MOST_FILES_NAMED = 50;

/** A place in a source file. `file` is relative to the blog and uses forward slashes. */
export interface Location {
  readonly file: string;
  readonly line: number;
}

/** Text, and the line of its file on which it starts. */
export interface Passage extends Location {
  readonly text: string;
}

export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  /** What is wrong. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy: string;
  /** Lines shown under the message, such as a code frame or a diff. */
  readonly detail?: string;
  /** Diagnostics of one group are reported once, with a count and their files. */
  readonly group?: string;
  /** The blog's own plugin that reported it. The cause may be outside the blog, so it is never cached. */
  readonly plugin?: string;
}

export type Report = (diagnostic: Diagnostic) => void;

export function error(at: Location, message: string, remedy: string): Diagnostic {
  return { severity: "error", file: at.file, line: at.line, message, remedy };
}

export function warning(at: Location, message: string, remedy: string): Diagnostic {
  return asWarning(error(at, message, remedy));
}

export function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

export function startOf(file: string): Location {
  return { file, line: 1 };
}

/** The place `lines` lines below another. */
export function below({ file, line }: Location, lines: number): Location {
  return { file, line: line + lines };
}

/** The line that holds an offset. The -1 of a search that found nothing gives the first. */
export function lineAt(text: string, offset: number): number {
  return countNewlines(text.slice(0, Math.max(0, offset))) + 1;
}

export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** Carries the diagnostics that stopped a run. Its message is the report that users read. */
export class BlogError extends Error {
  override readonly name: string = "BlogError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: readonly (Diagnostic | readonly Diagnostic[])[]) {
    super(formatDiagnostics(diagnostics.flat()));
    this.diagnostics = diagnostics.flat();
  }
}

/** Runs `work` to its end if it can, and only then stops for the errors that it reported. */
export async function collecting<Result>(
  work: (report: Report) => Result | Promise<Result>,
): Promise<{ result: Result; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  let result: Result;
  try {
    result = await work((diagnostic) => void diagnostics.push(diagnostic));
  } catch (thrown) {
    throw new BlogError(diagnostics, diagnosticsOf(thrown));
  }
  if (diagnostics.some(isError)) throw new BlogError(diagnostics);
  return { result, diagnostics };
}

/** The diagnostics of a `BlogError`. Anything else is a fault of the program, and is thrown on. */
export function diagnosticsOf(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof BlogError) return thrown.diagnostics;
  throw thrown;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Warnings come first, so that errors are what is left on the screen. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const merged = mergeGroups(diagnostics);
  const ordered = [...merged.filter((each) => !isError(each)), ...merged.filter(isError)];
  return [...new Set(ordered.map(formatDiagnostic))].join("\n");
}

function formatDiagnostic({ file, line, severity, message, detail, remedy }: Diagnostic): string {
  const head = `${file}:${line}: ${severity === "warning" ? "warning: " : ""}${message}`;
  const rest = [...(detail ? detail.split("\n") : []), ...remedy.split("\n")];
  return [head, ...rest.map((text) => `  ${text}`.trimEnd())].join("\n");
}

function mergeGroups(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const groups = new Map<string | Diagnostic, [Diagnostic, ...Diagnostic[]]>();
  for (const diagnostic of diagnostics) {
    const key = diagnostic.group ?? diagnostic;
    if (groups.has(key)) groups.get(key)?.push(diagnostic);
    else groups.set(key, [diagnostic]);
  }
  return [...groups.values()].map(([first, ...others]) => {
    if (others.length === 0 || first.group === undefined) return first;
    const lines = new Map([[first.file, first.line]]);
    for (const { file, line } of others) if (!lines.has(file)) lines.set(file, line);
    const places = [...lines].slice(1).map(([file, line]) => `Also at ${file}:${line}`);
    const unnamed = places.splice(MOST_FILES_NAMED).length;
    const detail = [
      first.detail,
      ...places,
      unnamed > 0 && `And in ${count(unnamed, "more file")}`,
    ];
    return {
      ...first,
      message: `${first.message} (${others.length + 1} times)`,
      detail: detail.filter(Boolean).join("\n"),
    };
  });
}
