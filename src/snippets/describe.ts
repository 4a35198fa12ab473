import { diffLines } from "diff";
import {
  below,
  countNewlines,
  type Diagnostic,
  error,
  isError,
  type Passage,
  warning,
} from "../base/model/diagnostic.ts";
import type { Snippet } from "../base/model/snippet.ts";
import { count } from "../base/text/wording.ts";
import type { Finding, Lack } from "./judge/verdict.ts";
import { isOnTrial } from "./released.ts";
import type { Verdicts } from "./test-post.ts";

const LONGEST_DIFF = 60;

export function missingProgram(
  snippet: Snippet,
  { missing, cure }: Lack,
  isStrict: boolean,
): Diagnostic {
  const at = below(snippet.code, snippet.code.line > 1 ? -1 : 0);
  const needs = cure ? `needs ${missing}` : `needs ${missing}, which is not installed`;
  return isStrict && !isOnTrial(snippet)
    ? error(at, `The block ${needs}`, cure ?? "Install it, or leave out --strict.")
    : warning(at, `Skipped: ${needs}`, cure ?? "Install it to test this code.");
}

/** A post's verdicts as diagnostics, for `build` and `serve`. */
export function describeVerdicts(
  snippets: readonly Snippet[],
  verdicts: Verdicts,
  isStrict: boolean,
): Diagnostic[] {
  const notRun = [...verdicts.values()].filter(({ status }) => status === "not run").length;
  const diagnostics = snippets.flatMap((snippet): Diagnostic[] => {
    const { findings = [], missing, cure } = verdicts.get(snippet.index) ?? {};
    if (missing === undefined)
      return findings.map((finding) => describeFinding(finding, snippet, snippets, true));
    const group = `${snippet.code.file} ${missing}`;
    return [{ ...missingProgram(snippet, { missing, cure }, isStrict), group }];
  });
  const last = diagnostics.findLastIndex((each) => isError(each) && each.detail !== undefined);
  const remark = `Not run because of a failure: ${count(notRun, "later block")}.`;
  return diagnostics.map((diagnostic, index) =>
    index === last && notRun > 0
      ? { ...diagnostic, detail: `${diagnostic.detail}\n${remark}` }
      : diagnostic,
  );
}

type Placed = Pick<Snippet, "index" | "code" | "output" | "patch" | "exact">;

export function passageOf({ part }: Finding, { code, output }: Placed): Passage {
  return part === "output" && output ? output : code;
}

/** vitest draws a code frame of its own. */
export function describeFinding(
  finding: Finding,
  snippet: Placed,
  post: readonly Placed[],
  hasFrame: boolean,
): Diagnostic {
  const { weight, expected, actual, printed, remedy } = finding;
  const [message = "", ...more] = finding.message.split("\n");
  const other = post.findLast(
    ({ code, index }) => code.text === finding.within && index < snippet.index,
  );
  const passage = other?.code ?? passageOf(finding, snippet);
  // The lines of a changed file are not those of its diff.
  const { patch } = other ?? snippet;
  const isInFile = patch !== undefined && !patch.problem;
  const at = below(passage, isInFile ? -1 : finding.line - 1);
  const detail = [
    ...more,
    other && `It was found when the block at line ${snippet.code.line - 1} ran.`,
    isInFile && other && `It is at line ${finding.line} of ${patch.name}, as this diff leaves it.`,
    hasFrame && weight !== "note" && !isInFile && frame(passage, at.line),
    expected !== undefined && actual !== undefined && difference(expected, actual),
    printed && `It printed:\n  ${printed.replaceAll("\n", "\n  ")}`,
  ];
  const isFailure = weight === "failure" || (weight === "doubt" && snippet.exact);
  const problem = isFailure ? error : warning;
  return { ...problem(at, message, remedy), detail: detail.filter(Boolean).join("\n") };
}

function frame(passage: Passage, line: number): string {
  const width = String(passage.line + countNewlines(passage.text)).length;
  return passage.text
    .replace(/\n$/, "")
    .split("\n")
    .map((text, index) => ({ text: text.slice(0, 200), number: passage.line + index }))
    .filter(({ number }) => number >= line - 2 && number <= line + 1)
    .map(
      ({ text, number }) =>
        `${number === line ? ">" : " "} ${String(number).padStart(width)} | ${text}`,
    )
    .join("\n");
}

function difference(expected: string, actual: string): string {
  const clip = (text: string): string => text.replace(/^(.{500}).+$/gm, "$1…");
  if (!`${expected}${actual}`.includes("\n")) {
    return `expected: ${clip(expected) || "(nothing)"}\nactual:   ${clip(actual) || "(nothing)"}`;
  }
  const head = (text: string): string =>
    text ? `${clip(text).split("\n").slice(0, 1000).join("\n")}\n` : "";
  const lines = diffLines(head(expected), head(actual)).flatMap(({ value, added, removed }) => {
    const part = value.slice(0, -1).split("\n");
    const shown =
      added || removed || part.length < 8 ? part : [...part.slice(0, 3), "…", ...part.slice(-3)];
    return shown.map((line) => `${(added && "+") || (removed && "-") || " "} ${line}`);
  });
  const rest = lines.length > LONGEST_DIFF ? ["…"] : [];
  return ["- expected  + actual", ...lines.slice(0, LONGEST_DIFF), ...rest].join("\n");
}
