// The blocks of a post that could be checked, and what can be told of each before it runs.
import { databaseOf, isPastedResult } from "../../base/languages/database/fences.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Project } from "../../base/model/project.ts";
import type { Runner } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { isOutput, PAGE_LANGUAGES, runnerOf } from "../../snippets/plan/plan.ts";
import { codeOf } from "../../snippets/runners/common/transcript.ts";
import { canEdit, withFenceOptions } from "./edit.ts";
import { fileNameOf } from "./files.ts";
import { hazardIn, programsNeeded } from "./hazards.ts";
import type { Obstacle } from "./obstacles.ts";
import { definedIn, drawsOn, leavesOut, mayVary, withoutCommentLines } from "./signs.ts";
import { looksTheSame, readVersion, type Version } from "./version.ts";

export type Mode = "run" | "types" | "syntax";

export interface Candidate {
  readonly index: number;
  readonly block: CodeBlock;
  readonly runner: Runner;
  readonly database?: Snippet["database"];
  /** Of a transcript, only the commands. */
  readonly code: string;
  /** How the post tests it already. That stays as it is. */
  readonly fixed?: Mode;
  /** Why it is not to be run. */
  readonly hazard?: Obstacle;
  readonly needs?: string;
  /** It, or a block that it draws on, may do something else on another run. */
  readonly mayVary: boolean;
}

/** A block that could be saved. */
export interface ShownFile {
  readonly index: number;
  readonly name: string;
  readonly code: string;
}

export interface Material {
  readonly candidates: readonly Candidate[];
  readonly files: readonly ShownFile[];
}

/** By a block's index, how the post tests it. */
export function modesIn({ snippets }: Version, retries: boolean): Map<number, Mode> {
  return new Map(
    snippets.flatMap(({ index, mode, isTypesOnly }): [number, Mode][] => {
      if (mode === "none" || (mode === "syntax" && retries)) return [];
      return [[index, isTypesOnly ? "types" : mode]];
    }),
  );
}

function runnerFor(
  { options: { language }, code }: CodeBlock,
  { entry }: Version,
  { runners }: Project,
): Partial<Pick<Candidate, "runner" | "database">> {
  const name = canonicalLanguage(language);
  const database = databaseOf(language, code.text, entry.services);
  const inBrowser = entry.browser && PAGE_LANGUAGES.includes(name);
  return { database, runner: runnerOf(runners, { language, database, inBrowser, mode: "run" }) };
}

/** `post` has the front matter that is being tried, and `original` is the post as it is. */
export async function findMaterial(
  post: Version,
  original: Version,
  fixedModes: ReadonlyMap<number, Mode>,
  project: Project,
): Promise<Material> {
  const asked = new Map(post.blocks.map((_, index) => [index, { test: "run" }]));
  const probe = await readVersion(post.file, withFenceOptions(post, asked), project);
  const candidates: Candidate[] = [];
  const files: ShownFile[] = [];
  /** What a shell block may call. */
  const own: string[] = [];

  for (const [index, block] of post.blocks.entries()) {
    const { language, test, patch, file } = block.options;
    const fixed = fixedModes.get(index);
    const isResult = isOutput(block) || isPastedResult(language, block.code.text);
    if (!fixed && (test === "skip" || patch || block.figure || isResult)) continue;
    const { runner, database } = runnerFor(block, post, project);
    const code = codeOf({ language, code: block.code, database });
    const isEditable =
      canEdit(block, post) &&
      looksTheSame(original.blocks[index] as CodeBlock, probe.blocks[index]);
    const hazard = runner && (await hazardIn(code, runner.name, own));
    const name = file ?? fileNameOf(post, index);
    const isHarmless = !hazard || hazard.kind === "input";
    if (name && isHarmless && runner) own.push(name);
    if (name && isHarmless && isEditable && !file && !leavesOut(code))
      files.push({ index, name, code });
    const isEmpty = withoutCommentLines(block.code.text).trim() === "";
    // Under "test: true", a block that does not run has been left out on purpose.
    if (!runner || (!fixed && (isEmpty || original.entry.test))) continue;

    const isShell = runner.name === "shell";
    if (isShell && !hazard) own.push(...definedIn(code.replace(/^(\w+) *\(\)/gm, "function $1")));
    const variesWith = (other: Candidate): boolean =>
      other.mayVary &&
      (drawsOn(code, other.code) ||
        files.some((each) => each.index === other.index && code.includes(each.name)));
    const isAllowed = fixed === undefined && !block.options.needs && isShell;
    candidates.push({
      index,
      block,
      runner,
      database,
      code,
      fixed,
      hazard: isEditable ? hazard : { kind: "uneditable" },
      needs: (isAllowed && (await programsNeeded(code)).join(",")) || undefined,
      mayVary: mayVary(code) || candidates.some(variesWith),
    });
  }
  return { candidates, files };
}
