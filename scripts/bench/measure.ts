import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageFile } from "../../src/base/system/files.ts";

export const OCTOPROOF: readonly string[] = [process.execPath, packageFile("dist/cli/main.js")];

export interface Sample {
  readonly seconds: number;
  readonly megabytes?: number;
}

/** Times a whole process. GNU time, if it is installed, adds its peak memory. */
export function measure(cwd: string, command: readonly string[]): Sample {
  const [program = "", ...words] =
    fs.existsSync("/usr/bin/time") && process.platform === "linux"
      ? ["/usr/bin/time", "-f", "peak %M", ...command]
      : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  const kilobytes = /peak (\d+)\s*$/.exec(stderr)?.[1];
  return { seconds, megabytes: kilobytes ? Number(kilobytes) / 1024 : undefined };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** A temporary folder with these files, which goes when the process ends. */
export function folderWith(files: Readonly<Record<string, string>>): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "octoproof-bench-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

export function describeMachine(): string {
  return `${os.availableParallelism()} cores, ${os.cpus()[0]?.model}, Node ${process.versions.node}`;
}

/** Takes turns at the runs, and prints the median seconds of each, and its ratio to the first. */
export function printRatios(
  roundCount: number,
  runs: Readonly<Record<string, () => number>>,
): void {
  const rounds = Array.from({ length: roundCount }, () => Object.values(runs).map((run) => run()));
  const timeOf = (index: number): number => median(rounds.map((round) => round[index] ?? 0));
  console.log(`Median of ${roundCount}; ${describeMachine()}\n`);
  console.log("| Run | Seconds | Ratio |\n| --- | --- | --- |");
  for (const [index, name] of Object.keys(runs).entries())
    console.log(
      `| ${name} | ${timeOf(index).toFixed(2)} | ${(timeOf(index) / timeOf(0)).toFixed(2)} |`,
    );
}
