import { diffLines } from "diff";
import {
  below,
  countNewlines,
  type Diagnostic,
  error,
  type Passage,
  warning,
} from "../model/diagnostic.ts";
import type { Snippet } from "../model/runner.ts";
import { count } from "../model/wording.ts";
import type { Verdicts } from "./test-post.ts";
import type { Failure } from "./verdict.ts";

const LONGEST_DIFF = 60;

export function missingProgram(snippet: Snippet, missing: string, isStrict: boolean): Diagnostic {
  const at = below(snippet.code, snippet.code.line > 1 ? -1 : 0);
  return isStrict
    ? error(
        at,
        `The block needs ${missing}, which is not installed`,
        "Install it, or leave out --strict.",
      )
    : warning(
        at,
        `Skipped: needs ${missing}, which is not installed`,
        "Install it to test this code.",
      );
}

/** A post's verdicts as diagnostics, for `build` and `serve`. */
export function describeVerdicts(
  snippets: readonly Snippet[],
  verdicts: Verdicts,
  isStrict: boolean,
): Diagnostic[] {
  const notRun = [...verdicts.values()].filter(({ status }) => status === "not run").length;
  const diagnostics = snippets.flatMap((snippet): Diagnostic[] => {
    const verdict = verdicts.get(snippet.index);
    if (verdict?.status === "failed")
      return verdict.failures.map((failure) => describeFailure(failure, snippet));
    if (verdict?.status !== "skipped") return [];
    return [
      {
        ...missingProgram(snippet, verdict.missing, isStrict),
        group: `${snippet.code.file} ${verdict.missing}`,
      },
    ];
  });
  const last = diagnostics.findLastIndex(({ detail }) => detail !== undefined);
  return diagnostics.map((diagnostic, index) =>
    index === last && notRun > 0
      ? {
          ...diagnostic,
          detail: `${diagnostic.detail}\nNot run because of a failure: ${count(notRun, "later block")}.`,
        }
      : diagnostic,
  );
}

/** Given its snippet, the description has a code frame. vitest draws its own. */
export function describeFailure(failure: Failure, snippet?: Snippet): Diagnostic {
  const { expected, actual, printed } = failure;
  const [message = "", ...more] = failure.message.split("\n");
  const passage = snippet?.output?.line === failure.line ? snippet.output : snippet?.code;
  const detail = [
    ...more,
    passage && frame(passage, failure.line),
    expected !== undefined && actual !== undefined && difference(expected, actual),
    printed && `It printed:\n${printed.replace(/^/gm, "  ")}`,
  ];
  return { ...error(failure, message, failure.remedy), detail: detail.filter(Boolean).join("\n") };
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
