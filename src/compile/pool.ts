import os from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Source } from "../model/entry.ts";
import { packageFile } from "../model/files.ts";
import type { Settings } from "../read/settings-schema.ts";
import type { Toolkit } from "../toolkit.ts";

export interface Job {
  readonly root: string;
  readonly settings: Settings;
  readonly key: string;
  readonly batches: readonly (readonly Source[])[];
  /** The next batch to take. It is shared, so no thread waits for another to hand out work. */
  readonly next: Int32Array;
}

const BATCH_SIZE = 8;
/** A thread must load and warm up the grammars for itself, which fewer posts do not repay. */
const POSTS_PER_WORKER = 60;

/** Compiles on worker threads, and on this one once `otherWork` is done. */
export async function compileInParallel(
  sources: readonly Source[],
  toolkit: Toolkit,
  key: string,
  receive: (records: Buffer) => void,
  otherWork: Promise<unknown>,
): Promise<void> {
  const batches = Array.from({ length: Math.ceil(sources.length / BATCH_SIZE) }, (_, index) =>
    sources.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE),
  );
  const next = new Int32Array(new SharedArrayBuffer(4));
  const job: Job = { root: toolkit.root, settings: toolkit.settings, key, batches, next };
  const count = Math.min(
    os.availableParallelism() - 1,
    Math.floor(sources.length / POSTS_PER_WORKER),
    7,
  );
  const workers = Array.from(
    { length: count },
    () => new Worker(packageFile("dist/compile/worker.js"), { workerData: job, execArgv: [] }),
  );

  try {
    await new Promise<void>((resolve, reject) => {
      let remaining = batches.length;
      const finish = (records: Uint8Array): void => {
        receive(Buffer.from(records.buffer, records.byteOffset, records.byteLength));
        if (--remaining === 0) resolve();
      };
      for (const worker of workers) worker.on("message", finish).on("error", reject);
      const help = async (): Promise<void> => {
        if (workers.length > 0) await otherWork;
        const { compileBatch } = await import("./compile.ts");
        for (
          let batch = batches[Atomics.add(next, 0, 1)];
          batch;
          batch = batches[Atomics.add(next, 0, 1)]
        ) {
          finish(await compileBatch(batch, toolkit, key));
          await setImmediate();
        }
      };
      help().catch(reject);
    });
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
