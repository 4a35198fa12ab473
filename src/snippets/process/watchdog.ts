import { spawn } from "node:child_process";
import fs from "node:fs";
import type net from "node:net";
import os from "node:os";
import path from "node:path";
import { packageFile } from "../../base/system/files.ts";
import { removeFolder } from "./processes.ts";

let watched: string | undefined;
let postsRunning = 0;

/**
 * Has a folder cleared, with every process that was started for it, however we end. A shell waits on
 * a pipe from us; if the pipe closes, as it does on Ctrl-C or `kill -9`, it starts the reaper. No
 * signal handler could cover as much. What it gives clears the folder now, and calls the shell off.
 */
export function watch(folder: string): () => void {
  const reaper = [process.execPath, packageFile("dist/snippets/process/reaper.js"), folder];
  const watchdog = spawn("/bin/sh", ["-c", 'read -r _; exec "$@"', "sh", ...reaper], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watchdog.unref();
  (watchdog.stdin as net.Socket).unref();
  return () => {
    removeFolder(folder);
    watchdog.kill("SIGKILL");
  };
}

/** This process's temporary folder, in which snippets run. */
export function watchedFolder(): string {
  // A preview may run for long enough that the system tidies its folder away.
  if (watched && fs.existsSync(watched)) return watched;
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "octoproof-")));
  const clear = watch(folder);
  process.on("exit", () => postsRunning > 0 || clear());
  watched = folder;
  return folder;
}

/** While `work` runs, an exit leaves the clearing up to the reaper. */
export async function whileWatched<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  postsRunning++;
  try {
    return await work(watchedFolder());
  } finally {
    postsRunning--;
  }
}
