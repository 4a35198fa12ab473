// What has become of each block of an adopted post.
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Diagnostic, Location } from "../../base/model/diagnostic.ts";
import type { Proof } from "../../base/model/proof.ts";
import { describeFinding } from "../../snippets/describe.ts";
import { leadingValue } from "../../snippets/results/literals.ts";
import { proofsOf } from "../../snippets/test-posts.ts";
import type { Adoption } from "./adopt-post.ts";
import { obstacleOf } from "./ladder.ts";
import type { Obstacle } from "./obstacles.ts";
import type { Attempt } from "./plan.ts";
import { isMistaken } from "./search.ts";
import type { Version } from "./version.ts";

/** From the most that is known to the least. Those down to `types` have a tick. */
export const LEVELS = ["results", "ran", "compiled", "types", "loaded", "parsed", "none"] as const;

export type Level = (typeof LEVELS)[number];

export interface BlockOutcome {
  readonly at: Location;
  readonly language: string;
  /** Its language can only be parsed, as JSON can. */
  readonly isData: boolean;
  readonly level: Level;
  readonly obstacle?: Obstacle;
  readonly isMistaken: boolean;
}

export function isProven({ level }: BlockOutcome): boolean {
  return LEVELS.indexOf(level) <= LEVELS.indexOf("types");
}

function levelOf(proof: Proof | undefined): Level {
  if (!proof || proof.isDoubted) return "none";
  const { mode, hasCheckedResults, throws, functionCount, calledCount } = proof;
  if (mode !== "run") return mode === "types" ? "types" : "parsed";
  if (hasCheckedResults || throws !== undefined) return "results";
  if (functionCount && !calledCount) return calledCount === 0 ? "loaded" : "compiled";
  return "ran";
}

/** `shown` is the post as it is on the disk, whose lines are the ones to name. */
export function outcomesOf(
  { version, verdicts, attempts }: Adoption,
  shown: Version,
): BlockOutcome[] {
  const proofs = proofsOf({ ...version, verdicts });
  const outputs = attempts.flatMap(({ hasOutput, candidate }) =>
    hasOutput ? candidate.index + 1 : [],
  );
  return attempts.flatMap((attempt) => {
    const { index, block, runner, fixed } = attempt.candidate;
    if (outputs.includes(index)) return [];
    const level = isMistaken(attempt) ? "none" : levelOf(proofs[index]);
    const isData = !runner.modes.includes("run");
    const reason =
      (level === "loaded" && "uncalled") || (fixed === "syntax" && !isData && "parsed");
    return {
      at: shown.blocks[index]?.at ?? block.at,
      language: canonicalLanguage(attempt.candidate.database ? "sql" : block.options.language),
      isData,
      level,
      obstacle: reason ? { kind: reason } : obstacleOf(attempt),
      isMistaken: isMistaken(attempt),
    };
  });
}

function describeMistake(
  { diagnosis, candidate: { index } }: Attempt,
  { blocks }: Version,
): Diagnostic[] {
  if (!diagnosis || !("mistake" in diagnosis)) return [];
  const { findings, after } = diagnosis.mistake;
  const passages = blocks.map(({ code }, at) => ({
    index: at,
    code,
    output: blocks[at + 1]?.code,
  }));
  const caveat =
    after === undefined
      ? ""
      : ` It may also be that it needs the block at line ${blocks[after]?.at.line}, which was not run.`;
  return findings.map((finding) => {
    const remedy = finding.error
      ? "Correct the code. If the error is the point, add test:run and throws: to the fence. If the post is for another version, add test:syntax."
      : `Correct the code or the stated result.${caveat}`;
    const failure = { ...finding, weight: "failure", remedy } as const;
    return describeFinding(failure, passages[index] as (typeof passages)[number], passages, true);
  });
}

export function mistakesOf({ attempts }: Adoption, shown: Version): Diagnostic[] {
  return attempts.flatMap((attempt) => describeMistake(attempt, shown));
}

/** Comments that start with a value which the statement did not give, but go on in words. */
export function unconfirmedOf({ attempts }: Adoption, { blocks }: Version): string[] {
  return attempts.flatMap(({ mode, unconfirmed = [], candidate }) => {
    const code = blocks[candidate.index]?.code;
    if (mode !== "run" || !code) return [];
    return unconfirmed.flatMap(({ line, expected, actual }) => {
      if (actual === undefined || !leadingValue(expected)) return [];
      const [said, gave] = [expected, actual].map((text) => text.split("\n")[0]?.slice(0, 80));
      return `${code.file}:${code.line + line - 1}: it says ${said}, and the statement gave ${gave}`;
    });
  });
}
