// Started by the watchdog once the process that ran the snippets has died.
import fs from "node:fs";
import { attempt } from "../../base/system/attempt.ts";
import { untilStopped } from "./lifeline.ts";
import { endProcesses, removeFolder } from "./processes.ts";

const [, , folder] = process.argv;
if (folder) {
  const scratches = attempt(() => fs.readdirSync(folder)) ?? [];
  await untilStopped(scratches.map((name) => `${folder}/${name}`));
  await endProcesses(`${folder}/`, false);
  removeFolder(folder);
}
