// What is known of a block once its post has been tested, for `--explain` and for the preview.
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Project } from "../../base/model/project.ts";
import type { Proof } from "../../base/model/proof.ts";
import { count } from "../../base/text/wording.ts";
import { markOf } from "../../render/html/proof-mark.ts";
import type { Verdict } from "../../snippets/judge/verdict.ts";
import type { ListedBlock } from "../../snippets/plan/listed-blocks.ts";
import { statesOutput } from "../../snippets/results/expected-text.ts";
import { proofsOf, type TestedPost } from "../../snippets/test-posts.ts";

export interface BlockState {
  /** `unchecked`: it is not tested, or its test has left something open. */
  readonly kind: "running" | "proven" | "failed" | "not run" | "unchecked";
  readonly text: string;
  /** The text is that of its mark. */
  readonly isMarked?: boolean;
  /** False for a block that is no code to prove, such as an output fence. */
  readonly isCounted: boolean;
}

function stateOfProof(proof: Proof, verdict: Verdict | undefined, project: Project): BlockState {
  const { kind: mark, text } = markOf(proof, project.settings.words);
  const isProven = ["run", "types"].includes(mark) && verdict?.status === "passed";
  const kind = (isProven && "proven") || (mark === "syntax" && "not run") || "unchecked";
  return { kind, text, isMarked: true, isCounted: true };
}

function stateOfUnproven({ status, missing }: Verdict): Pick<BlockState, "kind" | "text"> {
  if (missing !== undefined) return { kind: "not run", text: `Skipped, since it needs ${missing}` };
  if (status === "not run")
    return { kind: "not run", text: "Not run, since an earlier block of its session failed" };
  const text = status === "failed" ? "Failed" : "Failed, which is only a doubt in this post";
  return { kind: "failed", text };
}

function kindOfOutput(text: string, verdict: Verdict | undefined): BlockState["kind"] {
  if (verdict?.findings.some(({ part, weight }) => part === "output" && weight !== "note"))
    return "failed";
  if (verdict?.known && statesOutput(text.split("\n"))) return "proven";
  return verdict?.missing !== undefined || verdict?.status === "not run" ? "not run" : "unchecked";
}

/** In the order of the blocks. */
export function statesOf(
  blocks: readonly ListedBlock[],
  post: TestedPost,
  project: Project,
): BlockState[] {
  const proofs = proofsOf(post);
  const snippets = new Map(post.snippets.map((snippet) => [snippet.index, snippet]));
  return blocks.map(({ index, language, isFigure, isSkipped }): BlockState => {
    const [proof, verdict, snippet] = [
      proofs[index],
      post.verdicts.get(index),
      snippets.get(index),
    ];
    if (proof) return stateOfProof(proof, verdict, project);
    if (verdict) return { ...stateOfUnproven(verdict), isCounted: true };
    if (snippet?.file !== undefined) {
      const text = `${snippet.patch ? "Applied to" : "Saved as"} ${snippet.file}, and not run`;
      return { kind: "not run", text, isCounted: false };
    }
    const { output } = snippets.get(index - 1) ?? {};
    if (output) {
      const kind = kindOfOutput(output.text, post.verdicts.get(index - 1));
      return { kind, text: "The stated output of the block above", isCounted: false };
    }
    const isCounted = !["", "text", "output"].includes(canonicalLanguage(language)) && !isFigure;
    const text = isSkipped ? "Not tested, since it has test:skip" : "Not tested";
    return { kind: "unchecked", text, isCounted };
  });
}

/** "6 of 8 blocks proven" */
export function tally(states: readonly BlockState[]): string {
  const counted = states.filter(({ isCounted }) => isCounted);
  const proven = counted.filter(({ kind }) => kind === "proven");
  return `${proven.length} of ${count(counted.length, "block")} proven`;
}
