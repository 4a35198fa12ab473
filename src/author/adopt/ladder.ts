// Finds the most that each block can claim: that it runs, or else that its types check, or else that it parses.

import { canonicalLanguage } from "../../base/languages/names.ts";
import { isTypeScript } from "../../base/languages/syntax/javascript.ts";
import type { Project } from "../../base/model/project.ts";
import type { Verdicts } from "../../snippets/test-post.ts";
import type { Material } from "./candidates.ts";
import { faultsOf, isClean } from "./diagnosis.ts";
import type { Obstacle } from "./obstacles.ts";
import { looksLikeOutput } from "./outputs.ts";
import type { Attempt } from "./plan.ts";
import { giveUp, isMistaken, Search } from "./search.ts";
import { shownError } from "./shown-error.ts";
import { definedIn, drawsOn, setAtTopIn, wordsIn } from "./signs.ts";
import { prove } from "./trial.ts";
import type { Version } from "./version.ts";

export interface Ladder {
  /** The post with its new options. */
  readonly version: Version;
  readonly attempts: readonly Attempt[];
  readonly verdicts: Verdicts;
}

/** A block that could not run for one of these reasons may still have sound types. */
const LEAVES_TYPES: readonly Obstacle["kind"][] = [
  "network",
  "machine",
  "input",
  "page",
  "element",
  "server",
  "time",
];

export function obstacleOf({ diagnosis }: Attempt): Obstacle | undefined {
  return diagnosis && "obstacle" in diagnosis ? diagnosis.obstacle : undefined;
}

function isOurs({ candidate }: Attempt): boolean {
  return candidate.fixed === undefined;
}

/** Such a block is left as it is, so that the next `adopt` tries it again. */
function isLeftAlone(attempt: Attempt): boolean {
  return isMistaken(attempt) || ["waits", "uneditable"].includes(obstacleOf(attempt)?.kind ?? "");
}

function isBelowMistake({ candidate }: Attempt, attempts: readonly Attempt[]): boolean {
  return attempts.some(
    (each) =>
      isMistaken(each) &&
      each.candidate.index < candidate.index &&
      drawsOn(candidate.code, each.candidate.code),
  );
}

/** Its results would hold for an older value than the one that a reader has by then. */
function readsStale(attempt: Attempt, attempts: readonly Attempt[]): boolean {
  const { index, runner, code, database } = attempt.candidate;
  const above = attempts.filter(
    ({ candidate }) => candidate.index < index && candidate.runner === runner,
  );
  const own = definedIn(code);
  const isStale = (name: string): boolean => {
    const setters = above.filter(({ candidate }) => setAtTopIn(candidate.code).has(name));
    return setters.some(({ mode }) => mode === "run") && setters.at(-1)?.mode !== "run";
  };
  return !database && [...new Set(wordsIn(code))].some((name) => !own.has(name) && isStale(name));
}

async function tryToRun(search: Search): Promise<void> {
  const { attempts } = search;
  for (const attempt of attempts) {
    const { fixed, hazard, runner } = attempt.candidate;
    const canRun = fixed ? fixed === "run" : runner.modes.includes("run");
    if (!canRun || attempt.diagnosis) continue;
    if (hazard && !fixed) giveUp(attempt, { obstacle: hazard });
    else search.start(attempt);
  }
  if (attempts.some(({ mode }) => mode === "run")) await search.settle();

  for (const attempt of attempts) {
    const lacksIt = ["name", "table"].includes(obstacleOf(attempt)?.kind ?? "");
    if (attempt.diagnosis && isMistaken(attempt)) giveUp(attempt, attempt.diagnosis);
    else if (lacksIt && isOurs(attempt) && isBelowMistake(attempt, attempts))
      giveUp(attempt, "waits");
    const { known } = search.verdicts.get(attempt.candidate.index) ?? {};
    const claims = attempt.mode === "run" && isOurs(attempt) && known?.hasCheckedResults;
    if (claims && readsStale(attempt, attempts))
      giveUp(attempt, isBelowMistake(attempt, attempts) ? "waits" : "stale");
  }
}

/** To check the types of code that declares none would prove too little for a tick. */
function hasTypes({ candidate: { runner, block, code } }: Attempt): boolean {
  const language = canonicalLanguage(block.options.language);
  if (!runner.typedLanguages?.includes(language) || code !== block.code.text) return false;
  if (language !== "python")
    return isTypeScript(language) || /@(?:param|returns?|type) \{/.test(code);
  const functionCount = code.match(/^\s*(?:async )?def /gm)?.length ?? 0;
  return functionCount > 0 && functionCount <= (code.match(/\) *->/g)?.length ?? 0);
}

function mayCheckTypes(attempt: Attempt, { attempts, verdicts }: Search): boolean {
  const { index, code, block } = attempt.candidate;
  if (!isOurs(attempt) || isLeftAlone(attempt) || !hasTypes(attempt)) return false;
  if (attempt.mode === "run") {
    const { calledCount, hasCheckedResults } = verdicts.get(index)?.known ?? {};
    const isUsed = attempts.some(
      (later) =>
        later.candidate.index > index &&
        (later.mode === "run" || isMistaken(later)) &&
        drawsOn(later.candidate.code, code),
    );
    return calledCount === 0 && !hasCheckedResults && !attempt.throws && !isUsed;
  }
  const kind = obstacleOf(attempt)?.kind;
  // TypeScript can declare a name that no code defines.
  const mayBeDeclared = kind === "name" && isTypeScript(block.options.language);
  return mayBeDeclared || (kind !== undefined && LEAVES_TYPES.includes(kind));
}

