// The interface of release 1: each line of the snapshot must still be there, and unchanged.
// What this asserts is only ever added to. Something new passes with no edit to the snapshot.
import { expect, test } from "vitest";
import { FIXTURES, OBSERVERS, readJson } from "./observe.ts";

const released = readJson(`${FIXTURES}interface.json`);

test.each(Object.keys(released))("%s: nothing is gone or changed", async (part) => {
  const present = new Set(await OBSERVERS[part]());
  expect(released[part].filter((fact) => !present.has(fact))).toEqual([]);
});
