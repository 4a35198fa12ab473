import { escapeHtml } from "../text/html.ts";
import { fill } from "../text/wording.ts";

/** What a block that passed was checked with. */
export interface Proof {
  readonly mode: "run" | "syntax";
  readonly runtime: string;
  /** The error that it was expected to raise, and did. */
  readonly throws?: string;
  /** Something about it is in doubt, so the mark says only that it ran. */
  readonly isDoubted: boolean;
  readonly hasCheckedResults: boolean;
  readonly hasCheckedTypes: boolean;
  /** The lines, from 1, whose comments state a result that held. */
  readonly resultLines: readonly number[];
  /** The day of the test, for a post that has been frozen since. */
  readonly frozenOn?: string;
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

/** The words of the mark, by their names. */
function phrasesFor(proof: Proof): string[] {
  if (proof.mode === "syntax") return ["syntax_checked"];
  if (proof.isDoubted) return ["ran"];
  const checked = [
    ...(proof.hasCheckedResults ? ["results_checked"] : []),
    ...(proof.hasCheckedTypes ? ["types_checked"] : []),
  ];
  if (proof.throws !== undefined) return ["tested_failure", ...checked];
  return ["tested", ...(proof.hasCheckedResults ? [] : ["no_error"]), ...checked];
}

function markOf(proof: Proof, words: Readonly<Record<string, string>>): string {
  const text = [...phrasesFor(proof), ...(proof.frozenOn ? ["frozen"] : [])]
    .map((name) => fill(words[name] ?? "", { ...proof, date: proof.frozenOn }))
    .filter(Boolean)
    .join(" · ");
  return `<p class="proof ${proof.isDoubted ? "doubted" : proof.mode}">${escapeHtml(text)}</p>`;
}

/** A result that held is the point of its line, so it must not fade like other comments. */
function withResults(html: string, resultLines: readonly number[]): string {
  if (resultLines.length === 0) return html;
  const start = html.lastIndexOf('<pre tabindex="0">');
  const lines = html.slice(start).split("\n");
  const styled = lines.map((line, index) =>
    resultLines.includes(index + 1)
      ? line.replace(/(.*)class="comment"/, '$1class="result"')
      : line,
  );
  return html.slice(0, start) + styled.join("\n");
}

export function fillProofSlots(
  html: string,
  proofs: Proofs,
  words: Readonly<Record<string, string>>,
  buttons: Readonly<Record<number, string>> = {},
): string {
  // Each slot comes straight after its block's lines.
  const parts = html.split(/\0(\d+)\0/);
  let filled = "";
  for (let at = 0; at < parts.length; at += 2) {
    const [before = "", proof] = [parts[at], proofs[Number(parts[at + 1])]];
    filled += proof ? withResults(before, proof.resultLines) : before;
    filled += (buttons[Number(parts[at + 1])] ?? "") + (proof ? markOf(proof, words) : "");
  }
  return filled;
}
