// Errors that bash reports, or that a command does, and that leave no exit status behind.

import { unheededUseOf } from "../../../base/languages/outline/shell.ts";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { DriverEvent } from "../../../base/model/runner.ts";

/** bash names the file that holds the step, where a terminal would say "bash:". */
export const STEP_FILE = /\/\S*\/\.?step-\d+: (?:line (\d+): )?/g;

/** How another shell says it, which a script or `sh -c` has started. */
const CHILD_NOT_FOUND =
  /^(?:\S*sh|\S+: (?:line )?\d+): (?:(?:line )?\d+: )?(\S+): (?:command )?not found$/m;
/** A notice about a job, or a failure that a condition may be there to find. */
const HARMLESS = /^(?:warning:| *\d+ [A-Z]|kill:|wait:)|No such file|not found|Permission denied/;
const COMPLAINT =
  /^([\w.-]+): .*(?:error|invalid|unknown|unterminated|unrecognized|no such|cannot|can't|missing|usage|denied).*/gim;

/** Those of the commands in the last pipeline. */
export function statusesIn(events: readonly DriverEvent[]): number[] {
  return String(events.at(-1)?.pipeline ?? "")
    .split(" ")
    .map(Number);
}

export function findNotFound(
  events: readonly DriverEvent[],
  printed: string,
): SnippetError | undefined {
  const event = events.find(({ notFound }) => notFound !== undefined);
  const name = event?.notFound ?? CHILD_NOT_FOUND.exec(printed)?.[1];
  const inPipeline = statusesIn(events).slice(0, -1).includes(127);
  if (name === undefined && !inPipeline) return undefined;
  return {
    text: `bash: ${name ?? "in this pipeline"}: command not found (exit status 127)`,
    isExplainedByOutput: event === undefined,
    line: Number(event?.line) || undefined,
    remedy: "Correct its name, name it under needs:, or show the message as the output.",
  };
}

/** In what a script printed: a bad expansion or test, or a complaint from inside a pipeline. */
export async function findUnheeded(printed: string, code: string): Promise<SnippetError[]> {
  const remedy = "Correct it, or show the message in an output fence.";
  const own = [...printed.matchAll(new RegExp(`${STEP_FILE.source}(.*)`, "g"))]
    .filter(([, , message = ""]) => !HARMLESS.test(message))
    .map(([, line, message]) => ({
      text: `bash: ${message}`,
      line: Number(line) || undefined,
      remedy,
    }));
  if (own.length > 0) return own.slice(0, 1);
  for (const [text, program = ""] of printed.matchAll(COMPLAINT)) {
    const use = unheededUseOf(program, (await loadParser("bash"))(code));
    if (use) return [{ text, line: use.line, remedy }];
  }
  return [];
}
