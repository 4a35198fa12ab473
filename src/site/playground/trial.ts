// Runs a session once in the script that readers get.
import fs from "node:fs";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { packageFile } from "../../base/system/files.ts";
import { withScratch } from "../../snippets/process/scratch.ts";
import { runTool } from "../../snippets/process/tools.ts";
import type { Ending, Message, RuntimeName } from "./protocol.ts";
import { bundledFile, type Runtime } from "./runtimes.ts";
import type { Trial } from "./trial-host.ts";

const START_UP_MS = 60_000;
/** The tests ran in UTC and in English. What holds on both sides of that holds for any reader. */
const [EAST, WEST] = [
  { TZ: "Pacific/Auckland", LANG: "de_DE.UTF-8", LC_ALL: "de_DE.UTF-8" },
  { TZ: "America/St_Johns", LANG: "en_GB.UTF-8", LC_ALL: "en_GB.UTF-8" },
];
const KNOWS_TIME = /date|time/i;
/** A worker in Chromium has about half of Node's stack. */
const STACK = "--stack-size=400";

export interface Tried {
  readonly endings: readonly Ending[];
  /** Why it stopped early, and the index of the block that was running, if any was. */
  readonly stop?: { readonly reason: string; readonly index?: number };
}

function reasonIn(messages: readonly Message[], stderr: string): string {
  const last = messages.at(-1) ?? {};
  if ("failure" in last) return String(last.failure).split("\n")[0] ?? "";
  if ("isOverflowing" in last) return "It prints too much";
  return /^\w*Error.*/m.exec(stderr)?.[0] ?? "It does not finish";
}

function tryOnce(
  name: RuntimeName,
  runtime: Runtime,
  blocks: readonly Snippet[],
  project: Project,
  variables: Readonly<Record<string, string>>,
): Promise<Tried> {
  return withScratch(
    project,
    async () => ({}),
    async (scratch) => {
      const trial: Trial = { script: bundledFile(`${name}.js`), runtime, blocks };
      fs.writeFileSync(`${scratch.root}trial.json`, JSON.stringify(trial));
      const { stdout, stderr } = await runTool(
        [
          process.execPath,
          STACK,
          packageFile("dist/site/playground/trial-host.js"),
          `${scratch.root}trial.json`,
        ],
        {
          variables,
          timeoutMs: blocks.reduce(
            (sum, { timeoutMs }) => sum + timeoutMs,
            runtime.folder ? START_UP_MS : 5000,
          ),
        },
        scratch,
      );
      const messages = (stdout.match(/^\{.*\}$/gm) ?? []).map((line): Message => JSON.parse(line));
      const endings = messages.flatMap((each) => ("ended" in each ? each.ended : []));
      if (messages.some((each) => "isDone" in each)) return { endings };
      const index = messages.findLast((each) => "started" in each)?.started;
      return { endings, stop: { reason: reasonIn(messages, stderr), index } };
    },
  );
}

/** A block has an ending for each place in which it was tried. */
export async function tryInRuntime(
  name: RuntimeName,
  runtime: Runtime,
  blocks: readonly Snippet[],
  project: Project,
): Promise<Tried> {
  const east = await tryOnce(name, runtime, blocks, project, EAST);
  // PGlite is set to UTC, wherever it runs.
  if (east.stop || name === "postgres" || !blocks.some(({ code }) => KNOWS_TIME.test(code.text)))
    return east;
  const west = await tryOnce(name, runtime, blocks, project, WEST);
  return { endings: [...east.endings, ...west.endings], stop: west.stop };
}
