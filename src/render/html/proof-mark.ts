import type { Span } from "../../base/model/outcome.ts";
import type { Proof, Proofs } from "../../base/model/proof.ts";
import { escapeHtml } from "../../base/text/html.ts";
import { fill } from "../../base/text/wording.ts";

type Words = Readonly<Record<string, string>>;

/** A mark's class on the page. Only `run` and `types` have a tick. */
export type MarkKind = "run" | "types" | "syntax" | "doubted" | "loaded";

/** What the preview adds to the blocks of a post's own page. */
export interface Annotation {
  /** Changes when what it adds does. */
  readonly key: string;
  /** `html` ends with the block's lines. */
  addTo(html: string, index: number): string;
}

const COMMENT = /<span class="comment">([^<]*)<\/span>/g;
const TAG = /<[^>]*>/g;
/** One character of text, as HTML has it. */
const CHARACTER = /&[#\w]+;|./gs;

/**
 * Holds a block's place for its mark, so that a rendered post can be cached, and previewed,
 * before its tests have run. A post cannot fake one: markdown-it replaces every NUL in it.
 */
export function proofSlot(index: number): string {
  return `\0${index}\0`;
}

function resultPhrases({ hasCheckedResults, resultCount }: Proof): string[] {
  if (!hasCheckedResults) return [];
  if (resultCount === undefined) return ["results_checked"];
  return [resultCount === 1 ? "result_counted" : "results_counted"];
}

/** The words of the mark, by their names. */
function phrasesFor(proof: Proof): string[] {
  const { mode, isDoubted, throws, hasCheckedResults, functionCount, calledCount } = proof;
  if (mode === "syntax") return ["syntax_checked"];
  if (mode === "types")
    return [throws === undefined ? "types_only" : "types_failure", ...resultPhrases(proof)];
  if (isDoubted) return ["ran"];
  const checked = [...resultPhrases(proof), ...(proof.hasCheckedTypes ? ["types_checked"] : [])];
  if (throws !== undefined) return ["tested_failure", ...checked];
  if (hasCheckedResults) return ["tested", ...checked];
  if (!functionCount) return ["tested", "no_error", ...checked];
  if (calledCount === undefined) return ["compiled", ...checked];
  return calledCount === 0 ? ["loaded", ...checked] : ["tested", "functions_called", ...checked];
}

/** "Node 20.20, react 19.3 and zod 4.1" */
function runtimeOf({ runtime, packages = [] }: Proof, words: Words): string {
  const first = [runtime, ...packages.slice(0, -1)].join(", ");
  return packages.length > 0 ? fill(words.and ?? "", { first, last: packages.at(-1) }) : runtime;
}

export function markOf(proof: Proof, words: Words): { kind: MarkKind; text: string } {
  const phrases = phrasesFor(proof);
  const { throws, frozenOn: date, calledCount: called } = proof;
  const runtime = runtimeOf(proof, words);
  const count = proof.hasCheckedResults ? proof.resultCount : proof.functionCount;
  const text = [...phrases, ...(date ? ["frozen"] : [])]
    .map((name) => fill(words[name] ?? "", { runtime, throws, date, count, called }))
    .filter(Boolean)
    .join(" · ");
  const kind = phrases.includes("loaded") ? "loaded" : proof.mode;
  return { kind: proof.isDoubted ? "doubted" : kind, text };
}

/** Styles the part of a line's comments that lies in the span. */
function withSpan(line: string, [, from, to]: Span): string {
  const lengthOf = (html: string): number =>
    html.replace(TAG, "").trimEnd().match(CHARACTER)?.length ?? 0;
  return line.replace(COMMENT, (_comment, text: string, offset: number) => {
    const untilEnd = lengthOf(line.slice(offset));
    const characters = text.match(CHARACTER) ?? [];
    const [start, end] = [Math.max(0, untilEnd - from), Math.max(0, untilEnd - to)];
    const parts = [
      ["comment", characters.slice(0, start)],
      ["result", characters.slice(start, end)],
      ["comment", characters.slice(end)],
    ] as const;
    return parts
      .map(([name, part]) =>
        part.length > 0 ? `<span class="${name}">${part.join("")}</span>` : "",
      )
      .join("");
  });
}

/** A result that held is the point of its line, so it must not fade like other comments. */
function withResults(html: string, { resultLines, resultSpans, remarks = [] }: Proof): string {
  if (resultLines.length + remarks.length === 0) return html;
  const start = html.lastIndexOf('<pre tabindex="0">');
  const lines = html.slice(start).split("\n");
  const spans = resultSpans ?? resultLines.map((line): Span => [line, Number.POSITIVE_INFINITY, 0]);
  for (const span of spans) {
    const line = lines[span[0] - 1];
    if (line !== undefined) lines[span[0] - 1] = withSpan(line, span);
  }
  for (const { line, text, isError } of remarks)
    if (line <= lines.length)
      lines[line - 1] +=
        `<span class="${isError ? "remark" : "result"}">${escapeHtml(text)}</span>`;
  return html.slice(0, start) + lines.join("\n");
}

export function fillProofSlots(
  html: string,
  proofs: Proofs,
  words: Words,
  buttons: Readonly<Record<number, string>> = {},
  annotation?: Annotation,
): string {
  // Each slot comes straight after its block's lines.
  const parts = html.split(/\0(\d+)\0/);
  let filled = "";
  for (let at = 0; at < parts.length; at += 2) {
    const [before = "", proof] = [parts[at], proofs[Number(parts[at + 1])]];
    const mark = proof && markOf(proof, words);
    const lines = proof ? withResults(before, proof) : before;
    const isBlock = at + 1 < parts.length;
    filled += annotation && isBlock ? annotation.addTo(lines, Number(parts[at + 1])) : lines;
    filled += buttons[Number(parts[at + 1])] ?? "";
    filled += mark ? `<p class="proof ${mark.kind}">${escapeHtml(mark.text)}</p>` : "";
  }
  return filled;
}
