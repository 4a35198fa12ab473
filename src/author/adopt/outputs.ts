// Fences that show what the block above them printed, without being called "output".
import { distance } from "fastest-levenshtein";
import { isPastedResult } from "../../base/languages/database/fences.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import { hasAnyPrompt } from "../../base/languages/transcript.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { isOutput } from "../../snippets/plan/plan.ts";
import { matchesOutput, statesOutput } from "../../snippets/results/expected-text.ts";
import { leadOf, sentencesOf } from "./prose.ts";
import type { Version } from "./version.ts";

const ANNOUNCES =
  /\b(?:print(?:s|ed)?|outputs?|returns?|results?|gives?|produces?|yields?|logs|displays?|shows|(?:you|we)(?:'ll| will| should)? (?:get|see))\b/i;
/** Then it is the output of other code, or of another program. */
const HEDGES =
  /\b(?:(?:if|when)(?! (?:\w+ )?(?:run|ran|execut))|would|without|instead of|before|previously|used to|mypy|pyright|pytest|curl)\b/i;
const ROUGHLY = /\b(?:something like|similar|roughly)\b/i;
const COMPARED_LENGTH = 2000;

/** Whether a fence is free to be made the output of the block above it. */
export function couldBeOutput(block: CodeBlock | undefined): block is CodeBlock {
  if (!block || block.figure || isOutput(block)) return false;
  const { test, file, patch } = block.options;
  return (test ?? file ?? patch) === undefined && statesOutput(block.code.text.split("\n"));
}

/** Whether it is plainly no code. */
export function looksLikeOutput({ options: { language }, code }: CodeBlock): boolean {
  const isPlain = ["text", "json"].includes(canonicalLanguage(language));
  return (isPlain && !hasAnyPrompt(code.text)) || isPastedResult(language, code.text);
}

function areAlike(stated: string, printed: string): boolean {
  const [a, b] = [stated.slice(0, COMPARED_LENGTH), printed.slice(0, COMPARED_LENGTH)];
  return distance(a, b) <= Math.max(a.length, b.length) / 3;
}

/** Whether a fence that differs from what was printed is nonetheless meant to show that. */
export function isMeantAsOutput(fence: CodeBlock, lead: string, printed: string): boolean {
  if (printed.trim() === "") return false;
  const sentence = sentencesOf(lead).at(-1) ?? "";
  const { options, code } = fence;
  if (ROUGHLY.test(sentence)) return false;
  if (areAlike(code.text.trim(), printed.trim())) return true;
  if (HEDGES.test(sentence)) return false;
  const isStraightBelow = lead === "" && canonicalLanguage(options.language) === "text";
  return ANNOUNCES.test(sentence) || isStraightBelow || isPastedResult(options.language, code.text);
}

/** For `test --explain`: what to say of an unmarked fence under a block that printed something. */
export function offerOfOutput(post: Version, index: number, printed: string): string | undefined {
  const fence = post.blocks[index];
  if (!couldBeOutput(fence) || printed.trim() === "") return undefined;
  const advice = "Add output:true to its fence to have that checked";
  if (matchesOutput(fence.code.text.split("\n"), printed))
    return `Not tested, but it is what the block above printed. ${advice}`;
  return looksLikeOutput(fence) && isMeantAsOutput(fence, leadOf(post, index), printed)
    ? `Not tested, and it is not what the block above printed. ${advice}`
    : undefined;
}
