import os from "node:os";
import type { Diagnostic } from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import type { Proof, Proofs } from "../base/model/proof.ts";
import type { Snippet } from "../base/model/snippet.ts";
import { describeVerdicts } from "./describe.ts";
import type { Tested } from "./run/cache.ts";
import { frozenVerdicts } from "./run/frozen.ts";
import { byIndex, provePost, recallPost, type TestOptions, type Verdicts } from "./test-post.ts";

export interface Testable {
  readonly file: string;
  readonly snippets: readonly Snippet[];
}

export interface TestedPost extends Testable {
  readonly verdicts: Verdicts;
}

export interface ProvenPost extends TestedPost {
  readonly run: Tested;
}

/** A post spends part of its time waiting on its interpreter, so one more than the cores keeps them busy. */
const POSTS_AT_ONCE: number = os.availableParallelism() + 1;
const TELL_EVERY_MS = 1000;

export async function testPosts(
  posts: readonly Testable[],
  project: Project,
  options: TestOptions,
  progress: (done: number, total: number, waitingFor?: string) => void,
): Promise<ProvenPost[]> {
  const results: ProvenPost[] = [];
  const queue = posts.entries();
  let done = 0;
  /** The one that has run longest is first. */
  const running = new Set<string>();
  const tell = (): void => progress(done, posts.length, [...running][0]);
  const ticker = setInterval(tell, TELL_EVERY_MS).unref();
  const work = async (): Promise<void> => {
    for (const [index, { file, snippets }] of queue) {
      running.add(file);
      const run = await provePost(file, snippets, project, options);
      results[index] = { file, snippets, run, verdicts: byIndex(snippets, run) };
      running.delete(file);
      done++;
      tell();
    }
  };
  const hasPages = posts.some(({ snippets }) => snippets.some(({ inBrowser }) => inBrowser));
  const release = hasPages
    ? (await import("./runners/browser/chromium.ts")).holdBrowser()
    : undefined;
  await Promise.all(Array.from({ length: POSTS_AT_ONCE }, work)).finally(() => {
    clearInterval(ticker);
    return release?.();
  });
  return results;
}

export function diagnose(tested: readonly TestedPost[], isStrict: boolean): Diagnostic[] {
  return tested.flatMap(({ snippets, verdicts }) => describeVerdicts(snippets, verdicts, isStrict));
}

export function proofsOf({ snippets, verdicts }: TestedPost): Proofs {
  const proofs: Record<number, Proof> = {};
  for (const { index, mode, throws, isTypesOnly, demo } of snippets) {
    const { known, files } = verdicts.get(index) ?? {};
    if (!known || mode === "none") continue;
    proofs[index] = {
      ...known,
      mode: isTypesOnly ? "types" : mode,
      throws: mode === "run" ? throws : undefined,
      alt: demo?.alt,
      files,
    };
  }
  return proofs;
}

/** What is frozen or in the cache, by file. It runs no block. */
export async function recallProofs(
  posts: readonly Testable[],
  project: Project,
): Promise<Map<string, Proofs>> {
  const proofs = new Map<string, Proofs>();
  for (const { file, snippets } of posts) {
    const frozen = frozenVerdicts(file, snippets, project.root);
    const verdicts = frozen ? byIndex(snippets, frozen) : await recallPost(file, snippets, project);
    if (verdicts) proofs.set(file, proofsOf({ file, snippets, verdicts }));
  }
  return proofs;
}
