// From what a compiled program printed, marks and all, to claims and errors.
import os from "node:os";
import type { Example } from "../../../base/languages/outline/item.ts";
import { asPrinted } from "../../../base/languages/syntax/literals.ts";
import type { Claim, SnippetError } from "../../../base/model/outcome.ts";
import type { DriverEvent } from "../../../base/model/runner.ts";
import { claimResults } from "../../results/claims.ts";
import { matchValue } from "../../results/compare.ts";
import { matchesOutput, visibleLines, wrongOutput } from "../../results/expected-text.ts";
import { statedText } from "../../results/markers.ts";
import { readingsOf } from "../../results/readings.ts";
import type { Site } from "../../results/sites.ts";
import { readTraces } from "../../results/traces.ts";
import type { Block } from "./block.ts";
import { type Built, lineIn } from "./build.ts";
import { exampleId, type Language, SUBJECT } from "./language.ts";

/** A site's id, then the bytes of each way to show its value. 256 starts a way. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: no text has them, which is the point
const VALUE = /\x1e\x1f@(\d+)([\d ]*)\x1f/g;
const ADDRESS = /\b0x(?:(?:c0|55|56|7f)[\da-f]{7,}|(?:ff|aa)[\da-f]{10})\b(?!\.\.\.)/g;
const SIGNALS: Readonly<Record<string, string>> = {
  SIGABRT: "Aborted",
  SIGBUS: "Bus error",
  SIGFPE: "Floating point exception",
  SIGILL: "Illegal instruction",
  SIGSEGV: "Segmentation fault",
};

/** An address differs on each run. */
export function comparable(text: string): string {
  return text.replace(ADDRESS, "0x…");
}

function eventOf({ id, isFirm, markers }: Site, bytes: string, { parse }: Language): DriverEvent {
  const forms = bytes
    .split(" 256")
    .slice(1)
    .map((form) => Buffer.from(form.split(" ").slice(1).map(Number)).toString());
  const [plain] = forms;
  if (plain === undefined)
    return isFirm
      ? { check: id, shown: "a value that cannot be shown" }
      : { check: id, isLazy: true };
  const texts = markers.map(({ lines }) => statedText(lines));
  const says = (text: string, shown: string): boolean =>
    matchValue(text, { shown, isVoid: false, evaluations: new Map() }, comparable) !== undefined;
  const isSameLiteral = (text: string): boolean => {
    const printed = asPrinted(text, parse);
    return printed !== text && forms.some((form) => says(printed, form));
  };
  const readings = texts.flatMap(readingsOf).map(({ text }) => text);
  const stated =
    forms.find((form) => texts.some((text) => says(text, form))) ??
    readings.findLast(isSameLiteral);
  return { check: id, shown: stated ?? plain, isVoid: plain === "()", holds: stated !== undefined };
}

/** A comment is about the statement's value, unless there is none or only its subject fits. */
function eventsOf(
  site: Site,
  marks: readonly RegExpExecArray[],
  language: Language,
): DriverEvent[] {
  const eventsWith = (wanted: number): DriverEvent[] =>
    marks
      .filter(([, id]) => Number(id) === wanted)
      .map(([, , bytes = ""]) => eventOf(site, bytes, language));
  const [values, subjects] = [eventsWith(site.id), eventsWith(site.id + SUBJECT)];
  const hasValue = values.some(({ shown, isVoid }) => shown !== undefined && !isVoid);
  const isOfSubject = subjects.length > 0 && (!hasValue || subjects.every(({ holds }) => holds));
  return isOfSubject ? subjects : values;
}

function claimExample(example: Example, marked: string): Claim {
  const { name, line, output, isUnordered } = example;
  const { text: whole, traces } = readTraces(marked);
  // What other comments have stated is not stated again.
  const rest = whole.slice(Math.max(0, ...[...traces.values()].map(({ end = 0 }) => end)));
  const printed = name === undefined ? rest : traces.get(exampleId(example))?.visits[0];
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
  language: Language,
): Claim[] {
  const { sites, snippet, examples } = block;
  const marks = [...[...new Set(marked.match(VALUE))].join("").matchAll(VALUE)];
  const events = sites.flatMap((site) => eventsOf(site, marks, language));
  const statements = new Map(
    builds.flatMap(({ source }) => source.watches).map(({ id, statement }) => [id, statement.text]),
  );
  const markedOutput = marked.replace(VALUE, "");
  const claims = claimResults({
    code: snippet.code.text,
    sites,
    statements,
    events,
    markedOutput,
    error,
    comparable,
    printCall: language.printCall,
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
