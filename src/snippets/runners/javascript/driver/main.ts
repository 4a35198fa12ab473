// Runs inside the snippet's own Node process. See ../session.ts.
// A block may replace any global, so each file of the driver keeps its own hold on those it uses.
import fs from "node:fs";
import module from "node:module";
import net from "node:net";
import process from "node:process";
import { setImmediate } from "node:timers";
import { pathToFileURL } from "node:url";
import { format, inspect } from "node:util";
import { forgetOrigins } from "./callbacks.ts";
import { newlyCalled, watchCalls } from "./calls.ts";
import { setAtTopLevel } from "./connections.ts";
import { describeError, errorText, placeOf } from "./errors.ts";
import { send } from "./events.ts";
import { forgetRequired, newlyLoaded, useHooks } from "./loading.ts";
import { restoreUninitialised, share } from "./names.ts";
import { followTests, takeFailedTest } from "./node-test.ts";
import { reportPromises, type Site, watchers, watchSites } from "./sites.ts";

interface Request {
  readonly do: "start" | "run" | "exit";
  /** It goes into the name of the block's file, by which its functions are reported. */
  readonly name: string;
  readonly code: string;
  /** The block as it was written. */
  readonly source: string;
  readonly isScript: boolean;
  /** How many times files were saved again. */
  readonly generation: number;
  readonly jsx?: string;
  readonly needsHooks: boolean;
  readonly importsFiles: boolean;
  readonly hasTests: boolean;
  readonly watchesCalls: boolean;
  readonly sites: readonly Site[];
}

const { Error, JSON, Object, Promise, Reflect, String, console } = globalThis;
const { readFileSync, rmSync, writeFileSync } = fs;
const home = process.cwd();
const requests = new net.Socket({
  fd: fs.openSync(process.argv.pop() ?? "", fs.constants.O_RDONLY | fs.constants.O_NONBLOCK),
  writable: false,
});

/** Servers outlive their block, for later ones to call. */
const listeners = new Set<net.Server | net.Socket>();
let generation = 0;
let file = "";
let importsFiles = false;
let failure: { thrown: unknown } | undefined;
let wake: () => void = () => {};

function fail(thrown: unknown): void {
  failure ??= { thrown };
  wake();
}

function echo(value: unknown): void {
  if (!Object.getOwnPropertyDescriptor(globalThis, "_")?.get) Reflect.set(globalThis, "_", value);
  process.stdout.write(`${inspect(value)}\n`);
}

/** What a script has, for a block that is a module. It is the program, so it is `require.main`. */
function commonJs(): object {
  const self = { id: ".", filename: file, path: home, exports: {}, parent: null };
  const require = Object.assign(module.createRequire(file), { main: self });
  return { require, module: self, exports: self.exports, __filename: file, __dirname: home };
}

/** Resolves when Node would exit if this block were a script, or when something fails. */
function untilIdle(): Promise<void> {
  return new Promise((resolve) => {
    wake = resolve;
    if (failure) resolve();
    setImmediate(() => {});
  });
}

/** Settles when the block's top level has run. */
async function start({ code, source, isScript }: Request): Promise<unknown> {
  let ended: unknown;
  Reflect.set(globalThis, "__octoproofHelpers", () => {
    // A block that lists its folder does not find itself there, unless it asks where it is.
    rmSync(file, { force: true });
    if (/argv\[1\]|__filename|import\.meta\.(url|filename)/.test(source))
      writeFileSync(file, source);
    const begin = (body: () => unknown): void => {
      ended = body();
    };
    return { ...watchers, share, echo, commonJs: commonJs(), start: begin };
  });
  writeFileSync(file, code);
  if (!isScript) return import(pathToFileURL(file).href);
  module.createRequire(file)(file);
  return ended;
}

async function run(request: Request): Promise<object> {
  file = `${home}/.block-${process.pid}-${request.name}-${request.generation}.${request.isScript ? "cjs" : "mjs"}`;
  process.argv[1] = file;
  importsFiles = request.importsFiles;
  if (request.generation !== generation) forgetRequired(home);
  generation = request.generation;
  if (request.needsHooks) await useHooks(request.jsx);
  if (request.hasTests) followTests();
  if (request.watchesCalls) watchCalls();
  watchSites(request.sites);

  let hasFinished = false;
  requests.unref();
  for (const listener of listeners) listener.ref();
  setAtTopLevel(true);
  // From a turn of the event loop of its own, so that ticks and promises run in their usual order.
  setImmediate(() =>
    start(request).then(() => {
      hasFinished = true;
      for (const listener of listeners) listener.unref();
      setAtTopLevel(false);
    }, fail),
  );
  await untilIdle();
  await reportPromises();
  // Other "beforeExit" listeners, such as node:test's, report only now.
  await untilIdle();
  requests.ref();
  setAtTopLevel(false);
  rmSync(file, { force: true });
  restoreUninitialised();
  forgetOrigins();

  const [failed, status, test] = [failure, process.exitCode, takeFailedTest()];
  failure = undefined;
  process.exitCode = undefined;
  if (failed) {
    const place = placeOf(failed.thrown, file);
    // V8 names the place of an error in the code itself without a column.
    const isCompileError = failed.thrown instanceof SyntaxError && !place.column && !!place.line;
    return { ...describeError(failed.thrown), isCompileError, ...place };
  }
  if (test) {
    const error = `The test "${test.name}" fails, which sets the exit status to 1: ${errorText(test.thrown)}`;
    return { error, ...placeOf(test.thrown, file) };
  }
  if (status) return { error: `The block set the exit status to ${status}` };
  return {
    isStuck: !hasFinished,
    hasEpilogue: process.listeners("exit").some((each) => !ownExitListeners.includes(each)),
  };
}

const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (this: net.Server, ...words: unknown[]): net.Server {
  listeners.add(this);
  this.on("connection", (socket) => listeners.add(socket.unref()));
  return Reflect.apply(listen, this, words);
} as typeof listen;

// A failed console.assert only prints, and the program goes on.
const { assert } = console;
console.assert = (holds?: unknown, ...words: unknown[]): void => {
  assert(Boolean(holds), ...words);
  if (holds) return;
  const flaw = ["Assertion failed", ...(words.length > 0 ? [format(...words)] : [])].join(": ");
  send({ flaw, isPrinted: true, ...placeOf(new Error(), file) });
};

// A block that listens for these itself has handled them.
for (const event of ["uncaughtException", "unhandledRejection"])
  process.on(event, (thrown) => process.listenerCount(event) > 1 || fail(thrown));
process.on("beforeExit", () => wake());
process.on("exit", () => {
  rmSync(file, { force: true });
  send({ loaded: newlyLoaded(importsFiles), ...newlyCalled() });
});
const ownExitListeners = process.listeners("exit");

requests.on("end", () => process.exit());
requests.on("data", async (line) => {
  const request: Request = JSON.parse(readFileSync(String(line).trim(), "utf8"));
  if (request.do === "exit") process.exit();
  const answer = request.do === "run" && (await run(request));
  send({ ...answer, loaded: newlyLoaded(importsFiles), ...newlyCalled(), done: true });
});
