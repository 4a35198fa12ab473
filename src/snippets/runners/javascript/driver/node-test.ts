// node:test reports once, when it first finds the process idle. From Node 22 on, a test that a
// later block adds would fail unseen, so each test is followed here.
import { createHook } from "node:async_hooks";

/** What Node's own class has had from version 18 on. */
interface Test {
  readonly name: string;
  readonly parent: Test | null;
  readonly passed: boolean;
  readonly isTodo: boolean;
  readonly error: { readonly cause?: unknown } | null;
}

const tests: Test[] = [];
const hook = createHook({
  init(_id, type, _trigger, resource: object): void {
    if (type === "Test") tests.push(resource as Test);
  },
});

export function followTests(): void {
  hook.enable();
}

/** The innermost test that has failed since the last call. */
export function takeFailedTest(): { name: string; thrown: unknown } | undefined {
  const failed = tests
    .splice(0)
    .findLast(({ parent, passed, isTodo, error }) => parent && !passed && !isTodo && error);
  return failed && { name: failed.name, thrown: failed.error?.cause ?? failed.error };
}
