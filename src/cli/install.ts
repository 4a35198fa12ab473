import fs from "node:fs";
import path from "node:path";
import pLimit from "p-limit";
import { installPost, passOver, placeOf, type Run } from "../author/install/install-post.ts";
import { Installer, type Observer } from "../author/install/installer.ts";
import { pruneEnvironments } from "../author/install/seal.ts";
import { loadTestProject, readTestFile, type TestFile } from "../author/vitest/test-file.ts";
import {
  asWarning,
  type Diagnostic,
  isError,
  type Report,
  startOf,
  warning,
} from "../base/model/diagnostic.ts";
import { LOCKS_FOLDER } from "../base/model/packages.ts";
import type { Project } from "../base/model/project.ts";
import { attempt } from "../base/system/attempt.ts";
import { cachePath } from "../base/system/cache-folder.ts";
import { withLock } from "../base/system/lock.ts";
import { count } from "../base/text/wording.ts";
import { kindOf, sourcesIn } from "../read/entries/sources.ts";
import { requireSettings } from "../read/formats/settings.ts";
import { orphansIn, removeLock } from "../snippets/packages/locks.ts";
import { findProofKey } from "../snippets/run/frozen.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics, printError, showStatus } from "./terminal.ts";
import { namedFiles } from "./test-files.ts";

/** They mostly wait for the network. */
const POSTS_AT_ONCE = 4;
/** For so long, a tool's latest line is news. */
const FRESH_MS = 5000;

/** Says each step, and shows what the tool is at for as long as it takes. */
function observerFor(root: string, report: Report): Observer {
  const startedAt = Date.now();
  let [latest, heardAt] = ["", 0];
  const show = (): void => {
    const seconds = Math.round((Date.now() - startedAt) / 1000);
    showStatus(`Working for ${seconds} s${Date.now() - heardAt < FRESH_MS ? `: ${latest}` : ""}`);
  };
  let isTicking = false;
  return {
    begin(step): void {
      printError(step);
      if (!isTicking) setInterval(show, 250).unref();
      isTicking = true;
    },
    listen(line): void {
      if (line) [latest, heardAt] = [line, Date.now()];
    },
    warn: (list, message, remedy) => report(warning(placeOf(list, root), message, remedy)),
  };
}

async function readPosts(names: readonly string[], project: Project): Promise<TestFile[]> {
  const posts: TestFile[] = [];
  for (const name of new Set(names)) posts.push(await readTestFile(name, project, false));
  return posts;
}

function tidy(isWhole: boolean, { project: { root }, adopted, used, isLocked, report }: Run): void {
  for (const [folder, post] of adopted) {
    if (isLocked)
      report(
        warning(
          startOf(post),
          `Its lock is still in ${folder}`,
          'Run "octoproof install", which moves it.',
        ),
      );
    else printError(`${post} has taken over the lock in ${folder}`);
    if (!isLocked) removeLock(root, folder);
  }
  if (!isWhole) return;
  pruneEnvironments(root, used);
  const isInUse = (folder: string): boolean =>
    [...adopted.keys()].some((each) => path.posix.dirname(each) === folder);
  const remedy =
    "If its post has a new name, give the folder that name. If it is gone for good, remove the folder.";
  for (const folder of orphansIn(root).filter((each) => !isInUse(each)))
    report(warning(startOf(folder), "No post has this lock", remedy));
}

async function install(
  { has }: Invocation,
  named: readonly string[] | undefined,
  project: Project,
): Promise<number> {
  const { root } = project;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const installer = new Installer(project, observerFor(root, report));
  const run: Run = {
    project,
    installer,
    report,
    isLocked: has("locked"),
    changed: [],
    adopted: new Map(),
    used: new Set(),
  };
  const outcomes: string[] = [];
  let postCount = 0;

  async function handle(post: TestFile): Promise<void> {
    const errors = post.diagnostics.filter(isError);
    // A draft that is half written holds nothing else up.
    const isWanted = named !== undefined || (post.isPublished && kindOf(post.file) !== "draft");
    if (errors.length > 0)
      return errors.map((each) => (isWanted ? each : asWarning(each))).forEach(report);
    const own: Run = isWanted ? run : { ...run, report: (each) => report(asWarning(each)) };
    if (!named && !has("frozen") && findProofKey(post.file, post.snippets, root))
      return passOver(post, own);
    const lists = await installPost(post, own);
    if (lists.length > 0) postCount++;
    if (lists.length === 0 || !has("upgrade")) return;
    const { upgradePost } = await import("../author/install/upgrade.ts");
    outcomes.push((await upgradePost(post, lists, own)) ?? "");
  }

  const posts = await readPosts(named ?? sourcesIn(root).map(({ file }) => file), project);
  await pLimit(POSTS_AT_ONCE).map(posts, handle);
  tidy(!named && !diagnostics.some(isError), run);

  // A preview watches the locks, and not the cache.
  if (installer.madeCount > 0)
    attempt(() => fs.utimesSync(path.join(root, LOCKS_FOLDER), new Date(), new Date()));

  printDiagnostics(diagnostics);
  for (const outcome of outcomes.filter(Boolean).sort()) print(outcome);
  if (has("upgrade") && !outcomes.some(Boolean)) print("No newer versions fit the posts' lists.");
  if (run.changed.length > 0)
    print(
      `Changed ${count(new Set(run.changed).size, "lock")} in ${LOCKS_FOLDER}/; commit that folder.`,
    );
  if (postCount > 0)
    print(
      `The packages of ${count(postCount, "post")} ${installer.madeCount > 0 ? "are" : "were already"} installed.`,
    );
  else if (!diagnostics.some(isError)) print("No post needs packages of its own.");
  return diagnostics.some(isError) ? 1 : 0;
}

export async function run(invocation: Invocation): Promise<number> {
  const { root, has } = invocation;
  if (has("upgrade") && has("locked")) throw new UsageError("--upgrade cannot go with --locked.");
  const named = namedFiles(invocation);
  if (!named) await requireSettings(root);
  const project = await loadTestProject(root);
  return withLock(cachePath(root, "installing"), () => install(invocation, named, project));
}
