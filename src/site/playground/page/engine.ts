// Downloads a runtime, and runs each program in a worker that has run nothing before.
import type { Snippet } from "../../../base/model/snippet.ts";
import type { Message, PostData, Request, RuntimeName } from "../protocol.ts";

type Files = Extract<Request, { files: unknown }>["files"];
export type Progress = (loaded: number, total: number) => void;

/** A worker, and a promise that settles when it can run. */
interface Started {
  readonly worker: Worker;
  readonly ready: Promise<void>;
}

async function download(address: URL, onBytes: (amount: number) => void): Promise<Blob> {
  const { ok, status, body } = await fetch(address);
  if (!ok || !body) throw new Error(`${status} ${address.pathname}`);
  const counting = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream): void {
      onBytes(chunk.length);
      stream.enqueue(chunk);
    },
  });
  return new Response(body.pipeThrough(counting)).blob();
}

export class Engine {
  /** The latest run hears of the download, which an earlier one may have begun. */
  onProgress: Progress = () => {};
  readonly #name: RuntimeName;
  readonly #listed: NonNullable<PostData["files"][RuntimeName]>;
  #files: Promise<Files> | undefined;
  #spare: Started | undefined;

  constructor(name: RuntimeName, { files }: PostData) {
    this.#name = name;
    this.#listed = files[name] ?? {};
  }

  /** The caller aborts `signal` when the run is over, for whatever reason. That ends the worker. */
  async run(
    blocks: readonly Snippet[],
    last: number,
    listen: (message: Message) => void,
    signal: AbortSignal,
  ): Promise<void> {
    this.#files ??= this.#download();
    const files = await this.#files.catch((thrown) => {
      this.#files = undefined;
      throw thrown;
    });
    signal.throwIfAborted();
    const { worker, ready } = this.#spare ?? this.#start(files);
    this.#spare = undefined;
    signal.addEventListener("abort", () => {
      worker.onmessage = null;
      worker.terminate();
      // Python takes seconds to start, which can pass while the reader looks at the result.
      this.#spare ??= this.#start(files);
    });
    await ready;
    worker.onmessage = ({ data }) => listen(data);
    worker.postMessage({ blocks, last } satisfies Request);
  }

  #start(files: Files): Started {
    const worker = new Worker(new URL(`${this.#name}.js`, import.meta.url), { type: "module" });
    const ready = new Promise<void>((resolve, reject) => {
      worker.onerror = ({ message }) => reject(new Error(message ?? `${this.#name}.js`));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("made" in data) Object.assign(files, data.made);
        else if ("failure" in data) reject(new Error(data.failure));
        else resolve();
      };
    });
    // A spare one that has failed is not worth keeping.
    ready.catch(() => {
      if (this.#spare?.worker === worker) this.#spare = undefined;
    });
    worker.postMessage({ files } satisfies Request);
    return { worker, ready };
  }

  async #download(): Promise<Files> {
    const entries = Object.entries(this.#listed);
    const total = entries.reduce((sum, [, { bytes }]) => sum + bytes, 0);
    let loaded = 0;
    const count = (amount: number): void => {
      loaded += amount;
      this.onProgress(loaded, total);
    };
    if (total > 0) count(0);
    const files = entries.map(async ([name, { path }]) => {
      const address = new URL(`../${path}`, import.meta.url);
      return [name, name.endsWith(".mjs") ? address.href : await download(address, count)];
    });
    return Object.fromEntries(await Promise.all(files));
  }
}
