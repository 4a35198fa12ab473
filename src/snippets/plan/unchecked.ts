// Names what a tested post shows and its tests will not look at.

import { databaseMeant } from "../../base/languages/database/fences.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import { below, error, type Report, startOf, warning } from "../../base/model/diagnostic.ts";
import type { Packages } from "../../base/model/packages.ts";
import type { Runner } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { CodeBlock } from "../../markdown/document.ts";

/** How a post is tested. */
export interface Policy {
  readonly file: string;
  /** `asked`: blocks with `test:`. `all`: the post has `test: true`. `audit`: `test --syntax`. */
  readonly coverage: "asked" | "all" | "audit";
  readonly exact: boolean;
  readonly packages?: Packages;
  readonly services?: readonly string[];
  readonly browser?: boolean;
}

export interface Planned {
  readonly block: CodeBlock;
  readonly runner: Runner | undefined;
  readonly database: Snippet["database"];
  readonly inBrowser?: boolean;
  readonly mode: Snippet["mode"];
  /** The output fence that belongs to it. */
  readonly output: CodeBlock | undefined;
}

const RUN_OPTIONS = ["throws", "session", "hidden", "needs", "timeout"] as const;
const ARROW_COMMENT = /(?:^|\s)(?:#|--|\/\/|\/\*|;+|%) ?(?:=>|->|→)/;
const ASK_FOR_IT = 'Add test:run to it, or "test: true" to the front matter.';
const IN_A_BROWSER = 'Add "browser: true" to the front matter.';
const SAY_SO = "Add test:skip to the fence to say that this is meant.";

export function reportUnchecked(planned: readonly Planned[], policy: Policy, report: Report): void {
  const isAll = policy.coverage === "all";
  const isTested = isAll || planned.some(({ mode }) => mode !== "none");
  const doubt = policy.exact ? error : warning;
  let unchecked = 0;

  for (const [index, { block, runner, mode, inBrowser }] of planned.entries()) {
    const { at, options, code } = block;
    if (options.demo && (!inBrowser || options.test === "types")) {
      const remedy = policy.browser ? "Put demo:true on a block that runs there." : IN_A_BROWSER;
      report(warning(at, "This block has demo:true, but does not run in a browser", remedy));
    }
    if (options.show && options.test !== "run") {
      const message = "This block has show:output, but is not run, so its output is missing";
      report(warning(at, message, "Let it run, or remove show:output."));
    }
    const previous = planned[index - 1];
    const isSettled = options.test !== undefined && options.test !== "run";
    const isIllustration = block.figure !== undefined || options.render === false;
    if (isSettled || options.patch || isIllustration || previous?.output === block) continue;
    // rustdoc's should_panic asks for no test.
    const idle = RUN_OPTIONS.find(
      (name) => options[name] && !(name === "throws" && options.hasJoinedOptions),
    );
    const isText = canonicalLanguage(options.language) === "text" && options.language !== "";
    const resultLine = isTested && !isText ? findResult(code.text) : -1;

    if (options.language === "output" || options.output) {
      if (!isTested || previous?.block.options.test) continue;
      const remedy = 'Add test:run to the block before it, or mark this one "text".';
      const problem = isAll || planned.some((each) => each.mode === "run") ? doubt : warning;
      report(problem(at, "This output belongs to no tested block, so it is not checked", remedy));
    } else if (mode === "run") {
      if (runner?.checksValues || resultLine < 0) continue;
      const message = `"=>" comments are not checked in ${options.language}`;
      report(doubt(below(code, resultLine), message, "State the result in an output fence."));
    } else if (mode === "none" && idle && options.file === undefined && !isAll) {
      report(warning(at, `This block has ${idle}: but is not run`, ASK_FOR_IT));
    } else if (resultLine >= 0) {
      unchecked++;
      // Where each block has to ask, leaving one out is a choice. A saved file may be run later.
      const problem = isAll && options.file === undefined ? doubt : warning;
      const remedy = runner?.modes.includes("run") ? `Add test:run, or test:skip.` : SAY_SO;
      const message = "This stated result is not checked, since its block is not run";
      report(problem(below(code, resultLine), message, remedy));
    } else if (mode === "none" && isAll && options.file === undefined && !isText) {
      unchecked++;
      report(warning(at, `Not checked: ${whyNot(block, runner)}`, remedyFor(block, runner)));
    }
  }

  if (!isAll || planned.some(({ block, mode }) => mode !== "none" || block.options.patch)) return;
  const problem = unchecked > 0 ? doubt : warning;
  const message = 'It has "test: true", but no block that can be tested';
  report(problem(startOf(policy.file), message, "Name each block's language, or remove it."));
}

/** The index of the first line that has a result comment, or -1. */
function findResult(code: string): number {
  return code.split("\n").findIndex((line) => ARROW_COMMENT.test(line));
}

function whyNot({ options: { language } }: CodeBlock, runner: Runner | undefined): string {
  if (language === "") return "this block names no language";
  return runner ? `${language} cannot be run` : `there is no runner for "${language}"`;
}

/** For a block that has no runner until its post names a service. */
export function serviceAdvice({ options, code }: CodeBlock): string | undefined {
  const database = databaseMeant(options.language, code.text);
  return (
    database &&
    `Name its server in the front matter, as in "services: [${database}]", or add test:skip.`
  );
}

export function browserAdvice({ options }: CodeBlock): string | undefined {
  return ["html", "css"].includes(canonicalLanguage(options.language)) && options.test === "run"
    ? IN_A_BROWSER
    : undefined;
}

function remedyFor(block: CodeBlock, runner: Runner | undefined): string {
  return runner ? "Add test:syntax to parse it, or test:skip." : (serviceAdvice(block) ?? SAY_SO);
}
