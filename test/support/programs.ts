import { spawnSync } from "node:child_process";
import { test } from "vitest";
import { findProgram } from "../../src/snippets/process/search-path.ts";

/** A program's name, or a command that succeeds if something is installed. */
export function isMissing(...needs) {
  // .ci/run installs everything, so there a missing program is a failure, not a skip.
  if (process.env.REQUIRE_ALL_PROGRAMS) return false;
  return needs.some((need) =>
    Array.isArray(need) ? spawnSync(need[0], need.slice(1)).status !== 0 : !findProgram(need, "/"),
  );
}

const announced = new Set();

/** `test`, or a skipped test that says what it lacks. */
export function testWith(...needs) {
  const missing = needs.filter((need) => isMissing(need)).map((need) => [need].flat().join(" "));
  for (const name of missing.filter((each) => !announced.has(each))) {
    announced.add(name);
    process.stderr.write(`Skipping tests that need: ${name}\n`);
  }
  return test.skipIf(missing.length > 0);
}

export const JDK = ["java", "--add-modules", "jdk.jshell", "--version"];

/** A current version of a program, from the folder in which .ci/run installs those. */
export function current(program) {
  return `${process.env.CURRENT_PROGRAMS ?? "$CURRENT_PROGRAMS"}/${program}`;
}

export const SANDBOX = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "true"];

/** A command that succeeds with these modules. Debian's are for its own Python, which another may hide. */
export function pythonWith(modules, first = []) {
  const finds = `import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(modules)}))`;
  const has = (python) => spawnSync(python, ["-c", finds]).status === 0;
  return [[...first, "python3"].find(has) ?? "/usr/bin/python3", "-c", finds];
}
