// Errors that bash reports, or that a command does, and that leave no exit status behind.
import type { DriverEvent, SnippetError } from "../../../model/runner.ts";
import { escapePattern } from "../../../text/wording.ts";

/** bash names the file that holds the step, where a terminal would say "bash:". */
export const STEP_FILE = /\/\S*\/\.?step-\d+: (?:line (\d+): )?/g;

/** How another shell says it, which a script or `sh -c` has started. */
const CHILD_NOT_FOUND =
  /^(?:\S*sh|\S+: (?:line )?\d+): (?:(?:line )?\d+: )?(\S+): (?:command )?not found$/m;
/** A notice about a job, or a failure that a condition may be there to find. */
const HARMLESS = /^(?:warning:| *\d+ [A-Z]|kill:|wait:)|No such file|not found|Permission denied/;
const COMPLAINT =
  /^([\w.-]+): .*(?:error|invalid|unknown|unterminated|unrecognized|no such|cannot|can't|missing|usage|denied).*/gim;

export function findNotFound(
  events: readonly DriverEvent[],
  printed: string,
): SnippetError | undefined {
  const event = events.find(({ notFound }) => notFound !== undefined);
  const name = event?.notFound ?? CHILD_NOT_FOUND.exec(printed)?.[1];
  const inPipeline = /\b127 \d/.test(String(events.at(-1)?.pipeline));
  if (name === undefined && !inPipeline) return undefined;
  return {
    text: `bash: ${name ?? "in this pipeline"}: command not found (exit status 127)`,
    isExplainedByOutput: event === undefined,
    line: Number(event?.line) || undefined,
    remedy: "Correct its name, name it under needs:, or show the message as the output.",
  };
}

/** Whether the script hides the message and handles the failure, to find out if a program is there. */
export function isProbe({ line = 1 }: SnippetError, code: string): boolean {
  const text = code.split("\n")[line - 1] ?? "";
  return /(?:2|&)> ?(?:\/dev\/null|&1)/.test(text) && /\|\||^\s*(?:el)?if\b/.test(text);
}

/** In what a script printed: a bad expansion or test, or a complaint from inside a pipeline. */
export function findUnheeded(printed: string, code: string): SnippetError[] {
  const remedy = "Correct it, or show the message in an output fence.";
  const own = [...printed.matchAll(new RegExp(`${STEP_FILE.source}(.*)`, "g"))]
    .filter(([, , message = ""]) => !HARMLESS.test(message))
    .map(([, line, message]) => ({
      text: `bash: ${message}`,
      line: Number(line) || undefined,
      remedy,
    }));
  const piped = [...printed.matchAll(COMPLAINT)].flatMap(([text, name = ""]) => {
    const inPipeline = new RegExp(
      `(?:^|[|;&(])\\s*${escapePattern(name)}\\b.*[^|]\\|[^|]|\\$\\(${escapePattern(name)}\\b`,
    );
    const index = code.split("\n").findIndex((line) => inPipeline.test(line));
    return index < 0 ? [] : [{ text, line: index + 1, remedy }];
  });
  return [...own, ...piped].slice(0, 1);
}
