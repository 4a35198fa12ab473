// Whether an error is the one that `throws:` names.
import type { Snippet, SnippetError } from "../../model/runner.ts";
import { escapePattern } from "../../text/wording.ts";
import { splitError } from "../results/stated-errors.ts";

const VAGUE = /^(?:Error|Exception|error)$/;
const TYPE_NAME = /^[\w.:\\]*(?:Error|Exception)$/;
/** What a misspelt name raises, in each language. */
const UNKNOWN_NAME =
  /^(?:ReferenceError|NameError|NoMethodError)\b|^Error: (?:Class ".*" not found|Call to undefined)/;

/** `slip`: the text is there, but the error is most likely a mistake in the block. */
export function meetsThrows(
  { throws = "", code }: Snippet,
  error: SnippetError,
  printed: string,
): "yes" | "no" | "slip" {
  const explanation = error.isExplainedByOutput ? `${error.text}\n${printed}` : error.text;
  if (!explanation.includes(throws)) return "no";
  if (/^TS\d+$/.test(throws) && error.isCompileError)
    return error.text.startsWith(`${throws}:`) ? "yes" : "no";
  const isUnknownName = UNKNOWN_NAME.test(error.text);
  if (!error.isCompileError && !isUnknownName) return "yes";

  const { type } = splitError(error.text);
  if (throws === type) return "yes";
  if (VAGUE.test(throws)) return error.isCompileError ? "no" : "slip";
  // The message only quotes the name, as in "name 'MyError' is not defined".
  const isThrown = new RegExp(
    `\\b(?:throw new|raise) [\\w.:\\\\]*${escapePattern(throws)}\\b`,
  ).test(code.text);
  return TYPE_NAME.test(throws) || isThrown ? "no" : "yes";
}
