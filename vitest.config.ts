import os from "node:os";
import { defineConfig } from "vitest/config";
import { listFiles } from "./dist/system/files.js";
import { octoproofTests } from "./dist/vitest/plugin.js";

// The blog's posts and the manual's examples are part of the suite.
const files = ["content/posts", "docs"].flatMap((folder) =>
  listFiles(folder)
    .filter((file) => file.endsWith(".md"))
    .map((file) => `${folder}/${file}`),
);

export default defineConfig({
  plugins: [
    octoproofTests({ files, cache: false, strict: Boolean(process.env.REQUIRE_ALL_PROGRAMS) }),
  ],
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/scratch-root.ts",
    maxWorkers: os.availableParallelism(),
    // Most tests start real programs, on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
