// Started by the watchdog once the process that ran the snippets has died.
import { entriesOf } from "../../base/system/files.ts";
import { untilStopped } from "./lifeline.ts";
import { endProcesses, removeFolder } from "./processes.ts";

const [, , folder] = process.argv;
if (folder) {
  const scratches = entriesOf(folder);
  await untilStopped(scratches.map((name) => `${folder}/${name}`));
  await endProcesses(`${folder}/`, false);
  removeFolder(folder);
}
