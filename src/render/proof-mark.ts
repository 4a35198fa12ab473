import { escapeHtml } from "../model/html.ts";
import { fill } from "../model/wording.ts";

/** What a block that passed was checked with. */
export interface Proof {
  readonly mode: "run" | "syntax";
  readonly runtime: string;
  /** The error that it was expected to raise, and did. */
  readonly throws?: string;
}

/** By the block's index. */
export type Proofs = Readonly<Record<number, Proof>>;

/**
 * Holds a block's place for its mark, so that a rendered post can be cached, and previewed,
 * before its tests have run. A post cannot fake one: markdown-it replaces every NUL in it.
 */
export function proofSlot(index: number): string {
  return `\0${index}\0`;
}

function phraseFor({ mode, throws }: Proof): string {
  if (throws !== undefined) return "tested_failure";
  return mode === "run" ? "tested" : "syntax_checked";
}

export function fillProofSlots(
  html: string,
  proofs: Proofs,
  words: Readonly<Record<string, string>>,
): string {
  return html.replace(/\0(\d+)\0/g, (_slot, index: string) => {
    const proof = proofs[Number(index)];
    if (!proof) return "";
    const text = fill(words[phraseFor(proof)] ?? "", {
      ...proof,
    });
    return `<p class="proof ${proof.mode}">${escapeHtml(text)}</p>`;
  });
}
