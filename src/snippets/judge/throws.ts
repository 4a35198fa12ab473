// Whether an error is the one that `throws:` names.
import type { SnippetError } from "../../base/model/outcome.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { escapePattern } from "../../base/text/wording.ts";
import { isError, isTypeCode, splitError } from "../results/stated-errors.ts";

const VAGUE: readonly string[] = ["Error", "Exception", "error"];

/** `slip`: the text is there, but the error is most likely a mistake in the block. */
export function meetsThrows(
  { throws = "", code }: Snippet,
  error: SnippetError,
  printed: string,
): "yes" | "no" | "slip" {
  const explanation = error.isExplainedByOutput ? `${error.text}\n${printed}` : error.text;
  if (!explanation.includes(throws)) return "no";
  const { isCompileError, isUnknownName } = error;
  if (isTypeCode(throws) && isCompileError) return error.type === throws ? "yes" : "no";
  if (!isCompileError && !isUnknownName) return "yes";

  const { type } = splitError(error.text);
  if (throws === type) return "yes";
  if (VAGUE.includes(throws)) return error.isCompileError ? "no" : "slip";
  // The message only quotes the name, as in "name 'MyError' is not defined".
  const isThrown = new RegExp(
    `\\b(?:throw new|raise) [\\w.:\\\\]*${escapePattern(throws)}\\b`,
  ).test(code.text);
  return (isError(throws) && !throws.includes(" ")) || isThrown ? "no" : "yes";
}
