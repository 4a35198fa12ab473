import os from "node:os";
import { octoproofTests } from "../author/vitest/plugin.ts";
import {
  isInCi,
  loadTestProject,
  readTestFile,
  type TestFile,
} from "../author/vitest/test-file.ts";
import { collecting, isError } from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import { cachePath } from "../base/system/cache-folder.ts";
import { count, suggest } from "../base/text/wording.ts";
import { warnOfUntriedPeers } from "../read/formats/peers.ts";
import { requireSettings } from "../read/formats/settings.ts";
import { readProofs } from "../read/records/proofs.ts";
import { type Invocation, UsageError } from "./command.ts";
import { printDiagnostics, printError, progress } from "./terminal.ts";
import { filesWithTests, namedFiles } from "./test-files.ts";
import { passFromCache } from "./test-from-cache.ts";

const REPORTERS: readonly string[] = [
  "default",
  "verbose",
  "tree",
  "dot",
  "tap",
  "tap-flat",
  "junit",
  "json",
  "blob",
  "github-actions",
];

export async function run(invocation: Invocation): Promise<number> {
  const { root, has, value } = invocation;
  if (!runsVitest(process.versions.node)) {
    printError(
      `"octoproof test" needs Node 20.19, or 22.12 or later, and this is ${process.versions.node}.\nUpgrade Node. Until then, "octoproof build" runs the snippets too.`,
    );
    return 1;
  }
  const [shard, reporter] = [readShard(value("shard")), readReporter(value("reporter"))];
  const clash = ["syntax", "watch", "shard", "frozen"].find(has);
  if (has("update") && clash) throw new UsageError(`--update cannot go with --${clash}.`);
  const unexplained = ["watch", "shard", "reporter"].find((flag) => has(flag) || value(flag));
  if (has("explain") && unexplained)
    throw new UsageError(`--explain cannot go with --${unexplained}.`);
  if (has("watch") && shard) throw new UsageError("--watch cannot go with --shard.");

  const named = namedFiles(invocation);
  readProofs(root);
  if (!named) await requireSettings(root);
  const project = await loadTestProject(root);
  printDiagnostics(await warnOfUntriedPeers(root));
  const files = has("watch") ? undefined : await filesWithTests(named, project, has("syntax"));
  if (files?.length === 0) {
    printError(
      'No block asks to be tested. Add test:run to a fence, or "test: true" to the front matter.',
    );
    // A CI job for a README must not pass by testing nothing. Many a post has no code.
    const hasNoPost = named?.every((file) => !file.startsWith("content/"));
    if (hasNoPost && (has("strict") || isInCi())) return 1;
    if (!reporter && !has("explain")) return 0;
  }
  if (files && has("update")) await update(files, project, !has("no-cache"));

  if (has("explain")) {
    const { explain } = await import("./test-explain.ts");
    // Read again, since an update has changed them. A named file is explained even if it asks for nothing.
    const names = named ?? files?.map(({ file }) => file) ?? [];
    const current = await Promise.all(
      [...new Set(names)].map((name) => readTestFile(name, project, has("syntax"))),
    );
    return explain(current, project, {
      isStrict: has("strict") || isInCi(),
      runsFrozen: has("frozen"),
    });
  }

  // On GitHub, vitest also writes the job's summary.
  const isPlain = !(
    shard ||
    reporter ||
    process.env.GITHUB_ACTIONS ||
    ["no-cache", "frozen"].some(has)
  );
  if (files && isPlain && (await passFromCache(files, project))) return 0;

  const options = {
    files: files?.map(({ file }) => file) ?? named,
    strict: has("strict") || undefined,
    cache: !has("no-cache"),
    syntax: has("syntax"),
    frozen: has("frozen"),
  };
  // vitest decides on colours as it loads, and would write them into a pipe.
  if (!process.stdout.isTTY && !process.env.FORCE_COLOR && !process.env.GITHUB_ACTIONS)
    process.env.NO_COLOR = "1";
  const { startVitest } = await import("vitest/node");
  const vitest = await startVitest(
    "test",
    [],
    {
      root,
      config: false,
      watch: has("watch"),
      shard,
      passWithNoTests: true,
      ...(reporter && { reporters: [reporter] }),
    },
    {
      plugins: [octoproofTests(options)],
      cacheDir: cachePath(root, "vite"),
      // The blog's PostCSS and .env files have nothing to do with its snippets.
      css: { postcss: {} },
      envDir: false,
      publicDir: false,
      test: {
        include: [],
        cache: false,
        pool: "forks",
        isolate: false,
        maxWorkers: os.availableParallelism(),
      },
    },
  );
  // In watch mode vitest keeps the process alive, and sets the exit status itself.
  return vitest.config.watch ? 0 : Number(process.exitCode ?? 0);
}

/** vite, which vitest stands on, crashes as it loads on any other. */
function runsVitest(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}

function readShard(shard: string | undefined): string | undefined {
  const [, part = "0", parts = "0"] = /^(\d+)\/(\d+)$/.exec(shard ?? "") ?? [];
  if (shard === undefined || (Number(part) >= 1 && Number(part) <= Number(parts))) return shard;
  throw new UsageError(`--shard cannot be "${shard}". Write it as 1/3, 2/3 or 3/3.`);
}

function readReporter(written: string | undefined): string | undefined {
  const reporter = written === "github" ? "github-actions" : written;
  if (reporter === undefined || REPORTERS.includes(reporter) || reporter.includes("/"))
    return reporter;
  throw new UsageError(`Unknown reporter "${reporter}". ${suggest(reporter, REPORTERS)}`);
}

async function update(files: readonly TestFile[], project: Project, cache: boolean): Promise<void> {
  const [{ testPosts }, { applyFixes }] = await Promise.all([
    import("../snippets/test-posts.ts"),
    import("../snippets/update.ts"),
  ]);
  const sound = files.filter(({ diagnostics }) => !diagnostics.some(isError));
  const tested = await testPosts(sound, project, { cache, update: true }, (...state) =>
    progress("Running posts", ...state),
  );
  const { result, diagnostics } = await collecting((report) =>
    applyFixes(project.root, tested, report),
  );
  printDiagnostics(diagnostics);
  printError(`Updated ${count(result, "stated result")}.`);
}
