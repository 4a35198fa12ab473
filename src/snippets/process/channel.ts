import fs from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { LIMITS } from "../../base/model/limits.ts";
import { type Driver, type DriverEvent, Exit, Interruption } from "../../base/model/runner.ts";
import { attempt } from "../../base/system/attempt.ts";
import { PipeReader } from "./pipe.ts";

/** The private line to a driver. Nothing that a snippet prints can pass for one of its events. */
export class Channel implements Driver {
  readonly #requests: number;
  readonly #reader: PipeReader;
  readonly #decoder: StringDecoder = new StringDecoder();
  #partial: string = "";
  /** By their text: a check in a loop sends the same event many times. */
  #events: Map<string, DriverEvent> = new Map();
  /** Of the displays since the last request ended. */
  #displayedBytes: number = 0;
  #waiting: { resolve(events: DriverEvent[]): void; reject(reason: Error): void } | undefined;
  #ending: string | undefined;

  constructor(requests: string, events: string) {
    this.#requests = fs.openSync(requests, fs.constants.O_RDWR);
    this.#reader = new PipeReader(events, (bytes) => this.#receive(bytes));
  }

  request(line: string): Promise<readonly DriverEvent[]> {
    if (this.#ending !== undefined) {
      const remedy = "Give the block that ended it a session: of its own.";
      return Promise.reject(
        new Interruption(`The interpreter had already ${this.#ending}`, remedy),
      );
    }
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      fs.writeSync(this.#requests, `${line}\n`);
    });
  }

  exited(status: number): void {
    this.#reader.drain();
    this.#ending = `exited with status ${status}`;
    this.#waiting?.reject(new Exit(status, [...this.#events.values()]));
  }

  failedToStart({ message }: Error): void {
    this.#ending = "failed to start";
    this.#waiting?.reject(
      new Interruption(`The interpreter failed to start (${message})`, "Check its command."),
    );
  }

  close(): void {
    this.#reader.close();
    fs.closeSync(this.#requests);
  }

  #receive(bytes: Buffer): void {
    const lines = this.#decoder.write(bytes).split("\n");
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() ?? "";
    for (const line of lines) {
      const event: DriverEvent | undefined = attempt(() => JSON.parse(line));
      if (!event) {
        const message = `The driver sent "${line.slice(0, 80)}", which is not JSON`;
        this.#waiting?.reject(new Interruption(message, "Check the runner."));
        continue;
      }
      if ("display" in event && !this.#mayDisplay(line)) continue;
      this.#events.set(line, event);
      if (!event.done) continue;
      this.#waiting?.resolve([...this.#events.values()]);
      this.#events = new Map();
      this.#displayedBytes = 0;
    }
  }

  #mayDisplay(line: string): boolean {
    // Base64 has four characters for three bytes. Many small displays are a flood too.
    this.#displayedBytes += Math.max(line.length * 0.75, 1024);
    if (this.#displayedBytes <= LIMITS.resultBytes) return true;
    this.#waiting?.reject(
      new Interruption(
        `The block displayed more than ${LIMITS.resultBytes / 1024 ** 2} MB`,
        "Look for an endless loop, or show less.",
      ),
    );
    return false;
  }
}
