import os from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { prepareHighlighter } from "../highlight/thread.ts";
import type { Source } from "../model/entry.ts";
import type { Settings } from "../model/settings.ts";
import { packageFile } from "../system/files.ts";
import type { Compiler } from "./compile.ts";

export interface Job {
  readonly root: string;
  readonly settings: Settings;
  readonly key: string;
  readonly storeFolder: string;
  readonly batches: readonly (readonly Source[])[];
  /** The next batch to take. It is shared, so no thread waits for another to hand out work. */
  readonly next: Int32Array;
}

export interface PoolHooks {
  receive(records: Buffer): void;
  meanwhile(): Promise<unknown>;
}

const BATCH_SIZE = 16;
/** How many batches this thread may have waiting for their colours. It bounds memory. */
const BATCHES_IN_FLIGHT = 80;

/** A thread must load and warm up everything for itself. On two cores the highlighter has the other. */
function workersFor(posts: number): number {
  const cores = os.availableParallelism();
  return Math.min(cores - 1, 7, Math.floor(posts / (cores > 2 ? 400 : 2500)));
}

/** The batches that no other thread has taken yet. */
export function* takeBatches({ batches, next }: Job): Generator<readonly Source[]> {
  for (;;) {
    const batch = batches[Atomics.add(next, 0, 1)];
    if (!batch) return;
    yield batch;
  }
}

/** Compiles on this thread, and on others too if there is enough to do. */
export async function compileInParallel(
  sources: readonly Source[],
  compiler: Compiler,
  hooks: PoolHooks,
): Promise<void> {
  const batches = Array.from({ length: Math.ceil(sources.length / BATCH_SIZE) }, (_, index) =>
    sources.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE),
  );
  if (batches.length > 1) prepareHighlighter();
  const next = new Int32Array(new SharedArrayBuffer(4));
  const { project, key, store } = compiler;
  const job: Job = {
    root: project.root,
    settings: project.settings,
    key,
    storeFolder: store.folder,
    batches,
    next,
  };
  const workers = Array.from(
    { length: workersFor(sources.length) },
    () => new Worker(packageFile("dist/compile-worker.js"), { workerData: job, execArgv: [] }),
  );

  try {
    await new Promise<void>((resolve, reject) => {
      let remaining = batches.length;
      const finish = (records: Uint8Array): void => {
        hooks.receive(Buffer.from(records.buffer, records.byteOffset, records.byteLength));
        if (--remaining === 0) resolve();
      };
      for (const worker of workers) worker.on("message", finish).on("error", reject);
      const work = async (): Promise<void> => {
        const { compileBatch } = await import("./compile.ts");
        const inFlight: Promise<void>[] = [];
        for (const batch of takeBatches(job)) {
          inFlight.push(compileBatch(batch, compiler).then(finish, reject));
          if (inFlight.length > BATCHES_IN_FLIGHT) await inFlight.shift();
          await setImmediate();
        }
        await hooks.meanwhile();
      };
      work().catch(reject);
    });
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
