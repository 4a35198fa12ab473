import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt } from "../../base/system/attempt.ts";
import { entriesOf, statOf } from "../../base/system/files.ts";
import { processStatus } from "../../base/system/process-status.ts";

/** Every snippet inherits this variable, which holds the path of its post's private folder. */
export const MARK = "OCTOPROOF_SCRATCH";

/** The variable lets the way of macOS be tested on Linux. */
const HAS_PROC: boolean = fs.existsSync("/proc/self/environ") && !process.env.OCTOPROOF_USE_PS;
const LONGEST_SETTLE_MS = 3000;

interface Listed {
  readonly pid: number;
  readonly state: string;
}

function listWithPs(scratch: string): Listed[] {
  // All processes with their environments, as each system spells it.
  const everything = process.platform === "darwin" ? "-AEww" : "axeww";
  const { stdout } = spawnSync("ps", [everything, "-o", "pid=,state=,command="], {
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  return (stdout ?? "")
    .split("\n")
    .filter((line) => line.includes(` ${MARK}=${scratch}`))
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, state = ""]) => ({ pid: Number(pid), state }));
}

function startOf(pid: number): number {
  return Number(processStatus(`/proc/${pid}`)[19]);
}

const OWN_START: number = startOf(process.pid);
const elders = new Map<number, number | undefined>();

/** Whether a process started before this one. Most did, and are then known at a glance. */
function isElder(pid: number): boolean {
  // A later process with the same id has a newer folder.
  const stamp = statOf(`/proc/${pid}`)?.ctimeMs;
  if (stamp !== undefined && elders.get(pid) === stamp) return true;
  const isOlder = startOf(pid) < OWN_START;
  if (isOlder) elders.set(pid, stamp);
  return isOlder;
}

/**
 * The processes that snippets started below a scratch path. A process group is not enough,
 * because daemons such as tmux leave it; some also overwrite their environment, as sshd does.
 */
function startedBelow(scratch: string, areOurs: boolean = true): number[] {
  if (!HAS_PROC) return listWithPs(scratch).map(({ pid }) => pid);
  const isBelow = (link: string): boolean =>
    attempt(() => fs.readlinkSync(link))?.startsWith(scratch) ?? false;
  return fs
    .readdirSync("/proc")
    .map(Number)
    .filter((pid) => {
      if (!pid || pid === process.pid || (areOurs && isElder(pid))) return false;
      const environment = attempt(() => fs.readFileSync(`/proc/${pid}/environ`));
      if (environment === undefined) return false;
      return (
        environment.includes(`${MARK}=${scratch}`) ||
        isBelow(`/proc/${pid}/fd/1`) ||
        isBelow(`/proc/${pid}/cwd`)
      );
    });
}

/** A negative id is a process group. */
export function kill(pid: number): void {
  attempt(() => process.kill(pid, "SIGKILL"));
}

/** Ends them all, and looks again in case one forked meanwhile. `areOurs` if this process started them. */
export async function endProcesses(scratch: string, areOurs: boolean): Promise<void> {
  for (let round = 0; round < 500; round++) {
    const pids = startedBelow(scratch, areOurs);
    if (pids.length === 0) return;
    for (const pid of pids) kill(pid);
    await sleep(2);
  }
}

/** What every thread has done so far, or `undefined` while one of them can still run. */
function idleSnapshot(scratch: string): string | undefined {
  if (!HAS_PROC) {
    const listed = listWithPs(scratch);
    return listed.some(({ state }) => /^[RUD]/.test(state))
      ? undefined
      : listed.map(({ pid }) => pid).join();
  }
  let snapshot = "";
  for (const pid of startedBelow(scratch)) {
    for (const thread of entriesOf(`/proc/${pid}/task`)) {
      const entry = `/proc/${pid}/task/${thread}`;
      if (/^[RD]/.test(processStatus(entry)[0] ?? "R")) return undefined;
      snapshot += `${thread}:${attempt(() => fs.readFileSync(`${entry}/schedstat`, "latin1"))}`;
    }
  }
  return snapshot;
}

/**
 * Waits until every process is asleep and has not run between two looks. By then `nc -l &` is
 * listening and tmux has handled its keys, however slow the machine: a busy machine keeps a
 * process runnable, and this waiting. One that never rests is given up on.
 */
export async function settle(scratch: string): Promise<void> {
  const deadline = Date.now() + LONGEST_SETTLE_MS;
  let previous = idleSnapshot(scratch);
  while (Date.now() < deadline) {
    await sleep(HAS_PROC ? 2 : 50);
    const snapshot = idleSnapshot(scratch);
    if (snapshot !== undefined && snapshot === previous) return;
    previous = snapshot;
  }
}

export function removeFolder(folder: string): void {
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    remove();
  } catch {
    // A snippet may have made its own folders read-only.
    spawnSync("chmod", ["-R", "u+rwx", folder]);
    attempt(remove);
  }
}
