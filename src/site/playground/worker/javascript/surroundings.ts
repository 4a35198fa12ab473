// The console and the timers that blocks get.

import { followed, print } from "../stand-ins/callbacks.ts";
import { format, inspect } from "../stand-ins/util.ts";

const { setTimeout: later, setInterval: every, clearTimeout: cancel } = globalThis;
/** What only a worker has, or only Node. Without them the trial and the reader see the same. */
const NOT_EVERYWHERE: readonly string[] =
  "name origin location navigator close postMessage caches indexedDB SharedArrayBuffer".split(" ");
const pending = new Set<number>();

/** A turn of the event loop, after which every promise that could settle has. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => later(resolve));
}

export function hasTimers(): boolean {
  return pending.size > 0;
}

export function cancelTimers(): void {
  for (const id of pending) cancel(id);
  pending.clear();
}

function timer(repeats: boolean): unknown {
  return (callback: (...words: unknown[]) => void, delay?: number, ...words: unknown[]): number => {
    const call = followed(callback);
    const fire = (): void => {
      if (!repeats) pending.delete(id);
      call(...words);
    };
    // Outside a browser a timer is an object, whose methods a reader would not have.
    const id = Number((repeats ? every : later)(fire, delay));
    pending.add(id);
    return id;
  };
}

function clear(id: number): void {
  pending.delete(id);
  cancel(id);
}

export function createConsole(onFailedAssertion: (text: string) => void): object {
  const counts = new Map<string, number>();
  let margin = "";
  const line = (text: string): void => print(`${text.replace(/^/gm, margin)}\n`);
  // An error's stack would name the playground's own functions.
  const log = (...words: unknown[]): void =>
    line(format(...words).replace(/\n +at .*:\d+:\d+\)?(?= \{$|$)/gm, ""));
  return {
    ...Object.fromEntries(
      ["log", "info", "warn", "error", "debug", "table"].map((name) => [name, log]),
    ),
    dir: (value: unknown, options?: object) => line(inspect(value, options)),
    assert(holds: unknown, ...words: unknown[]): void {
      if (holds) return;
      const text = ["Assertion failed", ...(words.length > 0 ? [format(...words)] : [])].join(": ");
      line(text);
      onFailedAssertion(text);
    },
    count(label: string = "default"): void {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      line(`${label}: ${counts.get(label)}`);
    },
    group(...words: unknown[]): void {
      if (words.length > 0) log(...words);
      margin += "  ";
    },
    groupEnd(): void {
      margin = margin.slice(2);
    },
    time: (label: string = "default") => void counts.set(`time ${label}`, performance.now()),
    timeEnd: (label: string = "default") =>
      line(`${label}: ${(performance.now() - (counts.get(`time ${label}`) ?? 0)).toFixed(3)}ms`),
  };
}

export function installSurroundings(onFailedAssertion: (text: string) => void): void {
  for (let owner: object | null = globalThis; owner; owner = Reflect.getPrototypeOf(owner))
    for (const name of NOT_EVERYWHERE) Reflect.deleteProperty(owner, name);
  Object.assign(globalThis, {
    console: createConsole(onFailedAssertion),
    setTimeout: timer(false),
    setInterval: timer(true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  followPromises();
}

export function followPromises(): void {
  const { then } = Promise.prototype;
  Reflect.set(
    Promise.prototype,
    "then",
    function (this: Promise<unknown>, ...callbacks: unknown[]) {
      return Reflect.apply(then, this, callbacks.map(followed));
    },
  );
}

export function echo(value: unknown): void {
  if (!Object.getOwnPropertyDescriptor(globalThis, "_")?.get) Reflect.set(globalThis, "_", value);
  print(`${inspect(value)}\n`);
}
