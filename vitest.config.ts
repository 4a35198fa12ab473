import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/scratch-root.ts",
    maxWorkers: os.availableParallelism(),
    // Most tests start real programs, on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
