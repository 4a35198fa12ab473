// Starts a post's servers, waits until they answer, and ends them with the post.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import { Interruption } from "../../base/model/runner.ts";
import { LIFELINE, onLifeline, untilStopped } from "../process/lifeline.ts";
import { createPipe } from "../process/pipe.ts";
import type { Scratch } from "../process/scratch.ts";
import { type Lodged, tryPort } from "./lodge.ts";
import type { Command, Readiness } from "./service.ts";
import { makeDataFolder } from "./template.ts";
import { unprivilegedPrefix } from "./unprivileged.ts";

const USUAL_SECONDS = 60;
/** A data folder may have to be made, on a machine that is busy. */
const SET_UP_SECONDS = 180;
const LOG_LINES = 20;
const AS_ROOT =
  "It ran as root, which some servers refuse: install util-linux for its setpriv, or test as another user.";

export class StartFailure extends Interruption {
  /** Its last lines. */
  readonly log: string;
  /** Another program took the port between our look and the server's start. */
  isPortTaken: boolean = false;

  constructor(
    { server: { label, name, definition } }: Lodged,
    what: string,
    log: string,
    isRoot: boolean,
  ) {
    const remedy =
      definition.command === undefined
        ? `Mend its installation, or name another as the "command" of "${name}" under "services:" in content/site.yml.`
        : `Check "${name}" under "services:" in content/site.yml. Its command has to stay in the foreground.`;
    super(`${label} did not start: ${what}`, isRoot ? `${AS_ROOT} ${remedy}` : remedy);
    this.log = log.trimEnd().split("\n").slice(-LOG_LINES).join("\n");
  }
}

interface Site {
  readonly scratch: Scratch;
  readonly project: Project;
  readonly prefix: Command | undefined;
  readonly succeeds: Readiness["succeeds"];
  readonly signal: AbortSignal | undefined;
}

async function start(
  lodged: Lodged,
  { scratch, project, prefix, succeeds, signal }: Site,
): Promise<void> {
  const { launch, lodging, server } = lodged;
  const logFile = `${lodging.folder}/log`;
  const log = (): string => fs.readFileSync(logFile, "utf8");
  const failure = (what: string): StartFailure => new StartFailure(lodged, what, log(), !prefix);

  /** Gives how it ended, in words. */
  function begin(command: Command): Promise<string | undefined> {
    fs.writeFileSync(logFile, "");
    const held = onLifeline(scratch.root + LIFELINE, launch.stopSignal, [
      ...(prefix ?? []),
      ...command,
    ]);
    return scratch.launcher
      .launch(held, logFile)
      .status.then(
        (status) => (status === 0 ? undefined : `it exited with status ${status}`),
        messageOf,
      );
  }
  function after(seconds: number): Promise<string> {
    const late = `it was not ready after ${seconds} s`;
    return sleep(seconds * 1000, late, { ref: false, signal }).catch(() => "the run was cancelled");
  }
  async function run(command: Command): Promise<void> {
    const problem = await Promise.race([begin(command), after(SET_UP_SECONDS)]);
    if (problem) throw failure(problem);
  }

  await makeDataFolder(lodged, project, run);
  if (launch.prepare) await run(launch.prepare);
  if (!launch.command) return;
  const ended = begin(launch.command).then((problem) => problem ?? "it exited with status 0");
  const stopped = Promise.race([ended, after(server.definition.timeout ?? USUAL_SECONDS)]);
  for (let pause = 4; ; pause = Math.min(pause * 1.1, 250)) {
    const answer = await Promise.race([
      stopped,
      sleep(pause).then(() => launch.isReady({ succeeds, log })),
    ]);
    if (answer === true) return;
    if (answer === false) continue;
    const hasEnded = answer === (await Promise.race([ended, sleep(0)]));
    throw Object.assign(failure(answer), {
      isPortTaken: hasEnded && !(await tryPort(lodging.port)),
    });
  }
}

/** It throws a `StartFailure` if one does not start. */
export async function whileServing<Result>(
  all: readonly Lodged[],
  scratch: Scratch,
  project: Project,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const succeeds: Readiness["succeeds"] = async (command) =>
    (await scratch.launcher.launch(command, "/dev/null").status.catch(() => 1)) === 0;
  const lifeline = fs.openSync(createPipe(scratch.root + LIFELINE), fs.constants.O_RDWR);
  try {
    const prefix = await unprivilegedPrefix(scratch, succeeds);
    // In the post's order, since one may connect to another as it starts.
    for (const lodged of all) await start(lodged, { scratch, project, prefix, succeeds, signal });
    return await work();
  } finally {
    fs.closeSync(lifeline);
    await untilStopped([scratch.root]);
  }
}
