// Compilers and the like, which run beside a session and print nothing into it.
import { type SpawnOptions, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { LIMITS } from "../../base/model/limits.ts";
import type { ToolOptions, ToolResult } from "../../base/model/runner.ts";
import { statusOf } from "./launcher.ts";
import type { Scratch } from "./scratch.ts";

/** One for all of a user's blogs, since Go fills it with its standard library first. */
function cacheFor(variable: string, { temporary }: Scratch): string {
  const caches = process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
  const own = process.env[variable] ?? "";
  const folder = path.isAbsolute(own)
    ? own
    : path.join(caches, "octoproof", variable.toLowerCase());
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    // With a home that cannot be written, as in some containers, it lasts for one post.
    return temporary;
  }
}

export function runTool(
  command: readonly string[],
  { variables, cacheVariable, timeoutMs }: ToolOptions,
  scratch: Scratch,
): Promise<ToolResult> {
  const cache = cacheVariable ? { [cacheVariable]: cacheFor(cacheVariable, scratch) } : {};
  return runProgram(scratch.confine(command, Object.values(cache)), {
    cwd: scratch.home,
    // What a tool keeps in its home is no file of the post's.
    env: { ...scratch.environment, HOME: scratch.temporary, ...variables, ...cache },
    timeout: timeoutMs,
  });
}

/** `listen` is given what it prints, as that comes. */
export function runProgram(
  [program = "", ...words]: readonly string[],
  options: Pick<SpawnOptions, "cwd" | "env" | "timeout">,
  listen?: (text: string) => void,
): Promise<ToolResult> {
  const child = spawn(program, words, {
    ...options,
    stdio: ["ignore", "pipe", "pipe"],
    killSignal: "SIGKILL",
  });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text: string) => {
      if (printed[stream].length < 16 * LIMITS.snippetOutputBytes) printed[stream] += text;
      listen?.(text);
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => resolve({ ...printed, status: statusOf(code, signal) }));
  });
}
