// Makes a demo's steps anew from what a reader has typed. It is loaded by the first edit.
import { parseScript, spanOf, walk } from "../../../base/languages/syntax/javascript.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import type { Step } from "../../../snippets/runners/browser/step.ts";
import {
  filesStep,
  isMarkup,
  markupStep,
  scriptStep,
} from "../../../snippets/runners/browser/steps.ts";
import {
  applyWrappings,
  around,
  type Wrapping,
} from "../../../snippets/runners/common/insertions.ts";
import { compileUnit, hasOlderDecorators } from "../../../snippets/runners/javascript/compile.ts";
import { readUnits } from "../../../snippets/runners/javascript/units.ts";

/** A loop that is half typed may never end, and some browsers run a frame in the page's own thread. */
const GUARD = `let __since = 0; const __guard = () => { __since ||= (setTimeout(() => { __since = 0; }), Date.now()); if (Date.now() - __since > 1000) throw new RangeError("A loop ran for over a second"); };`;

function guarded(body: string): string {
  const parsed = parseScript(body, "js");
  const wrappings: Wrapping[] = [];
  if ("file" in parsed)
    walk(parsed.file.program, (node) => {
      if (
        node.type === "ForStatement" ||
        node.type === "WhileStatement" ||
        node.type === "DoWhileStatement"
      )
        wrappings.push(around(spanOf(node.body), "{ __guard(); ", " }"));
    });
  return wrappings.length > 0 ? `"use strict"; ${GUARD} ${applyWrappings(body, wrappings)}` : body;
}

/** `blocks` are all those of a session, with the saved files. */
export async function stepsUpTo(
  last: number,
  blocks: readonly Snippet[],
  jsx: string | undefined,
): Promise<Step[]> {
  const session = blocks.filter(({ mode }) => mode === "run");
  const units = readUnits(session.filter((snippet) => !isMarkup(snippet)));
  const syntax = { hasOlderDecorators: hasOlderDecorators(units), jsx };
  const steps: Step[] = [];
  for (const snippet of blocks.filter(({ index }) => index <= last)) {
    if (snippet.file !== undefined) steps.push(await filesStep([snippet], syntax));
    if (snippet.mode === "run" && isMarkup(snippet))
      steps.push(await markupStep(snippet, session, syntax));
    for (const unit of units.filter((each) => each.snippet === snippet)) {
      const compiled = await compileUnit(unit, units, { printCall: /$^/, reads: "firm" }, syntax);
      if ("error" in compiled) throw new Error(compiled.error.text);
      const step = scriptStep(compiled.code, unit.isScript, snippet, session);
      steps.push("text" in step ? { ...step, text: guarded(step.text) } : step);
    }
  }
  return steps;
}
