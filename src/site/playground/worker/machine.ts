// What a worker has in place of a machine: files, output and events, all in memory.
import type { DriverEvent } from "../../../base/model/runner.ts";
import { withoutMarks } from "../../../snippets/results/traces.ts";
import { type Message, MOST_OUTPUT } from "../protocol.ts";

/** A browser's worker, or the process in which the build tries the same script. */
export interface Host {
  tell(message: Message): void;
  onUncaught(listener: (thrown: unknown) => void): void;
  /** Only outside a browser: the folder of the runtime's package. */
  readonly folder?: string;
}

const { JSON: json, Map: Table } = globalThis;

class Machine {
  host: Host = { tell() {}, onUncaught() {} };
  /** The post's saved files. */
  readonly files: Map<string, string> = new Table();
  #output: string = "";
  #printed: number = 0;
  /** By their text: a check in a loop sends the same event many times. */
  #events: Map<string, DriverEvent> = new Table();

  write(marked: string): void {
    if (this.#printed > MOST_OUTPUT) return;
    const printed = withoutMarks(marked).slice(0, MOST_OUTPUT + 1 - this.#printed);
    this.#output += marked;
    this.#printed += printed.length;
    // At once, since a loop that never ends gives no later chance.
    if (printed !== "") this.host.tell({ printed });
    if (this.#printed > MOST_OUTPUT) this.host.tell({ isOverflowing: true });
  }

  /** For a session that keeps its output itself. */
  show(printed: string): string {
    this.write(printed);
    return this.takeOutput();
  }

  startBlock(index: number): void {
    this.#printed = 0;
    this.host.tell({ started: index });
  }

  takeOutput(): string {
    const output = this.#output;
    this.#output = "";
    return output;
  }

  send(line: string): void {
    if (!this.#events.has(line)) this.#events.set(line, json.parse(line));
  }

  takeEvents(): DriverEvent[] {
    const events = [...this.#events.values()];
    this.#events.clear();
    return events;
  }
}

export const machine: Machine = new Machine();
