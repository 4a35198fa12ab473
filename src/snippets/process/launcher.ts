// Starts a post's programs and saves its files. In a sandbox, this very code runs on the inside.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { kill } from "./processes.ts";

export interface Launched {
  /** It rejects if the program cannot be started. */
  readonly status: Promise<number>;
  /** Ends it, with the rest of its process group. */
  end(): void;
}

export interface Launcher {
  /** `output` is the path of a named pipe. */
  launch(command: readonly string[], output: string): Launched;
  save(name: string, contents: string): Promise<void>;
}

export function statusOf(code: number | null, signal: NodeJS.Signals | null): number {
  return code ?? 128 + os.constants.signals[signal ?? "SIGKILL"];
}

export function plainLauncher(home: string, environment: NodeJS.ProcessEnv): Launcher {
  return {
    launch([program = "", ...words], pipe): Launched {
      // One descriptor for both streams keeps them in the order in which they were written.
      const output = fs.openSync(pipe, fs.constants.O_WRONLY);
      const child = spawn(program, words, {
        cwd: home,
        env: environment,
        detached: true,
        stdio: ["ignore", output, output],
      });
      fs.closeSync(output);
      return {
        status: new Promise((resolve, reject) => {
          child.on("error", reject);
          child.on("exit", (code, signal) => resolve(statusOf(code, signal)));
        }),
        end: () => child.pid && kill(-child.pid),
      };
    },
    async save(name, contents): Promise<void> {
      const file = path.join(home, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, contents);
      if (contents.startsWith("#!")) fs.chmodSync(file, 0o755);
    },
  };
}
