// Adopts one post: tries it in the surroundings that it may be written for, and keeps the best.

import { canonicalLanguage } from "../../base/languages/names.ts";
import { type Diagnostic, isError } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import { findPeer } from "../../base/system/peers.ts";
import { PAGE_LANGUAGES } from "../../snippets/plan/plan.ts";
import { findMaterial, type Material, modesIn } from "./candidates.ts";
import { isClean } from "./diagnosis.ts";
import type { Keys } from "./edit.ts";
import { climb, type Ladder, obstacleOf } from "./ladder.ts";
import { type Proposal, proposePackages } from "./packages.ts";
import type { Attempt } from "./plan.ts";
import { giveUp, isMistaken } from "./search.ts";
import { databaseNamed, hasPlainSql, servicesMeant, withSurroundings } from "./surroundings.ts";
import { looksTheSame, type Version } from "./version.ts";

export interface AdoptOptions {
  /** Otherwise blocks are only parsed. */
  readonly mayRun: boolean;
  /** Blocks with `test:syntax` are tried too. */
  readonly retries: boolean;
}

export interface Adoption extends Ladder {
  readonly original: Version;
  readonly packages: Proposal;
  /** What a build would say against the new options. The post then stays as it is. */
  readonly objections: readonly Diagnostic[];
}

interface Tried extends Ladder {
  readonly material: Material;
}

function runCount(
  { attempts, verdicts }: Ladder,
  isCounted: (attempt: Attempt) => boolean,
): number {
  return attempts.filter(
    (each) => each.mode === "run" && isCounted(each) && isClean(verdicts.get(each.candidate.index)),
  ).length;
}

function isSql({ candidate }: Attempt): boolean {
  return candidate.block.options.language === "sql";
}

function isScript({ candidate }: Attempt): boolean {
  return !/^(?:x?html?5?|css)$/.test(candidate.block.options.language);
}

function objectionsTo(version: Version, original: Version): Diagnostic[] {
  const changed = original.blocks.find(
    (block, index) => !looksTheSame(block, version.blocks[index]),
  );
  if (!changed) return version.diagnostics.filter(isError);
  const message = "This block would look different";
  return [{ ...changed.at, severity: "error", message, remedy: "Add the options by hand." }];
}

function withoutChanges(tried: Tried, original: Version): Tried {
  for (const attempt of tried.attempts)
    if (attempt.candidate.fixed) attempt.hasOutput = false;
    else if (attempt.mode) giveUp(attempt, attempt.diagnosis ?? "waits");
  return { ...tried, version: original };
}

export async function adoptPost(
  original: Version,
  project: Project,
  { mayRun, retries }: AdoptOptions,
): Promise<Adoption> {
  const fixed = modesIn(original, retries && !original.entry.test);
  async function tryIn(post: Version): Promise<Tried> {
    const material = await findMaterial(post, original, fixed, project);
    return { ...(await climb(post, material, project, mayRun)), material };
  }

  /** A block that is tested already goes on running where it does, unless a retry finds that the post needs a page. */
  async function withKeys(post: Version, keys: Keys): Promise<Version | undefined> {
    const moved = keys.browser ? PAGE_LANGUAGES : ["sql"];
    const isPinned =
      !(retries && keys.browser) &&
      original.blocks.some(
        ({ options }, index) =>
          fixed.has(index) && moved.includes(canonicalLanguage(options.language)),
      );
    return isPinned || original.entry.test ? undefined : withSurroundings(post, keys, project);
  }

  const services = servicesMeant(original);
  let post = (services.length > 0 && (await withKeys(original, { services }))) || original;
  let best = await tryIn(post);

  // SQL that names no database, and that SQLite cannot run, is most often PostgreSQL's.
  const isUnnamed = post === original && hasPlainSql(post) && !databaseNamed(post);
  const mayBeDialect =
    mayRun && isUnnamed && best.attempts.some((each) => isSql(each) && each.mode !== "run");
  const onPostgres = mayBeDialect && (await withKeys(post, { services: ["postgres"] }));
  if (onPostgres) {
    const other = await tryIn(onPostgres);
    if (runCount(other, isSql) > runCount(best, isSql)) [post, best] = [onPostgres, other];
  }

  const needingPage = best.attempts.filter((each) => obstacleOf(each)?.kind === "page");
  const canBrowse = needingPage.length > 0 && findPeer("playwright-core", project.root);
  for (const attempt of canBrowse ? [] : needingPage)
    attempt.diagnosis = { obstacle: { kind: "missing", name: "playwright-core" } };
  const inBrowser = canBrowse && (await withKeys(post, { browser: true }));
  if (inBrowser) {
    const other = await tryIn(inBrowser);
    // In a page, a wrong block would need test:skip, which would put its mistake out of sight.
    const isListed = ({ candidate: { index } }: Attempt): boolean =>
      best.attempts.some((each) => each.candidate.index === index && isMistaken(each));
    const mistaken = other.attempts.filter(isMistaken);
    const isBetter = runCount(other, isScript) > runCount(best, isScript);
    if (isBetter || !mistaken.every(isListed))
      best = mistaken.length > 0 ? withoutChanges(other, original) : other;
  }

  const objections = objectionsTo(best.version, original);
  const addsNothing = best.attempts.every(
    ({ mode, hasOutput, candidate }) => mode === candidate.fixed && !hasOutput,
  );
  // Without its server no block of the post runs, so it is better tried again once that is installed.
  const lacksServer = best.attempts.some(
    (each) => each.candidate.database && obstacleOf(each)?.kind === "missing",
  );
  if (objections.length > 0 || addsNothing || lacksServer) best = withoutChanges(best, original);
  const packages = mayRun ? await proposePackages(best.attempts, best.material, post, project) : {};
  return { ...best, original, objections, packages };
}