async function tryTypes(search: Search): Promise<void> {
  const hopeful = search.attempts.filter((attempt) => mayCheckTypes(attempt, search));
  const before = new Map(
    hopeful.map((attempt) => [attempt, { mode: attempt.mode, throws: undefined }]),
  );
  for (const attempt of hopeful) attempt.mode = "types";
  // One may have passed only by the names of another that did not.
  for (let hasFailures = true; hasFailures && hopeful.some(({ mode }) => mode === "types"); ) {
    const verdicts = await search.survey(({ mode }) => mode === "run");
    const failed = hopeful.filter(
      ({ mode, candidate }) => mode === "types" && !isClean(verdicts.get(candidate.index)),
    );
    hasFailures = failed.length > 0;
    for (const attempt of failed) {
      const { index } = attempt.candidate;
      const verdict = verdicts.get(index);
      const [fault] = verdict && !attempt.throws ? faultsOf(verdict) : [];
      const throws = fault && shownError(fault, search.post, index);
      Object.assign(attempt, throws ? { throws } : before.get(attempt));
    }
  }
}

async function tryToParse(search: Search, rest: readonly Attempt[]): Promise<void> {
  // With an option, the output of a block that is left alone could not be compared next time.
  const isOutput = ({ candidate: { index, block } }: Attempt): boolean =>
    search.attempts.some(
      (above) =>
        above.candidate.index === index - 1 &&
        (above.hasOutput || (isLeftAlone(above) && looksLikeOutput(block))),
    );
  const hopeful = rest.filter(
    (attempt) =>
      !attempt.mode &&
      !isLeftAlone(attempt) &&
      !isOutput(attempt) &&
      attempt.candidate.runner.modes.includes("syntax"),
  );
  if (hopeful.length === 0) return;
  for (const attempt of hopeful) attempt.mode = "syntax";
  const verdicts = await search.survey(({ mode }) => mode === "syntax");
  for (const attempt of hopeful) {
    const verdict = verdicts.get(attempt.candidate.index);
    if (isClean(verdict)) continue;
    const name = verdict?.missing;
    const detail = verdict?.findings[0]?.message;
    giveUp(attempt, { obstacle: { kind: name ? "missing" : "syntax", name, detail } });
  }
}

/** Takes back the claim that is likeliest to have made a block fail. `false` if there is none. */
function retreat(failed: Attempt, attempts: readonly Attempt[]): boolean {
  if (isOurs(failed) || failed.hasOutput) {
    // It may have passed only while a block with a wrong result still ran above it.
    const why = isBelowMistake(failed, attempts) ? "waits" : "varies";
    giveUp(failed, failed.mode === "syntax" ? "syntax" : why);
    return true;
  }
  const added = attempts.filter(
    (each) => isOurs(each) && (each.mode === "run" || each.mode === "types"),
  );
  const culprit =
    added.findLast(({ candidate }) => candidate.index < failed.candidate.index) ?? added[0];
  if (culprit) giveUp(culprit, "spoils");
  return culprit !== undefined;
}

/** Tests the post as a build will. Stated results have to hold twice more. */
async function confirm(
  search: Search,
  sound: ReadonlySet<number>,
  project: Project,
): Promise<Ladder> {
  const { attempts } = search;
  for (let passCount = 0; ; ) {
    const version = await search.version();
    const verdicts = await prove(version.file, version.snippets, project);
    const failed = attempts.find((attempt) => {
      const { index } = attempt.candidate;
      const counts = isOurs(attempt) ? attempt.mode !== undefined : sound.has(index);
      return counts && !isClean(verdicts.get(index));
    });
    const hasResults = [...verdicts.values()].some(({ known }) => known?.hasCheckedResults);
    if (!failed && (++passCount === 2 || !hasResults)) return { version, attempts, verdicts };
    if (!failed) continue;
    const wasParsed = failed.mode === "syntax";
    if (!retreat(failed, attempts)) return { version, attempts, verdicts };
    passCount = 0;
    if (!wasParsed) await tryToParse(search, attempts.filter(isOurs));
  }
}

/** What the post tests already, with nothing added. A failure there stops the post's build too. */
async function tryFixed(search: Search): Promise<Set<number>> {
  const fixed = search.attempts.filter((attempt) => !isOurs(attempt));
  if (fixed.some(({ mode }) => mode === "run" || mode === "types")) await search.settle();
  const indexes = fixed
    .filter(({ diagnosis }) => !diagnosis)
    .map(({ candidate }) => candidate.index);
  return new Set(indexes);
}

export async function climb(
  post: Version,
  material: Material,
  project: Project,
  mayRun: boolean,
): Promise<Ladder> {
  const search = new Search(post, material, project);
  const { attempts } = search;
  if (!mayRun) {
    for (const attempt of attempts.filter(isOurs)) {
      const { hazard } = attempt.candidate;
      giveUp(attempt, hazard?.kind === "uneditable" ? "uneditable" : "sandbox");
    }
    await tryToParse(search, attempts);
    const verdicts = await search.survey(({ mode }) => mode === "syntax");
    return { version: await search.version(), attempts, verdicts };
  }
  const sound = await tryFixed(search);
  const failing = post.snippets[0]?.exact ? ["failed", "doubted"] : ["failed"];
  const isBroken = [...search.verdicts.values()].some(({ status }) => failing.includes(status));
  if (isBroken) {
    for (const attempt of attempts.filter(isOurs)) giveUp(attempt, "waits");
    return { version: post, attempts, verdicts: search.verdicts };
  }
  await tryToRun(search);
  await tryTypes(search);
  await tryToParse(search, attempts);
  return confirm(search, sound, project);
}
