// What earlier releases let pass. A post that built then must still build, so each of these is only
// a doubt, which fails under `exact: true`, or a note, which never does.

import { canonicalLanguage } from "../base/languages/names.ts";
import type { Claim } from "../base/model/outcome.ts";
import type { Packages } from "../base/model/packages.ts";
import type { ReleasedSnippet } from "../base/model/released.ts";
import type { Runner } from "../base/model/runner.ts";
import type { Snippet } from "../base/model/snippet.ts";
import type { CodeBlock } from "../markdown/document.ts";

/** Fences that were left alone unless they asked, by the way of testing that left them. */
const LEFT_ALONE: Readonly<Record<"all" | "audit", readonly string[]>> = {
  all: ["go", "rust", "c", "cpp", "irb", "jshell", "jsx", "tsx"],
  audit: ["go", "rust", "c", "cpp"],
};

interface Allowance {
  readonly cause: NonNullable<Claim["cause"]> | "unshared name";
  /** By default, all of them. */
  readonly languages?: readonly string[];
  readonly weight: "doubt" | "note";
}

const ARROW_WAS_UNCHECKED: readonly string[] = ["sql", "bash", "console"];

/** Wrong results that were not looked for. */
const ALLOWANCES: readonly Allowance[] = [
  { cause: "comment", weight: "doubt" },
  { cause: "lines under an arrow", weight: "doubt" },
  { cause: "arrow", languages: ARROW_WAS_UNCHECKED, weight: "doubt" },
  { cause: "arrow alone", languages: ARROW_WAS_UNCHECKED, weight: "note" },
  { cause: "pasted output", weight: "doubt" },
  { cause: "unshared name", weight: "doubt" },
];

export type Cause = Allowance["cause"];

/** What a failure in a block is let off with, if anything. */
export function allowanceFor(
  { language, database, isOutputTentative }: Snippet,
  { cause, part }: { readonly cause?: Cause; readonly part: "code" | "output" },
): Allowance["weight"] | undefined {
  if (part === "output") return isOutputTentative ? "doubt" : undefined;
  // No released block ran on a server.
  if (database !== undefined && cause !== "comment" && cause !== "lines under an arrow")
    return undefined;
  return ALLOWANCES.find(
    (each) =>
      each.cause === cause && (each.languages?.includes(canonicalLanguage(language)) ?? true),
  )?.weight;
}

/** A blog's own runner has always run, unless it says otherwise. */
function wasLeftAlone(language: string, coverage: "all" | "audit", runner?: Runner): boolean {
  const name = canonicalLanguage(language);
  if (runner?.isBuiltIn) return LEFT_ALONE[coverage].includes(name);
  const isListed = runner?.tentativeLanguages?.includes(name) ?? false;
  return isListed && (coverage === "all" || runner?.isNewToAudits === true);
}

/** Whether `test: true` parses a language that cannot be run. JSON and YAML have to ask. */
export function isParsedUnasked(language: string, runner: Runner | undefined): boolean {
  return wasLeftAlone(language, "all", runner);
}

interface Asked {
  readonly browser?: boolean;
  readonly coverage: "asked" | "all" | "audit";
  readonly packages?: Packages;
  readonly services?: readonly string[];
}

/** What a planned block is to carry, for the functions here to read. */
export function historyOf(
  { options }: CodeBlock,
  output: CodeBlock | undefined,
  { coverage, packages, services, browser }: Asked,
  runner: Runner | undefined,
): ReleasedSnippet {
  // No released post asks for packages, services or a browser.
  const isNew =
    coverage === "all" &&
    (typeof packages === "object" || services !== undefined || browser === true);
  const isTakenUnasked = coverage !== "asked" && options.test === undefined && !isNew;
  // `js{1}` was taken for the name of an unknown language.
  const wasUnknown = coverage === "all" && options.hasJoinedOptions === true;
  const isCalledOutput = output?.options.language === "output" || output?.options.output;
  return {
    isTentative: isTakenUnasked && (wasUnknown || wasLeftAlone(options.language, coverage, runner)),
    isOutputTentative: output !== undefined && !services && !isCalledOutput,
  };
}

/** Whether a block is tested although its post never asked. Then its failure is a doubt. */
export function isUnasked({ isTentative }: Snippet): boolean {
  return isTentative === true;
}

/** Such a block may not make its post fail, or need a program, unless the post is exact. */
export function isOnTrial(snippet: Snippet): boolean {
  return isUnasked(snippet) && !snippet.exact;
}
