import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Every folder that a test makes is below this one, which goes when the run ends. */
export default function setup() {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "op-test-")));
  process.env.TEST_SCRATCH = root;
  return () => fs.rmSync(root, { recursive: true, force: true });
}
