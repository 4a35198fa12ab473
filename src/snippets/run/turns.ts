// Blocks run one after another. But one that waits for another session's lock is left to wait, as
// in a second terminal, and is judged once a later block has let it go on.
import { setTimeout as sleep } from "node:timers/promises";
import type { SessionRun } from "./session-run.ts";

/** MySQL renews its list of waiting transactions only if it has not been read for 100 ms. */
const LOOK_AGAIN_MS = 150;

export class Turns {
  readonly #running: Map<SessionRun, Promise<void>> = new Map();
  readonly #mayOverlap: boolean;

  /** With one session, nothing could end a wait. */
  constructor(mayOverlap: boolean) {
    this.#mayOverlap = mayOverlap;
  }

  /** Starts a session's next block, and returns once every block has ended or is waiting. */
  async take(session: SessionRun, run: () => Promise<void>): Promise<void> {
    await this.#running.get(session);
    if (!this.#mayOverlap) return run();
    await this.#untilAtRest();
    this.#running.set(
      session,
      run().finally(() => this.#running.delete(session)),
    );
    await this.#untilAtRest();
  }

  async finish(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  async #untilAtRest(): Promise<void> {
    // A block that ends may let another go on, so then all are looked at again.
    for (let count = -1; count !== this.#running.size; ) {
      count = this.#running.size;
      for (const [session, ended] of [...this.#running]) {
        do await Promise.race([ended, sleep(LOOK_AGAIN_MS, undefined, { ref: false })]);
        while (this.#running.has(session) && !(await session.isWaiting()));
      }
    }
  }
}
