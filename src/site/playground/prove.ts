// Finds out which blocks of a post give their stated results in the browser too.

import os from "node:os";
import path from "node:path";
import pLimit from "p-limit";
import { diagnosticsOf } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Runner } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { installLine } from "../../base/system/peers.ts";
import { readSealedJson, writeSealedJson } from "../../base/system/sealed.ts";
import { hash } from "../../base/text/hash.ts";
import { runnerOf } from "../../snippets/plan/plan.ts";
import { inputsKey, recordFile } from "../../snippets/run/cache.ts";
import type { TestedPost } from "../../snippets/test-posts.ts";
import { objectionTo } from "./objections.ts";
import type { Playground } from "./outputs.ts";
import { type Program, RUNTIMES, type RuntimeName } from "./protocol.ts";
import { findRuntime, PACKAGES, type Runtime } from "./runtimes.ts";
import { tryInRuntime } from "./trial.ts";

interface Candidate {
  readonly name: RuntimeName;
  readonly runner: Runner;
  readonly blocks: Snippet[];
}

/** What is cached. It goes by positions among the snippets, since prose moves blocks. */
interface Finding {
  readonly programs: readonly {
    readonly runtime: RuntimeName;
    /** With the language that each has to be run as. */
    readonly blocks: readonly (readonly [position: number, language: string])[];
    readonly runnable: readonly number[];
  }[];
  readonly reasons: Readonly<Record<number, string>>;
}

const inTurn = pLimit(os.availableParallelism());

function sessionsOf(snippets: readonly Snippet[], { runners }: Project): Candidate[] {
  const sessions = new Map<string, Candidate>();
  for (const snippet of snippets.filter(
    ({ mode, isTypesOnly }) => mode === "run" && !isTypesOnly,
  )) {
    const runner = runnerOf(runners, snippet);
    const name = RUNTIMES.find((each) => each === runner?.name);
    // A blog may have a runner of its own by the name of a database.
    if (!runner || !name || (name === "postgres" && !snippet.database)) continue;
    const key = `${name} ${snippet.session}`;
    const session = sessions.get(key) ?? { name, runner, blocks: [] };
    sessions.set(key, session);
    session.blocks.push(snippet);
  }
  return [...sessions.values()];
}

/** Adds the saved files that the blocks name, and those that these name. */
function withFiles(blocks: readonly Snippet[], all: readonly Snippet[]): Snippet[] {
  const found = new Map(blocks.map((block) => [block.index, block]));
  const end = blocks.at(-1)?.index ?? 0;
  for (const { code } of found.values()) {
    for (const other of all) {
      const isNamed = other.file !== undefined && code.text.includes(path.parse(other.file).name);
      if (isNamed && other.index < end && !found.has(other.index))
        found.set(other.index, { ...other, mode: "none" });
    }
  }
  return [...found.values()].sort((a, b) => a.index - b.index);
}

/** Leaves out what crashes and tries again, until all that is left gets through one clean run. */
async function proveSession(
  { name, runner, blocks: all }: Candidate,
  runtime: Runtime,
  { snippets, verdicts }: TestedPost,
  project: Project,
  reasons: Map<number, string>,
): Promise<Program | undefined> {
  let blocks: readonly Snippet[] = all;
  const attempt = (some: readonly Snippet[]): ReturnType<typeof tryInRuntime> =>
    tryInRuntime(name, runtime, withFiles(some, snippets), project);
  const faultsIn = ({ endings }: Awaited<ReturnType<typeof attempt>>): number =>
    endings.filter(({ difference }) => difference).length;
  let mayReread = true;
  for (;;) {
    blocks = blocks.filter(({ index }) => !reasons.has(index));
    if (blocks.length === 0) return undefined;
    let trial = await attempt(blocks);
    const { difference: first, errors = [] } = trial.endings.find((each) => each.difference) ?? {};
    const reread: readonly Snippet[] | undefined =
      mayReread && first ? runner.secondReading?.(blocks, first, errors[0]?.type) : undefined;
    const second = reread && (await attempt(reread));
    if (second && !second.stop && faultsIn(second) < faultsIn(trial))
      [blocks, trial] = [reread, second];
    mayReread &&= !reread;
    const { endings, stop } = trial;
    const crashed = endings.filter(({ hasCrashed }) => hasCrashed);
    for (const { index, difference = "" } of crashed)
      reasons.set(index, difference.split("\n")[0] ?? "");
    for (const { index } of blocks)
      if (stop && index === (stop.index ?? index)) reasons.set(index, stop.reason);
    if (stop || crashed.length > 0) continue;

    const gap = all.find(({ index }) => reasons.has(index))?.index ?? Number.POSITIVE_INFINITY;
    for (const ending of endings) {
      const before = all.filter(({ index }) => index <= ending.index);
      const objection = objectionTo(before.at(-1) as Snippet, ending, {
        verdict: verdicts.get(ending.index),
        before,
        followsGap: ending.index > gap,
      });
      if (objection) reasons.set(ending.index, objection);
    }
    const runnable = blocks.flatMap(({ index }) => (reasons.has(index) ? [] : index));
    return runnable.length > 0
      ? { runtime: name, blocks: withFiles(blocks, snippets), runnable }
      : undefined;
  }
}

