// An idle connection to one of the post's servers outlives its block, for later ones to use.
// So do the timers that a package keeps for it. Node waits for neither, and one timer here stands in.
import { Buffer } from "node:buffer";
import module from "node:module";
import net from "node:net";
import process from "node:process";
import timers from "node:timers";
import { type Dialogue, dialogueWith } from "./protocols.ts";

const { Error, JSON, Map, Object, Proxy, Reflect, Set, String } = globalThis;
const { setTimeout } = timers;
const { OCTOPROOF_SERVICES, MYSQL_UNIX_PORT } = process.env;
/** By their ports. */
const services: Readonly<Record<string, string>> = JSON.parse(OCTOPROOF_SERVICES ?? "{}");

/** Time for what nobody asked for, such as a message to a subscriber. */
const QUIET_MS = 25;
/** A shorter timer is a step in a package's work, and not a watch over an idle connection. */
const UPKEEP_MS = 1000;

const connections = new Map<net.Socket, Dialogue>();
/** The packages that have had a hand in opening one. */
const clients = new Set<string>();
/** Long timers of packages, each with the packages that had a hand in setting it. */
const longTimers = new Map<NodeJS.Timeout, readonly (string | undefined)[]>();
let isAtTopLevel = false;
let isStirred = false;
let isReviewDue = false;

/** The package of each call that led to a function, the nearest first. */
function packagesCalling(callee: (...words: never[]) => unknown): (string | undefined)[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(Error, {
    prepareStackTrace: (_: Error, sites: unknown) => sites,
    stackTraceLimit: 50,
  });
  Error.captureStackTrace(trace, callee);
  const { stack = [] } = trace;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return stack.map(
    (site) => /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(site.getFileName() ?? "")?.[1],
  );
}

function review(): void {
  isReviewDue = false;
  for (const socket of connections.keys()) if (socket.destroyed) connections.delete(socket);
  for (const [timer, packages] of longTimers) {
    if (Reflect.get(timer, "_destroyed")) longTimers.delete(timer);
    else if (packages.some((name) => name && clients.has(name))) timer.unref();
  }
  const isBusy = [...connections].some(
    ([socket, dialogue]) => socket.connecting || socket.writableEnded || dialogue.isOwed(),
  );
  if (isBusy || isStirred || (isAtTopLevel && connections.size + longTimers.size > 0)) reviewSoon();
  isStirred = false;
}

function stir(): void {
  isStirred = true;
  reviewSoon();
}

function reviewSoon(): void {
  if (isReviewDue || clients.size + connections.size === 0) return;
  isReviewDue = true;
  setTimeout(review, QUIET_MS);
}

/** While a block's top level runs, it may await anything that a server sends. */
export function setAtTopLevel(isThere: boolean): void {
  isAtTopLevel = isThere;
  stir();
}

function serviceAt([first]: readonly unknown[]): string | undefined {
  const [place] = [first].flat();
  const { path, port } = (typeof place === "object" ? Object(place) : { port: place }) as {
    path?: string;
    port?: unknown;
  };
  const address = String(path ?? port);
  if (address === MYSQL_UNIX_PORT) return "mysql";
  return services[/(?<=^|\.s\.PGSQL\.)\d+$/.exec(address)?.[0] ?? ""];
}

function follow(socket: net.Socket, dialogue: Dialogue): void {
  connections.set(socket.unref(), dialogue);
  const tap = (name: "write" | "push" | "end", hear?: (bytes: Buffer) => void): void => {
    const value = (...words: unknown[]): unknown => {
      const [data, encoding] = words as [string | null, BufferEncoding];
      if (data) hear?.(Buffer.from(data, Buffer.isEncoding(encoding) ? encoding : undefined));
      stir();
      return Reflect.apply(net.Socket.prototype[name], socket, words);
    };
    Reflect.defineProperty(socket, name, { value, writable: true, configurable: true });
  };
  tap("write", dialogue.sent);
  tap("push", dialogue.received);
  tap("end");
  // With the option `onread`, what arrives goes to that callback and is never pushed.
  const key = Object.getOwnPropertySymbols(socket).find((each) => each.description === "kBufferCb");
  const onRead = key && Reflect.get(socket, key);
  if (key && onRead)
    Reflect.set(socket, key, (length: number, bytes: Uint8Array): unknown => {
      dialogue.received(Buffer.from(bytes.subarray(0, length)));
      stir();
      return Reflect.apply(onRead, socket, [length, bytes]);
    });
  // A pool calls this as it lends a connection.
  Reflect.defineProperty(socket, "ref", {
    value: () => socket,
    writable: true,
    configurable: true,
  });
  stir();
}

function watchSockets(): void {
  const { connect } = net.Socket.prototype;
  net.Socket.prototype.connect = function watched(this: net.Socket, ...words: unknown[]) {
    Reflect.apply(connect, this, words);
    const service = serviceAt(words);
    if (service === undefined) return this;
    for (const name of packagesCalling(watched)) if (name) clients.add(name);
    follow(this, dialogueWith(service));
    return this;
  };
}

function watchTimers(name: "setTimeout" | "setInterval"): void {
  function apply(set: typeof setTimeout, self: unknown, words: unknown[]): NodeJS.Timeout {
    const timer: NodeJS.Timeout = Reflect.apply(set, self, words);
    const isLong = name === "setInterval" || (words[1] as number) >= UPKEEP_MS;
    const packages = isLong ? packagesCalling(apply) : [];
    if (packages[0] === undefined) return timer;
    longTimers.set(timer, packages);
    reviewSoon();
    return timer;
  }
  const watched = new Proxy(timers[name] as typeof setTimeout, { apply });
  for (const owner of [timers, globalThis]) Reflect.set(owner, name, watched);
}

if (Object.keys(services).length > 0) {
  watchSockets();
  watchTimers("setTimeout");
  watchTimers("setInterval");
  module.syncBuiltinESMExports();
}
