// A program that uses every member of every type that release 1 exports must still compile.
// What this asserts is only ever added to. If it fails, mend the types and not the program.
import { expect, test } from "vitest";
import { start } from "../support/blog.ts";
import { FIXTURES, ROOT } from "./observe.ts";

test("a program written against the released types compiles against dist/", async () => {
  const tsc = `${ROOT}node_modules/.bin/tsc`;
  const { status, output } = await start(tsc, ["-p", `${FIXTURES}types`], { cwd: ROOT }).done;
  expect(status, output).toBe(0);
});
