import { type ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageFile } from "../model/files.ts";
import { removeFolder } from "./processes.ts";

let watched: { folder: string; watchdog: ChildProcess; users: number } | undefined;

/**
 * Lends a temporary folder that is cleared, with every snippet in it, however this process ends.
 * A shell waits on a pipe from us; if the pipe closes, as it does on Ctrl-C or `kill -9`, it
 * starts the reaper. No signal handler could cover as much.
 */
export async function withWatchedFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  if (!watched) {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "octoproof-")));
    const reaper = [process.execPath, packageFile("dist/snippets/reaper.js"), folder];
    const watchdog = spawn("/bin/sh", ["-c", 'read -r _; exec "$@"', "sh", ...reaper], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
    });
    watched = { folder, watchdog, users: 0 };
  }
  const current = watched;
  current.users++;
  try {
    return await work(current.folder);
  } finally {
    if (--current.users === 0) {
      watched = undefined;
      removeFolder(current.folder);
      current.watchdog.kill("SIGKILL");
    }
  }
}
