import { loadTestProject, type TestFile } from "../author/vitest/test-file.ts";
import { isError } from "../base/model/diagnostic.ts";
import { recordKey, type Source } from "../base/model/entry.ts";
import type { Project } from "../base/model/project.ts";
import { cachePath } from "../base/system/cache-folder.ts";
import { withLock } from "../base/system/lock.ts";
import { count } from "../base/text/wording.ts";
import { peekEntry } from "../read/entries/peek.ts";
import { sourcesIn } from "../read/entries/sources.ts";
import { parseDate, today } from "../read/formats/date.ts";
import { requireSettings } from "../read/formats/settings.ts";
import {
  type FrozenProof,
  joinProofConflict,
  PROOFS_FILE,
  postOf,
  readProofs,
  writeProofs,
} from "../read/records/proofs.ts";
import { codeDigest, findProofKey, proofOf } from "../snippets/run/frozen.ts";
import { pruneResults, RESULTS_FOLDER, writeResults } from "../snippets/run/results-folder.ts";
import { diagnose, testPosts } from "../snippets/test-posts.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";
import { filesWithTests, namedFiles } from "./test-files.ts";

function readDay(written: string, timezone: string): string {
  const reading = parseDate(written, timezone);
  if ("date" in reading) return reading.date.toISODate();
  throw new UsageError(`--before cannot be "${written}". ${reading.problem}`);
}

async function chooseFiles(
  invocation: Invocation,
  sources: readonly Source[],
  project: Project,
): Promise<TestFile[]> {
  const { root, settings } = project;
  const named = namedFiles(invocation);
  const sourceAt = (file: string): Source | undefined => sources.find((each) => each.file === file);
  const stranger = named?.find((file) => !file.startsWith("content/"));
  if (stranger) throw new UsageError(`"${stranger}" is no post or page of this blog.`);
  const written = invocation.value("before");
  const before = written === undefined ? undefined : readDay(written, settings.timezone);
  const isOldEnough = (source: Source): boolean =>
    before === undefined ||
    peekEntry(root, source, settings).every(({ date }) => date && date.iso.slice(0, 10) < before);
  const files = await filesWithTests(named?.filter(sourceAt), project, false);
  return files.filter(({ file }) => [sourceAt(file) ?? []].flat().some(isOldEnough));
}

async function freeze(invocation: Invocation, project: Project): Promise<number> {
  const { root, settings } = project;
  if (joinProofConflict(root)) print(`Joined both sides of the conflict in ${PROOFS_FILE}.`);
  const old = readProofs(root);
  const sources = sourcesIn(root);
  const files = await chooseFiles(invocation, sources, project);
  const made = new Map<string, [string, FrozenProof]>();
  const add = (
    { file, snippets }: Pick<TestFile, "file" | "snippets">,
    proof?: FrozenProof,
  ): void => {
    if (proof) made.set(recordKey(file), [`${recordKey(file)}#${codeDigest(snippets)}`, proof]);
  };

  const sound = files.filter(({ diagnostics }) => !diagnostics.some(isError));
  // A post that is frozen keeps its proof, unless it is named: its interpreter may be long gone.
  for (const each of invocation.operands.length > 0 ? [] : sound)
    add(each, old[findProofKey(each.file, each.snippets, root) ?? ""]);
  const keptCount = made.size;
  const tested = await testPosts(
    sound.filter(({ file }) => !made.has(recordKey(file))),
    project,
    { cache: false, runsFrozen: true },
    (...state) => progress("Testing posts", ...state),
  );
  for (const post of tested) {
    const proof = proofOf(post.file, post.run, root, today(settings.timezone));
    // Before the record, which must never name a file that is not there.
    if (proof) writeResults(post.run, root);
    add(post, proof);
  }
  printDiagnostics([
    ...files.flatMap(({ diagnostics }) => diagnostics),
    ...diagnose(tested, false),
  ]);

  // The proof of a post that is gone stays until every post has been looked at: it may be a rename.
  const isWhole = invocation.operands.length === 0 && invocation.value("before") === undefined;
  const present = new Set(sources.map(({ file }) => recordKey(file)));
  const others = Object.entries(old).filter(
    ([key]) => !made.has(postOf(key)) && (!isWhole || present.has(postOf(key))),
  );
  const proofs = Object.fromEntries([...others, ...made.values()]);
  if (made.size + Object.keys(old).length > 0) writeProofs(root, proofs);
  const kept = pruneResults(proofs, root)
    ? `${PROOFS_FILE} and ${RESULTS_FOLDER}/; commit both`
    : `${PROOFS_FILE}; commit it`;

  const refused = files.filter(({ file }) => !made.has(recordKey(file)));
  const fresh = made.size - keptCount;
  print(`Froze ${count(fresh, "post")}${fresh > 0 ? ` in ${kept}` : ""}.`);
  if (keptCount > 0) print(`Already frozen: ${count(keptCount, "post")}.`);
  for (const { file, snippets } of refused) {
    const outcome = findProofKey(file, snippets, root) ? "Kept its old proof" : "Not frozen";
    print(`${outcome}, since not every block of it has passed: ${file}`);
  }
  return refused.length > 0 ? 1 : 0;
}

export async function run(invocation: Invocation): Promise<number> {
  const { root } = invocation;
  await requireSettings(root);
  const project = await loadTestProject(root);
  return withLock(cachePath(root, "publishing/lock"), () => freeze(invocation, project));
}
