// Started by the watchdog once the process that ran the snippets has died.
import { endProcesses, removeFolder } from "./processes.ts";

const [, , folder] = process.argv;
if (folder) {
  await endProcesses(`${folder}/`, false);
  removeFolder(folder);
}
