// The worker for JavaScript and TypeScript. It does what runners/javascript/driver/main.ts does in Node.
import type { DriverEvent } from "../../../base/model/runner.ts";
import { describeError, placeOf } from "../../../snippets/runners/javascript/driver/errors.ts";
import { restoreUninitialised, share } from "../../../snippets/runners/javascript/driver/names.ts";
import {
  reportPromises,
  type Site,
  watchers,
  watchSites,
} from "../../../snippets/runners/javascript/driver/sites.ts";
import { openSession } from "../../../snippets/runners/javascript/session.ts";
import { forgetModules, runInWorker } from "./javascript/modules.ts";
import {
  cancelTimers,
  echo,
  hasTimers,
  installSurroundings,
  nextTurn,
} from "./javascript/surroundings.ts";
import { machine } from "./machine.ts";
import { type Serve, serveFiles, serving, workspaceFor } from "./serve.ts";
import { send } from "./stand-ins/events.ts";

interface Run {
  readonly do: "start" | "run";
  readonly code: string;
  readonly isScript: boolean;
  readonly generation: number;
  readonly sites: readonly Site[];
}

const { parse } = JSON;
let [blockCount, generation] = [0, 0];
let failure: { readonly thrown: unknown } | undefined;

function fail(thrown: unknown): void {
  failure ??= { thrown };
}

function fileName(): string {
  return `block-${blockCount}.js`;
}

async function start({ code, isScript }: Run): Promise<unknown> {
  let ended: unknown;
  const begin = (body: () => unknown): void => {
    ended = body();
  };
  Reflect.set(globalThis, "__octoproofHelpers", () => ({
    ...watchers,
    share,
    echo,
    start: begin,
  }));
  await runInWorker(code, fileName(), isScript);
  return ended;
}

async function run(request: Run): Promise<DriverEvent> {
  blockCount++;
  if (request.generation !== generation) forgetModules();
  generation = request.generation;
  watchSites(request.sites);
  let hasFinished = false;
  start(request).then(() => {
    hasFinished = true;
  }, fail);
  do await nextTurn();
  while (!failure && (!hasFinished || hasTimers()));
  await reportPromises();
  // A rejection that nothing handles is reported a turn late.
  await nextTurn();
  await nextTurn();
  cancelTimers();
  restoreUninitialised();
  const failed = failure;
  failure = undefined;
  return failed ? { ...describeError(failed.thrown), ...placeOf(failed.thrown, fileName()) } : {};
}

export const serve: Serve = serving(async (files) => {
  serveFiles(files);
  machine.host.onUncaught(fail);
  installSurroundings((flaw) =>
    send({ flaw, isPrinted: true, ...placeOf(new Error(), fileName()) }),
  );
  return (snippets) =>
    openSession(
      workspaceFor(snippets, async (line) => {
        const request: Run = parse(line);
        return request.do === "run" ? run(request) : {};
      }),
    );
});
