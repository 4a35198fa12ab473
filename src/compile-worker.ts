// A thread that compiles posts. It loads the blog's plugins for itself.

import { parentPort, workerData } from "node:worker_threads";
import { compileBatch } from "./compile/compile.ts";
import { type Job, takeBatches } from "./compile/pool.ts";
import { Store } from "./compile/store.ts";
import { loadProject } from "./project.ts";

const job: Job = workerData;
const project = await loadProject(job.root, job.settings);
const compiler = { project, key: job.key, store: new Store(job.storeFolder) };
for (const batch of takeBatches(job)) parentPort?.postMessage(await compileBatch(batch, compiler));
