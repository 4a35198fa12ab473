// biome-ignore-all lint/suspicious/noShadowRestrictedNames: a block may replace any global
// Runs inside the snippet's own Node process.
import fs from "node:fs";
import module from "node:module";
import net from "node:net";
import process from "node:process";
import { setImmediate } from "node:timers";
import { pathToFileURL } from "node:url";
import { format, types } from "node:util";
import { isSameValue, show } from "./javascript-values.ts";

type Binding = readonly [name: string, get: () => unknown, set: (value: unknown) => void];
type Stated = (() => unknown) | undefined;

const { Object, JSON, Promise, Reflect, String, Number } = globalThis;
const [requestPath = "", eventPath = ""] = process.argv.splice(2);
const home = process.cwd();
const events = fs.openSync(eventPath, "w");
const requests = new net.Socket({
  fd: fs.openSync(requestPath, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK),
  writable: false,
});

/** Servers outlive their block, for later ones to call. */
const listeners = new Set<net.Server | net.Socket>();
let shadowed: [Binding, PropertyDescriptor | undefined][] = [];
let blockCount = 0;
let hasTypeScriptHooks = false;
let failure: { thrown: unknown } | undefined;
let wake: () => void = () => {};

function send(event: object): void {
  fs.writeSync(events, `${JSON.stringify(event)}\n`);
}

function fail(thrown: unknown): void {
  failure ??= { thrown };
  wake();
}

function check(id: number, stated: Stated, value: unknown, printed?: string): void {
  const shown = show(value);
  let equal = false;
  try {
    equal = stated !== undefined && isSameValue(value, stated());
  } catch {
    // What cannot be evaluated is compared as text.
  }
  send({ check: id, equal, shown, printed });
}

function helpersFor(block: number): object {
  return {
    share(bindings: readonly Binding[]): void {
      shadowed = bindings.map((binding) => [
        binding,
        Object.getOwnPropertyDescriptor(globalThis, binding[0]),
      ]);
      for (const [name, get, set] of bindings)
        Reflect.defineProperty(globalThis, name, { get, set, configurable: true });
    },
    check(id: number, stated: Stated, value: unknown): unknown {
      if (block === blockCount) check(id, stated, value);
      return value;
    },
    checkLogged(id: number, stated: Stated, ...values: unknown[]): unknown[] {
      const printed = format(...values);
      if (block === blockCount)
        check(id, stated, values.length === 1 ? values[0] : printed, printed);
      return values;
    },
  };
}

/** A block that threw may not have reached its declarations; the earlier ones then still stand. */
function restoreUninitialised(): void {
  for (const [[name, get], earlier] of shadowed.splice(0)) {
    try {
      get();
    } catch {
      if (earlier) Reflect.defineProperty(globalThis, name, earlier);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}

/** Resolves when Node would exit if this block were a script, or when something fails. */
function untilIdle(): Promise<void> {
  return new Promise((resolve) => {
    wake = resolve;
    if (failure) resolve();
    setImmediate(() => {});
  });
}

async function run(code: string): Promise<object> {
  const name = `.block-${process.pid}-${++blockCount}.mjs`;
  if (!hasTypeScriptHooks && /["']\.{1,2}\/[^"']*\.m?ts["']/.test(code)) {
    module.register("./typescript-hooks.js", import.meta.url);
    hasTypeScriptHooks = true;
  }
  // Each module keeps its own helpers, so a check in an old function cannot count for a new block.
  Reflect.set(globalThis, "__octoproofHelpers", () => {
    fs.rmSync(`${home}/${name}`, { force: true });
    return helpersFor(blockCount);
  });
  fs.writeFileSync(`${home}/${name}`, `const __octoproof = __octoproofHelpers(); ${code}`);

  let hasFinished = false;
  requests.unref();
  for (const listener of listeners) listener.ref();
  import(pathToFileURL(`${home}/${name}`).href).then(() => {
    hasFinished = true;
    for (const listener of listeners) listener.unref();
  }, fail);
  await untilIdle();
  // Other "beforeExit" listeners, such as node:test's, report only now.
  await untilIdle();
  requests.ref();
  fs.rmSync(`${home}/${name}`, { force: true });
  restoreUninitialised();

  const [failed, status] = [failure, process.exitCode];
  failure = undefined;
  process.exitCode = undefined;
  if (failed) return describe(failed.thrown, name);
  return status
    ? { error: `The block set the exit status to ${status}` }
    : { isStuck: !hasFinished };
}

function describe(thrown: unknown, file: string): object {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error))
    return { error: `Thrown: ${show(thrown)}` };
  const { name, message, stack, code } = thrown as NodeJS.ErrnoException;
  const type = name === "Error" ? thrown.constructor.name : name;
  const line = String(stack).split(`${file}:`)[1]?.match(/^\d+/)?.[0];
  const text = message.replaceAll(`${home}/${file}`, "this block");
  return {
    error: `${type}${typeof code === "string" ? ` [${code}]` : ""}: ${text}`,
    line: Number(line),
  };
}

const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (this: net.Server, ...words: unknown[]): net.Server {
  listeners.add(this);
  this.on("connection", (socket) => listeners.add(socket.unref()));
  return Reflect.apply(listen, this, words);
} as typeof listen;

for (const stream of [process.stdout, process.stderr]) {
  // Writes to a full pipe would otherwise be queued, and arrive after "done".
  (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
}
// A block that listens for these itself has handled them.
process.on(
  "uncaughtException",
  (thrown) => process.listenerCount("uncaughtException") > 1 || fail(thrown),
);
process.on(
  "unhandledRejection",
  (thrown) => process.listenerCount("unhandledRejection") > 1 || fail(thrown),
);
process.on("beforeExit", () => wake());
Object.assign(globalThis, {
  require: module.createRequire(`${home}/`),
  module: { exports: {} },
  __dirname: home,
});

requests.on("end", () => process.exit());
requests.on("data", async (line) => {
  const request = JSON.parse(fs.readFileSync(String(line).trim(), "utf8"));
  send({ ...(request.do === "run" && (await run(request.code))), done: true });
});
