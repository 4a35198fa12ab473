import fs from "node:fs";
import { LIMITS } from "../../base/model/limits.ts";
import {
  type Driver,
  type Interpreter,
  Interruption,
  type ToolOptions,
  type ToolResult,
  type Workspace,
} from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { markBytes, withoutMarks } from "../results/traces.ts";
import { Channel } from "./channel.ts";
import type { Launched } from "./launcher.ts";
import { createPipe, PipeReader } from "./pipe.ts";
import { settle } from "./processes.ts";
import type { Scratch } from "./scratch.ts";
import { runTool } from "./tools.ts";

/** Runs one session's programs, and enforces their limits from outside. */
export class SessionWorkspace implements Workspace {
  readonly interpreter: Interpreter;
  readonly folder: string;
  readonly temporary: string;
  readonly root: string;
  readonly snippets: readonly Snippet[];
  readonly saved: readonly Snippet[] | undefined;
  readonly isConfined: boolean;
  readonly #scratch: Scratch;
  readonly #private: string;
  readonly #signal: AbortSignal | undefined;
  readonly #children: Launched[] = [];
  readonly #channels: Channel[] = [];
  #output: PipeReader | undefined;
  #isClosed: boolean = false;
  #chunks: Buffer[] = [];
  #printedBytes: number = 0;
  #interrupt: (reason: Interruption) => void = () => {};

  constructor(
    scratch: Scratch,
    interpreter: Interpreter,
    { snippets, saved }: Pick<Workspace, "snippets" | "saved">,
    signal?: AbortSignal,
  ) {
    this.root = scratch.blogRoot;
    this.snippets = snippets;
    this.saved = saved;
    this.isConfined = scratch.isConfined;
    this.#signal = signal;
    this.interpreter = interpreter;
    this.folder = scratch.home;
    this.temporary = scratch.temporary;
    this.#scratch = scratch;
    this.#private = fs.mkdtempSync(`${scratch.root}session-`);
  }

  /** Real pipes, since `> /dev/stderr` fails on Node's sockets and would truncate a file. */
  connect(): void {
    const pipe = createPipe(`${this.#private}/output`);
    this.#output = new PipeReader(pipe, (bytes) => this.#collect(bytes));
  }

  /** Gives `work` a time limit and a fresh allowance of output. */
  async limit<Result>(milliseconds: number, work: () => Result | Promise<Result>): Promise<Result> {
    this.#printedBytes = 0;
    const interrupted = new Promise<never>((_resolve, reject) => {
      this.#interrupt = reject;
    });
    const timer = setTimeout(() => {
      const remedy =
        "Look for an endless loop, wait or timer. If it is only slow, add timeout:60s.";
      this.#interrupt(
        new Interruption(`The block did not finish in ${milliseconds / 1000} s`, remedy),
      );
    }, milliseconds);
    const cancel = (): void =>
      this.#interrupt(new Interruption("The run was cancelled", "Run it again."));
    this.#signal?.addEventListener("abort", cancel);
    if (this.#signal?.aborted) cancel();
    try {
      return await Promise.race([interrupted, (async () => work())()]);
    } finally {
      clearTimeout(timer);
      this.#signal?.removeEventListener("abort", cancel);
    }
  }

  stash(name: string, contents: string): string {
    // ext4 flushes a file to disk when it is overwritten, but not when it is replaced.
    fs.rmSync(`${this.#private}/${name}`, { force: true });
    fs.writeFileSync(`${this.#private}/${name}`, contents);
    return `${this.#private}/${name}`;
  }

  save(name: string, contents: string): Promise<void> {
    return this.#scratch.launcher.save(name, contents);
  }

  capture(command: readonly string[], options: ToolOptions = {}): Promise<ToolResult> {
    return runTool(command, options, this.#scratch);
  }

  /** Each driver has pipes of its own, so that one which was left waiting gets no request. */
  startDriver(command: (requests: string, events: string) => readonly string[]): Driver {
    const requests = createPipe(`${this.#private}/requests-${this.#channels.length}`);
    const events = createPipe(`${this.#private}/events-${this.#channels.length}`);
    const channel = new Channel(requests, events);
    this.#channels.push(channel);
    this.execute(command(requests, events)).then(
      (status) => channel.exited(status),
      (reason: Error) => channel.failedToStart(reason),
    );
    return channel;
  }

  execute(command: readonly string[]): Promise<number> {
    if (this.#isClosed) return Promise.reject(new Error("its session has ended"));
    const child = this.#scratch.launcher.launch(command, `${this.#private}/output`);
    this.#children.push(child);
    return child.status;
  }

  takeOutput(): string {
    return withoutMarks(this.takeMarkedOutput());
  }

  takeMarkedOutput(): string {
    this.#output?.drain();
    return Buffer.concat(this.#chunks.splice(0)).toString();
  }

  /** Whether the cap was passed, which a last drain can find after the block has ended. */
  get overflow(): Interruption | undefined {
    if (this.#printedBytes <= LIMITS.snippetOutputBytes) return undefined;
    return new Interruption(
      "The block printed more than 1 MB",
      "Look for an endless loop, or print less.",
    );
  }

  settle(): Promise<void> {
    return settle(this.#scratch.root);
  }

  close(): void {
    this.#isClosed = true;
    for (const child of this.#children.splice(0)) child.end();
    this.#output?.close();
    for (const channel of this.#channels.splice(0)) channel.close();
  }

  #collect(bytes: Buffer): void {
    if (!this.overflow) this.#chunks.push(bytes);
    this.#printedBytes += bytes.length - markBytes(bytes.toString("latin1"));
    if (this.overflow) this.#interrupt(this.overflow);
  }
}
