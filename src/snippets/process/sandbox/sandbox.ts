// Confines programs with bubblewrap.
import { spawn, spawnSync } from "node:child_process";
import readline from "node:readline";
import { BlogError, error, startOf } from "../../../base/model/diagnostic.ts";
import { packageFile } from "../../../base/system/files.ts";
import { SETTINGS_FILE } from "../../../read/formats/settings.ts";
import type { Launched, Launcher } from "../launcher.ts";
import { findOnPath } from "../search-path.ts";
import type { Answer, Order } from "./inside.ts";
import { readableMounts } from "./mounts.ts";

/** Gives the command that runs `command` confined. `mounts` are more of bubblewrap's arguments. */
export type Confine = (command: readonly string[], mounts: readonly string[]) => string[];

/** Without its capabilities, not even root can make a mount writable again. */
const ISOLATION: readonly string[] =
  "--unshare-all --die-with-parent --new-session --cap-drop ALL --proc /proc --dev /dev".split(" ");

/** The id of the user "nobody", by which root goes where a program would refuse it. */
export const NOBODY = "65534";

function unavailable(reason: string): BlogError {
  const remedy =
    process.platform === "linux"
      ? 'Install bubblewrap and let it make user namespaces (docs/sandbox.md), or remove "sandbox: true".'
      : 'It needs Linux. Test in a container, or remove "sandbox: true".';
  const message = `No snippet was run, because the sandbox cannot be had: ${reason}`;
  return new BlogError(error(startOf(SETTINGS_FILE), message, remedy));
}

/** Not from the blog's packages, which could bring a "bwrap" that confines nothing. */
function findBubblewrap(): string | undefined {
  return findOnPath("bwrap", (folder) => !folder.includes("/node_modules/"));
}

let isAllowed: boolean | undefined;

/**
 * Words to put before a command, so that it finds the machine as it is but for some folders that not
 * even root can change. There are none where bubblewrap cannot be had.
 */
export function readOnlyPrefix(folders: readonly string[]): string[] {
  const bwrap = folders.length > 0 && findBubblewrap();
  if (!bwrap) return [];
  const everything = ["--dev-bind", "/", "/"];
  isAllowed ??= spawnSync(bwrap, [...everything, "true"]).status === 0;
  const mounts = folders.flatMap((folder) => ["--ro-bind", folder, folder]);
  return isAllowed ? [bwrap, ...everything, ...mounts, "--"] : [];
}

export function confinement(
  blogRoot: string,
  programs: readonly string[],
  environment: NodeJS.ProcessEnv,
  packages: readonly string[] = [],
): Confine {
  const bwrap = findBubblewrap();
  if (!bwrap) throw unavailable("bwrap is not installed");
  const readable = readableMounts(blogRoot, programs, environment, packages);
  return (command, mounts) => [bwrap, ...ISOLATION, ...readable, ...mounts, "--", ...command];
}

/** `confine` must make the folder in which it starts the scratch folder. */
export async function startSandbox(
  confine: (command: readonly string[]) => readonly string[],
  environment: NodeJS.ProcessEnv,
): Promise<Launcher> {
  const inside = packageFile("dist/snippets/process/sandbox/inside.js");
  const [program = "", ...words] = confine([process.execPath, inside]);
  const child = spawn(program, words, { env: environment, cwd: "/" });
  const waiting = new Map<number, (answer: Answer) => void>();
  let [complaint, lastId, hasEnded] = ["", 0, false];
  child.stdin.on("error", () => {});
  child.stderr.on("data", (bytes) => {
    complaint = (complaint + bytes).slice(0, 1000);
  });
  const end = (): void => {
    hasEnded = true;
    for (const [id, settle] of waiting)
      settle({ id, error: complaint.trim() || "the sandbox has ended" });
  };
  child.on("error", end).on("close", end);
  readline.createInterface({ input: child.stdout }).on("line", (line) => {
    const answer: Answer = JSON.parse(line);
    waiting.get(answer.id)?.(answer);
  });

  const answerTo = (id: number): Promise<number> =>
    new Promise((resolve, reject) => {
      waiting.set(id, ({ status = 0, error }) =>
        error === undefined ? resolve(status) : reject(new Error(error)),
      );
      if (hasEnded) end();
    });
  const order = (message: Order): Promise<number> => {
    child.stdin.write(`${JSON.stringify([++lastId, message])}\n`);
    return answerTo(lastId);
  };

  await answerTo(0).catch(({ message }: Error) => {
    throw unavailable(message);
  });
  return {
    launch(command, output): Launched {
      const status = order({ launch: command, output });
      const id = lastId;
      return { status, end: () => void order({ end: id }).catch(() => {}) };
    },
    save: async (name, contents) => void (await order({ save: name, contents })),
  };
}
