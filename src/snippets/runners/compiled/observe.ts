// From what a compiled program printed, marks and all, to claims and errors.
import os from "node:os";
import type { Claim, DriverEvent, SnippetError } from "../../../model/runner.ts";
import { claimResults } from "../../results/claims.ts";
import { matchValue } from "../../results/compare.ts";
import { matchesOutput, visibleLines, wrongOutput } from "../../results/expected-text.ts";
import { statedText } from "../../results/markers.ts";
import { readRecording } from "../../results/recording.ts";
import type { Site } from "../../results/sites.ts";
import type { Block } from "./block.ts";
import { type Built, lineIn } from "./build.ts";
import { type Example, exampleId, type Language } from "./language.ts";

/** A site's id, then the bytes of each way to show its value. 256 starts a way. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: no text has them, which is the point
const VALUE = /\x1e\x1f@(\d+)([\d ]*)\x1f/g;
const SIGNALS: Readonly<Record<string, string>> = {
  SIGABRT: "Aborted",
  SIGBUS: "Bus error",
  SIGFPE: "Floating point exception",
  SIGILL: "Illegal instruction",
  SIGSEGV: "Segmentation fault",
};

/** An address differs on each run. */
export function comparable(text: string): string {
  return text.replace(/\b0x[\da-f]{9,}\b(?!\.\.\.)/g, (number) =>
    /^0x(c0|55|56|7f|ff[\da-f]{10}$|aa[\da-f]{10}$)/.test(number) ? "0x…" : number,
  );
}

function eventOf({ id, isFirm, markers }: Site, bytes: string): DriverEvent {
  const forms = bytes
    .split(" 256")
    .slice(1)
    .map((form) => Buffer.from(form.match(/\d+/g)?.map(Number) ?? []).toString());
  if (forms.length === 0)
    return isFirm
      ? { check: id, shown: "a value that cannot be shown" }
      : { check: id, isLazy: true };
  const isStated = (shown: string): boolean =>
    markers.some(({ lines }) =>
      matchValue(statedText(lines), { shown, isVoid: false, evaluations: new Map() }, comparable),
    );
  return { check: id, shown: forms.find(isStated) ?? forms[0], isVoid: forms[0] === "()" };
}

function claimExample(example: Example, marked: string): Claim {
  const { line, output, isUnordered } = example;
  const printed = readRecording(marked).traces.get(exampleId(example))?.visits[0];
  const linesOf = (text: string): string[] => {
    const lines = visibleLines(text).map((each) => each.trim());
    return isUnordered ? lines.sort() : lines;
  };
  const expected = output.join("\n").trim();
  if (printed === undefined) return { line, expected, actual: undefined, holds: false };
  if (!matchesOutput(linesOf(expected), linesOf(printed).join("\n"), comparable))
    return { ...wrongOutput(line, output, printed), correction: undefined };
  const commentLines = output.map((_, index) => line + index);
  return { line, expected, actual: expected, holds: true, commentLines };
}

export function claimsOf(
  block: Block,
  builds: readonly Built[],
  marked: string,
  error: SnippetError | undefined,
  { printCall }: Language,
): Claim[] {
  const { sites, code, snippet, examples } = block;
  const events = [...new Set(marked.match(VALUE))].flatMap((mark) => {
    const [, id, bytes = ""] = new RegExp(VALUE.source).exec(mark) ?? [];
    return sites.filter((site) => site.id === Number(id)).map((site) => eventOf(site, bytes));
  });
  const statements = new Map(
    builds
      .flatMap(({ source }) => source.watches)
      .map(({ id, tokens }) => [id, code.slice(tokens[0]?.start, tokens.at(-1)?.end)]),
  );
  const markedOutput = marked.replace(VALUE, "");
  const written = snippet.code.text;
  const claims = claimResults({
    code: written,
    sites,
    statements,
    events,
    markedOutput,
    error,
    comparable,
    printCall,
  });
  return [...claims, ...examples.map((example) => claimExample(example, markedOutput))];
}

/** The error of a program that ended with this status, and its output without the report of it. */
export function endingOf(
  status: number,
  marked: string,
  block: Block,
  { source }: Built,
  language: Language,
): { error?: SnippetError; marked: string } {
  if (status === 0) return { marked };
  const crash = language.crashIn(marked);
  if (crash) {
    const error = { text: crash.text, line: lineIn(block, crash, source) };
    return { error, marked: marked.slice(0, crash.start) };
  }
  const [signal = ""] =
    Object.entries(os.constants.signals).find(([, number]) => number === status - 128) ?? [];
  const text = SIGNALS[signal]
    ? `${signal}: ${SIGNALS[signal]}`
    : `The program failed with exit status ${status}`;
  return { error: { text, isExplainedByOutput: true }, marked };
}
