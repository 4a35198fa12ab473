import { canonicalLanguage } from "../../base/languages/names.ts";
import { error, type Report } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Runner, Snippet } from "../../base/model/runner.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { historyOf, isParsedUnasked } from "../released.ts";
import { type Planned, type Policy, reportUnchecked } from "./unchecked.ts";

const DEFAULT_TIMEOUT_MS = 10_000;
/** Other names that people give to an output fence. */
const OUTPUT_NAMES: readonly string[] = ["out", "stdout"];

export function policyFor(entry: PageEntry, settings: Settings, isAudit: boolean = false): Policy {
  const coverage = entry.test ? "all" : "asked";
  return {
    file: entry.file,
    coverage: isAudit ? "audit" : coverage,
    exact: entry.exact ?? settings.exact,
    packages: entry.packages,
  };
}

/** Later plugins win, so a blog can replace a built-in runner. */
export function findRunner(runners: readonly Runner[], language: string): Runner | undefined {
  return (
    runners.findLast(({ languages }) => languages.includes(language)) ??
    runners.findLast(({ languages }) => languages.includes(canonicalLanguage(language)))
  );
}

/** Decides what happens to each block of a post. A post that asks for nothing has no snippets. */
export function planSnippets(
  blocks: readonly CodeBlock[],
  policy: Policy,
  runners: readonly Runner[],
  report: Report,
): Snippet[] {
  const planned = blocks.map((block, index): Planned => {
    const runner = findRunner(runners, block.options.language);
    const mode = modeOf(block, policy, runner, report);
    const next = blocks[index + 1];
    return { block, runner, mode, output: mode === "run" && isOutput(next) ? next : undefined };
  });
  if (policy.coverage !== "audit") reportUnchecked(planned, policy, report);
  if (planned.every(({ mode }) => mode === "none")) return [];

  return planned.flatMap(({ block, runner, mode, output }, index): Snippet[] => {
    const { language, file, session = "", throws, needs = [], timeout } = block.options;
    if (mode === "none" && file === undefined) return [];
    return [
      {
        index,
        language,
        code: block.code,
        mode,
        file,
        session,
        throws,
        needs,
        packages: policy.packages,
        timeoutMs: timeout ?? DEFAULT_TIMEOUT_MS,
        edition: block.options.edition,
        output: output?.code,
        exact: policy.exact,
        ...historyOf(block, output, policy, runner),
      },
    ];
  });
}

function isOutput(block: CodeBlock | undefined): boolean {
  const { language = "", test, file } = block?.options ?? {};
  const isNamed = language === "output" || (OUTPUT_NAMES.includes(language) && file === undefined);
  return isNamed && test !== "skip";
}

function modeOf(
  { at, options, figure }: CodeBlock,
  { coverage }: Policy,
  runner: Runner | undefined,
  report: Report,
): Snippet["mode"] {
  const { test, language, file } = options;
  if (test === "skip") return "none";
  if (coverage === "audit") return runner?.modes.includes("syntax") ? "syntax" : "none";
  if (test === undefined) {
    if (coverage !== "all" || file !== undefined || figure) return "none";
    if (runner?.modes.includes("run")) return "run";
    return isParsedUnasked(language, runner) ? "syntax" : "none";
  }
  if (runner?.modes.includes(test)) return test;

  const subject = language ? `"${language}"` : "a block with no language";
  const remedy = runner
    ? `Use test:${runner.modes[0]}.`
    : 'Check the language\'s name, or add it under "runners:" in content/site.yml.';
  report(error(at, `There is no runner that can do test:${test} for ${subject}`, remedy));
  return "none";
}
