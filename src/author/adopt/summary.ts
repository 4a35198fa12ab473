// The text that `adopt` prints.
import { structuredPatch } from "diff";
import { count } from "../../base/text/wording.ts";
import { OBSTACLES, type Obstacle } from "./obstacles.ts";
import { type BlockOutcome, isProven, LEVELS, type Level } from "./outcome.ts";
import type { Proposal } from "./packages.ts";

const NAMES_SHOWN = 4;
const DETAIL_LENGTH = 160;

/** As in `OBSTACLES`. */
const CLAIMS: Readonly<Record<Level, string>> = {
  results: "have|has results that were checked",
  ran: "run|runs without error",
  compiled: "compile|compiles",
  types: "have|has types that were checked",
  loaded: "load|loads without being called",
  parsed: "only parse|only parses",
  none: "are|is not checked",
};

function inflected(phrase: string, amount: number): string {
  const [many = "", one = ""] = phrase.split("|");
  const rest = one.split(" ").slice(many.split(" ").length);
  return amount === 1 ? one : [many, ...rest].join(" ");
}

function counted(amount: number, phrase: string): string {
  return `${count(amount, "block")} ${inflected(phrase, amount)}`;
}

/** A unified diff, with the line below each change, which shows the block that is meant. */
export function diffOf(file: string, before: string, after: string): string {
  const { hunks } = structuredPatch(file, file, before, after, "", "", { context: 1 });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  return [`--- a/${file}`, `+++ b/${file}`, ...lines].join("\n");
}

export function describeBlock(block: BlockOutcome): string {
  const { at, language, level, obstacle, isMistaken } = block;
  const particular = (obstacle?.name ?? obstacle?.detail)?.split("\n")[0]?.slice(0, DETAIL_LENGTH);
  const named = particular ? ` (${particular})` : "";
  const why = obstacle && !isProven(block) && `${inflected(OBSTACLES[obstacle.kind], 1)}${named}`;
  const reason = isMistaken ? "has a likely error" : why;
  const state = `${inflected(CLAIMS[level], 1)}${reason ? `, since it ${reason}` : ""}`;
  return `${isProven(block) ? "✓" : " "} ${language} at line ${at.line} of ${at.file}: ${state}`;
}

function commonest(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const ordered = [...counts].sort(([, a], [, b]) => b - a).map(([name]) => name.slice(0, 60));
  const rest = ordered.splice(NAMES_SHOWN).length;
  return ordered.length > 0 ? ` (${ordered.join(", ")}${rest > 0 ? ` and ${rest} more` : ""})` : "";
}

export function describeObstacles(blocks: readonly BlockOutcome[]): string[] {
  const groups = new Map<Obstacle["kind"], Obstacle[]>();
  for (const { obstacle } of blocks.filter((block) => !isProven(block) && !block.isData)) {
    if (!obstacle) continue;
    if (!groups.has(obstacle.kind)) groups.set(obstacle.kind, []);
    groups.get(obstacle.kind)?.push(obstacle);
  }
  return [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(
      ([kind, all]) =>
        counted(all.length, OBSTACLES[kind]) + commonest(all.flatMap(({ name }) => name ?? [])),
    );
}

export function describeLevels(blocks: readonly BlockOutcome[]): string[] {
  return LEVELS.flatMap((level) => {
    const amount = blocks.filter((block) => block.level === level).length;
    return amount > 0 ? counted(amount, CLAIMS[level]) : [];
  });
}

export function describeLanguages(blocks: readonly BlockOutcome[]): string {
  const languages = [...new Set(blocks.map(({ language }) => language))].sort();
  const shares = languages.map((language) => {
    const own = blocks.filter((block) => block.language === language);
    return `${language} ${own.filter(isProven).length} of ${own.length}`;
  });
  return shares.join(", ");
}

export function describeProposal(proposal: Proposal): string {
  const quoted = (name: string): string => (name.startsWith("@") ? `"${name}"` : name);
  const lists = Object.entries(proposal).map(
    ([key, names]) => `${key}: [${names.map(quoted).join(", ")}]`,
  );
  return `packages: { ${lists.join(", ")} }`;
}
