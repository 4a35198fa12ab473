import { parentPort, workerData } from "node:worker_threads";
import type { Source } from "../model/entry.ts";
import { loadToolkit } from "../toolkit.ts";
import { compileBatch } from "./compile.ts";
import type { Job } from "./pool.ts";

const { root, settings, key, batches, next }: Job = workerData;
const toolkit = await loadToolkit(root, settings);

let batch: readonly Source[] | undefined = batches[Atomics.add(next, 0, 1)];
for (; batch; batch = batches[Atomics.add(next, 0, 1)]) {
  parentPort?.postMessage(await compileBatch(batch, toolkit, key));
}
