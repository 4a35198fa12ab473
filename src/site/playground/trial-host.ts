// Hosts a worker's script in a process of its own, with no more than a browser would give it.
import fs from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import type { Snippet } from "../../base/model/snippet.ts";
import type { Message } from "./protocol.ts";
import type { Runtime } from "./runtimes.ts";

export interface Trial {
  readonly script: string;
  readonly runtime: Runtime;
  readonly blocks: readonly Snippet[];
}

const ONLY_IN_NODE: readonly string[] = [
  "process",
  "Buffer",
  "global",
  "setImmediate",
  "clearImmediate",
];

const { script, runtime, blocks }: Trial = JSON.parse(
  fs.readFileSync(process.argv[2] ?? "", "utf8"),
);
const { stringify } = JSON;
(process.stdout as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);

function tell(message: Message): void {
  if (!("printed" in message)) process.stdout.write(`${stringify(message)}\n`);
  if ("isDone" in message || "failure" in message || "isOverflowing" in message) process.exit();
}

const files = Object.entries(runtime.files).map(([name, file]) => [
  name,
  name.endsWith(".mjs") ? pathToFileURL(file).href : new Blob([fs.readFileSync(file)]),
]);
const { serve } = await import(pathToFileURL(script).href);
const receive = serve({
  tell,
  folder: runtime.folder && `${runtime.folder}/`,
  onUncaught(listener: (thrown: unknown) => void): void {
    process.on("uncaughtException", listener).on("unhandledRejection", listener);
  },
});

// SQLite looks at its own address. Pyodide would take one for the sign of a browser.
Reflect.set(globalThis, "self", globalThis);
if ("sqlite3.mjs" in runtime.files) Reflect.set(globalThis, "location", pathToFileURL(script));
await receive({ files: Object.fromEntries(files) });
// Node loads these when they are first named, and then needs its own globals.
if (/\b(Headers|Request|Response|FormData)\b/.test(stringify(blocks))) new Headers();
// Only in Node do these know how to show themselves.
for (const { prototype } of [URL, URLSearchParams, AbortController, AbortSignal, Blob, TextEncoder])
  Reflect.deleteProperty(prototype, Symbol.for("nodejs.util.inspect.custom"));
if (!runtime.folder) for (const name of ONLY_IN_NODE) Reflect.deleteProperty(globalThis, name);
await receive({ blocks, last: Number.MAX_SAFE_INTEGER });
