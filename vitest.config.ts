import os from "node:os";
import { pathToFileURL } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { updateDist } from "./scripts/dist.ts";
import { listFiles, packageFile } from "./src/base/system/files.ts";

/** The tests that start few programs, which together take under half a minute. */
const QUICK = [
  "test/read/*.test.ts",
  "test/import/dialect.test.ts",
  "test/site/{feeds,markdown,transform}.test.ts",
];

/** Small files that take minutes. Left to the end, one would keep a single worker busy. */
const SLOW = /\/(versions|playground|cases|release-2|two-clones|locks|kernels)\.test\.ts$/;

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

// The blog's posts and the manual's examples are part of the suite.
const examples = ["content/posts", "docs"].flatMap((folder) =>
  listFiles(folder)
    .filter((file) => file.endsWith(".md"))
    .map((file) => `${folder}/${file}`),
);

export default defineConfig(async ({ mode }) => {
  await updateDist();
  const { octoproofTests } = await import(
    pathToFileURL(packageFile("dist/author/vitest/plugin.js")).href
  );
  const isQuick = mode === "quick";
  const strict = Boolean(process.env.REQUIRE_ALL_PROGRAMS);
  return {
    plugins: isQuick ? [] : [octoproofTests({ files: examples, cache: false, strict })],
    test: {
      include: isQuick ? QUICK : ["test/**/*.test.ts"],
      globalSetup: ["test/support/scratch-root.ts", "test/support/current-dist.ts"],
      // What runs from dist/ is in no test's imports.
      forceRerunTriggers: ["src", "drivers", "layouts"].map(
        (folder) => `${packageFile(folder)}/**`,
      ),
      // A new process for each file would spend seconds in loading the engine and warming it up.
      isolate: false,
      setupFiles: ["test/support/own-folder.ts"],
      sequence: { sequencer: SlowestFirst },
      maxWorkers: os.availableParallelism(),
      // Most tests start real programs, on a machine that may be busy.
      testTimeout: 120_000,
      hookTimeout: 300_000,
    },
  };
});
