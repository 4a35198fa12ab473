// Tells a post that has been broken by an edit from one that has been broken by time.
import fs from "node:fs";
import { diagnosticsOf } from "../../base/model/diagnostic.ts";
import { recordKey } from "../../base/model/entry.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { statOf, writeAtomically } from "../../base/system/files.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import { readPublished } from "../../read/records/file.ts";
import { withAdvice } from "../judge/verdict.ts";
import { recordFile, type Tested } from "./cache.ts";
import { codeDigest, findProofKey } from "./frozen.ts";

export function notePass(file: string, snippets: readonly Snippet[], root: string): void {
  writeAtomically(recordFile(root, file, "passed"), codeDigest(snippets));
}

function isPublished(file: string, root: string): boolean {
  try {
    return Object.hasOwn(readPublished(root, () => {}).entries, recordKey(file));
  } catch (thrown) {
    // A damaged record is reported where it is needed.
    diagnosticsOf(thrown);
    return false;
  }
}

function adviceFor(file: string, snippets: readonly Snippet[], root: string): string | undefined {
  if (findProofKey(file, snippets, root))
    return "The post is frozen, so it is published all the same.";
  const freeze = `you can freeze it: run "octoproof freeze ${quoteForShell(file)}" where it still passes.`;
  const passed = recordFile(root, file, "passed");
  // A fresh checkout has no cache, and knows only that the post has gone out.
  if (!statOf(passed))
    return isPublished(file, root)
      ? `If the post has not changed since it went out, ${freeze}`
      : undefined;
  const isSame = fs.readFileSync(passed, "utf8") === codeDigest(snippets);
  return isSame ? `This code passed before and has not changed, so ${freeze}` : undefined;
}

export function withAdviceOnRot(
  tested: Tested,
  file: string,
  snippets: readonly Snippet[],
  root: string,
): Tested {
  const advice = file.startsWith("content/") ? adviceFor(file, snippets, root) : undefined;
  return advice ? { ...tested, verdicts: withAdvice(tested.verdicts, [advice]) } : tested;
}
