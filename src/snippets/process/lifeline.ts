// A server is told to stop when a pipe from us closes, as it also does on `kill -9`. To be killed
// outright, as snippets are, PostgreSQL would leave shared memory behind.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt } from "../../base/system/attempt.ts";

export const LIFELINE = "lifeline";
const LONGEST_STOP_MS = 2000;

/** The server keeps the pipe open too, so the pipe has a reader for as long as the server lives. */
const HOLD = `exec 3<"$1"; signal=$2; shift 2
(trap '' TERM QUIT; read -r _ <&3; exec 3<&-; kill -s "$signal" 0; sleep 1; kill -s KILL 0) &
exec "$@"`;

export type StopSignal = "TERM" | "QUIT" | "KILL";

/** The command must be started in a process group of its own, which gets the signal. */
export function onLifeline(pipe: string, signal: StopSignal, command: readonly string[]): string[] {
  return ["/bin/sh", "-c", HOLD, "sh", pipe, signal, ...command];
}

function hasReader(pipe: string): boolean {
  const descriptor = attempt(() =>
    fs.openSync(pipe, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK),
  );
  if (descriptor !== undefined) fs.closeSync(descriptor);
  return descriptor !== undefined;
}

/** Waits for the servers of these scratch folders, whose lifelines have been closed. */
export async function untilStopped(scratches: readonly string[]): Promise<void> {
  const pipes = scratches.map((folder) => path.join(folder, LIFELINE));
  const deadline = Date.now() + LONGEST_STOP_MS;
  while (pipes.some(hasReader) && Date.now() < deadline) await sleep(3);
}
