// Why a block that ran in the trial must still have no button.
import type { Snippet } from "../../base/model/snippet.ts";
import { hash } from "../../base/text/hash.ts";
import type { Verdict } from "../../snippets/judge/verdict.ts";
import type { Ending } from "./protocol.ts";

/** Messages that Node words in one way and browsers in others. */
const NODE_WORDING =
  /in JSON at position|is not valid JSON|Invalid URL|could not be cloned|operation was aborted/;
const VARIES =
  /random|uuid|\b(now|today|time|timeEnd|perf_counter|id)\(|new Date\(\)|'now'|current_(date|time)/i;

export interface Circumstances {
  readonly verdict: Verdict | undefined;
  /** The blocks of its session up to it, itself included. */
  readonly before: readonly Snippet[];
  /** One of those was left out. */
  readonly followsGap: boolean;
}

export function objectionTo(
  block: Snippet,
  ending: Ending,
  { verdict, before, followsGap }: Circumstances,
): string | undefined {
  if (!verdict?.known || verdict.known.isDoubted)
    return "It has not passed its test without a doubt";
  if (ending.difference !== undefined) return ending.difference.split("\n")[0];
  if (NODE_WORDING.test([block.code.text, block.output?.text, block.throws].join()))
    return "It states a message that browsers word otherwise";
  if (block.output || verdict.printed === hash(ending.plainOutput)) return undefined;
  const isComparable =
    verdict.printed !== undefined && !before.some(({ code }) => VARIES.test(code.text));
  if (isComparable) return "It prints something else than it did in its test";
  return followsGap && ending.plainOutput !== ""
    ? "It follows a block that cannot run in the browser, so what it prints may be wrong"
    : undefined;
}
