import { databaseOf, isPastedResult } from "../../base/languages/database/fences.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import { isRemark, readTranscript } from "../../base/languages/transcript.ts";
import { error, type Report } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Runner } from "../../base/model/runner.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { historyOf, isParsedUnasked } from "../released.ts";
import { withPatches } from "./patches.ts";
import { unsavedTitlesOf } from "./titles.ts";
import {
  browserAdvice,
  type Planned,
  type Policy,
  reportUnchecked,
  serviceAdvice,
} from "./unchecked.ts";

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
    services: entry.services,
    browser: entry.browser,
  };
}

/** Later plugins win, so a blog can replace a built-in runner. */
export function findRunner(runners: readonly Runner[], language: string): Runner | undefined {
  return (
    runners.findLast(({ languages }) => languages.includes(language)) ??
    runners.findLast(({ languages }) => languages.includes(canonicalLanguage(language)))
  );
}

/** The runner of a block that has been planned. */
export function runnerOf(
  runners: readonly Runner[],
  {
    language,
    database,
    inBrowser,
    mode,
  }: Pick<Snippet, "language" | "database" | "inBrowser" | "mode">,
): Runner | undefined {
  const builtIn = (wanted: string): Runner | undefined =>
    runners.find(({ name, isBuiltIn }) => isBuiltIn && name === wanted);
  if (database !== undefined || inBrowser) return builtIn(database ?? "chromium");
  const runner = findRunner(runners, language);
  // JSX is parsed without Node.
  return mode === "run" && runner === builtIn("jsx") ? builtIn("javascript") : runner;
}

export const PAGE_LANGUAGES: readonly string[] = [
  "html",
  "css",
  "javascript",
  "typescript",
  "jsx",
  "tsx",
];

/** What a block asks for. JSX that asks for nothing runs only in a post that has what it needs. */
function wishOf(
  { options: { language, test } }: CodeBlock,
  { coverage, browser, packages }: Policy,
): Pick<Snippet, "mode" | "inBrowser"> {
  if (coverage === "audit" || test === "syntax" || test === "skip") return { mode: "syntax" };
  if (browser && PAGE_LANGUAGES.includes(canonicalLanguage(language)))
    return { mode: "run", inBrowser: true };
  return {
    mode: test !== undefined || (typeof packages === "object" && packages.npm) ? "run" : "syntax",
  };
}

/** To call a block "text" says that it is not to be run, unless it also asks to be. */
function databaseFor(
  { options: { language, test }, code }: CodeBlock,
  { services }: Policy,
): Snippet["database"] {
  const isText = language !== "" && canonicalLanguage(language) === "text";
  return isText && test === undefined ? undefined : databaseOf(language, code.text, services);
}

/** Decides what happens to each block of a post. A post that asks for nothing has no snippets. */
export function planSnippets(
  blocks: readonly CodeBlock[],
  policy: Policy,
  runners: readonly Runner[],
  report: Report,
): Snippet[] {
  const planned: Planned[] = [];
  for (const [index, block] of blocks.entries()) {
    const database = databaseFor(block, policy);
    const { inBrowser, mode: wish } = wishOf(block, policy);
    const { language, test } = block.options;
    const runner = runnerOf(runners, { language, database, inBrowser, mode: wish });
    const own: Policy = inBrowser ? { ...policy, coverage: "all" } : policy;
    const isStatedOutput = planned.at(-1)?.database && planned.at(-1)?.output === block;
    const mode =
      isStatedOutput || block.options.output ? "none" : modeOf(block, own, runner, report);
    const next = blocks[index + 1];
    const prints = mode === "run" && test !== "types";
    const output =
      prints && (isOutput(next) || isResultOf(block, database, next)) ? next : undefined;
    planned.push({
      block,
      runner,
      database,
      inBrowser: mode === "run" ? inBrowser : undefined,
      mode,
      output,
    });
  }
  if (policy.coverage !== "audit") reportUnchecked(planned, policy, report);
  if (planned.every(({ block, mode }) => mode === "none" && !block.options.patch)) return [];

  const unsavedTitles = unsavedTitlesOf(blocks);
  const snippets = planned.flatMap(
    ({ block, runner, database, inBrowser, mode, output }, index): Snippet[] => {
      const {
        language,
        file,
        session = "",
        throws,
        needs = [],
        timeout,
        test,
        demo,
        alt,
      } = block.options;
      const isTypesOnly = (mode === "run" && test === "types") || undefined;
      if (mode === "none" && file === undefined && !block.options.patch) return [];
      return [
        {
          index,
          language,
          code: block.code,
          mode,
          isTypesOnly,
          inBrowser,
          demo: demo && inBrowser && !isTypesOnly ? { alt } : undefined,
          show: (block.options.show && mode === "run" && !isTypesOnly) || undefined,
          file,
          session,
          throws,
          needs,
          packages: policy.packages,
          services: policy.services,
          database,
          timeoutMs: timeout ?? DEFAULT_TIMEOUT_MS,
          edition: block.options.edition,
          output: output?.code,
          exact: policy.exact,
          unsavedTitles: unsavedTitles[index],
          ...historyOf(block, output, policy, runner),
        },
      ];
    },
  );
  return withPatches(snippets, blocks);
}

export function isOutput(block: CodeBlock | undefined): boolean {
  const { language = "", test, file } = block?.options ?? {};
  const isNamed = language === "output" || (OUTPUT_NAMES.includes(language) && file === undefined);
  return (isNamed || block?.options.output === true) && test !== "skip";
}

/** A database's table or error is plainly output, whatever its fence is called. */
function isResultOf(
  block: CodeBlock,
  database: Snippet["database"],
  next: CodeBlock | undefined,
): boolean {
  if (!database || !next || next.options.test || next.options.file !== undefined) return false;
  const steps = readTranscript(block.options.language, block.code.text, database)?.steps ?? [];
  const hasOwn = steps.some(({ output }) => output.some((line) => !isRemark(line, "sql")));
  return !hasOwn && isPastedResult(next.options.language, next.code.text);
}

function modeOf(
  block: CodeBlock,
  { coverage }: Policy,
  runner: Runner | undefined,
  report: Report,
): Snippet["mode"] {
  const { at, options, figure } = block;
  const { test, language, file } = options;
  if (test === "skip" || options.patch) return "none";
  if (coverage === "audit") return runner?.modes.includes("syntax") ? "syntax" : "none";
  if (test === undefined) {
    if (coverage !== "all" || file !== undefined || figure) return "none";
    if (runner?.modes.includes("run")) return "run";
    return isParsedUnasked(language, runner) ? "syntax" : "none";
  }
  if (test === "types" && runner?.typedLanguages?.includes(canonicalLanguage(language)))
    return "run";
  if (test !== "types" && runner?.modes.includes(test)) return test;

  const subject = language ? `"${language}"` : "a block with no language";
  const remedy = runner
    ? `Use test:${runner.modes[0]}.`
    : (browserAdvice(block) ??
      serviceAdvice(block) ??
      'Check the language\'s name, or add it under "runners:" in content/site.yml.');
  report(error(at, `There is no runner that can do test:${test} for ${subject}`, remedy));
  return "none";
}