async function prove(post: TestedPost, project: Project): Promise<Finding> {
  const { snippets, verdicts } = post;
  const reasons = new Map<number, string>();
  const programs: Program[] = [];
  for (const session of sessionsOf(snippets, project)) {
    const runtime = findRuntime(session.name, project.root);
    const peer = PACKAGES[session.name];
    for (const { index } of session.blocks) {
      const { known } = verdicts.get(index) ?? {};
      if (peer && !runtime)
        reasons.set(index, `Its runtime is not installed: ${installLine(peer)}`);
      else if (!known) reasons.set(index, "It has not passed its test");
    }
    const program =
      runtime && (await inTurn(() => proveSession(session, runtime, post, project, reasons)));
    if (program) programs.push(program);
  }
  const positionOf = (index: number): number => snippets.findIndex((each) => each.index === index);
  return {
    programs: programs.map(({ runtime, blocks, runnable }) => ({
      runtime,
      blocks: blocks.map(({ index, language, mode }) => [
        positionOf(index),
        mode === "run" ? language : "",
      ]),
      runnable: runnable.map(positionOf),
    })),
    reasons: Object.fromEntries([...reasons].map(([index, reason]) => [positionOf(index), reason])),
  };
}

/** A demo needs no trial, since its test ran in a browser. */
function pagesOf({ snippets, verdicts }: TestedPost): Snippet[][] {
  const demos = snippets.filter(({ index }) => verdicts.get(index)?.known?.demo);
  const lastBySession = new Map(demos.map(({ session, index }) => [session, index]));
  return [...lastBySession].map(([session, last]) =>
    snippets.flatMap((snippet): Snippet[] => {
      if (snippet.index > last) return [];
      if (snippet.inBrowser && !snippet.isTypesOnly && snippet.session === session)
        return [snippet];
      return snippet.file === undefined ? [] : [{ ...snippet, mode: "none" }];
    }),
  );
}

function placed({ programs, reasons }: Finding, post: TestedPost): Playground {
  const { snippets } = post;
  const at = (position: number): Snippet => snippets[position] as Snippet;
  return {
    pages: pagesOf(post),
    programs: programs.map(({ runtime, blocks, runnable }) => ({
      runtime,
      blocks: blocks.map(([position, language]) =>
        language ? { ...at(position), language } : { ...at(position), mode: "none" },
      ),
      runnable: runnable.map((position) => at(position).index),
    })),
    refusals: Object.entries(reasons).map(([position, reason]) => ({
      snippet: at(Number(position)),
      reason,
    })),
  };
}

export async function provePlayground(
  post: TestedPost,
  project: Project,
  usesCache: boolean,
): Promise<Playground> {
  const { file, snippets, verdicts } = post;
  const runtimes = sessionsOf(snippets, project).map(
    ({ name }) => findRuntime(name, project.root)?.version,
  );
  const passes = snippets.map(({ index }) => {
    const { known, printed } = verdicts.get(index) ?? {};
    return [known?.isDoubted, printed];
  });
  const key = hash(inputsKey(snippets, project), JSON.stringify([runtimes, passes]));
  const record = recordFile(project.root, file, "playground");
  const known = usesCache ? readSealedJson<Finding>(record, key) : undefined;
  if (known || runtimes.length === 0) return placed(known ?? { programs: [], reasons: {} }, post);
  try {
    const finding = await prove(post, project);
    if (usesCache) writeSealedJson(record, key, finding);
    return placed(finding, post);
  } catch (thrown) {
    // Only a frozen post gets this far without its sandbox, and it must still be published.
    const [{ message: reason = "" } = {}] = diagnosticsOf(thrown);
    const blocks = sessionsOf(snippets, project).flatMap((session) => session.blocks);
    return {
      programs: [],
      pages: pagesOf(post),
      refusals: blocks.map((snippet) => ({ snippet, reason })),
    };
  }
}
