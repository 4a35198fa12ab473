import { parentPort, workerData } from "node:worker_threads";
import { compileBatch } from "./compile/compile.ts";
import type { Job } from "./compile/pool.ts";
import type { Source } from "./model/entry.ts";
import { loadProject } from "./project.ts";

const { root, settings, key, batches, next }: Job = workerData;
const project = await loadProject(root, settings);

let batch: readonly Source[] | undefined = batches[Atomics.add(next, 0, 1)];
for (; batch; batch = batches[Atomics.add(next, 0, 1)]) {
  parentPort?.postMessage(await compileBatch(batch, project, key));
}
