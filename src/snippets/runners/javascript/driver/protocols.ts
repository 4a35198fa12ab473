// Tells from the bytes on a connection whether its server still owes an answer.
import { Buffer } from "node:buffer";

const { Math, Number } = globalThis;

export interface Dialogue {
  sent(bytes: Buffer): void;
  received(bytes: Buffer): void;
  isOwed(): boolean;
}

/** Cuts a stream into messages. */
class Messages {
  /** Reads the start of one, and gives its length, or nothing if too little of it has come. */
  readonly #read: (start: Buffer) => number | undefined;
  #held: Buffer = Buffer.alloc(0);
  #toCome: number = 0;

  constructor(read: (start: Buffer) => number | undefined) {
    this.#read = read;
  }

  get isMidway(): boolean {
    return this.#toCome > 0 || this.#held.length > 0;
  }

  add(bytes: Buffer): void {
    this.#held = Buffer.concat([this.#held, bytes]);
    do {
      const passed = Math.min(this.#toCome, this.#held.length);
      this.#held = this.#held.subarray(passed);
      this.#toCome -= passed;
      if (this.#held.length === 0) return;
      this.#toCome = this.#read(this.#held) ?? 0;
    } while (this.#toCome > 0);
  }
}

function between(requests: Messages, answers: Messages, isOwed: () => boolean): Dialogue {
  return {
    sent: (bytes) => requests.add(bytes),
    received: (bytes) => answers.add(bytes),
    isOwed: () => answers.isMidway || isOwed(),
  };
}

const ASKS_FOR_TLS = 80877103;

/** The start, each Query and each Sync end in a ReadyForQuery. A Flush asks for an answer without one. */
function postgres(): Dialogue {
  let [owed, isFlushed, isTlsAsked] = [0, false, false];
  const requests = new Messages((start) => {
    const isFirst = start[0] === 0;
    if (start.length < (isFirst ? 8 : 5)) return undefined;
    const type = start.toString("latin1", 0, 1);
    if (isFirst && start.readUInt32BE(4) === ASKS_FOR_TLS) isTlsAsked = true;
    else if (isFirst || "QSX".includes(type)) owed++;
    isFlushed = type === "H";
    return isFirst ? start.readUInt32BE(0) : 1 + start.readUInt32BE(1);
  });
  const answers = new Messages((start) => {
    if (isTlsAsked) {
      isTlsAsked = false;
      return 1;
    }
    if (start.length < 5) return undefined;
    const type = start.toString("latin1", 0, 1);
    if (type === "Z") owed = Math.max(0, owed - 1);
    if (type !== "N") isFlushed = false;
    return 1 + start.readUInt32BE(1);
  });
  return between(requests, answers, () => owed > 0 || isFlushed || isTlsAsked);
}

const CLOSES_STATEMENT = 0x19;
const MORE_RESULTS = 8;

/** The server speaks first, and then they take turns. A result says if another follows. */
function mysql(): Dialogue {
  let isOwed = true;
  const packets = (read: (payload: Buffer, sequence?: number) => void): Messages =>
    new Messages((start) => {
      const length = start.length < 4 ? Infinity : 4 + start.readUIntLE(0, 3);
      if (start.length < Math.min(length, 32)) return undefined;
      read(start.subarray(4, length), start[3]);
      return length;
    });
  const requests = packets((payload, sequence) => {
    isOwed ||= sequence !== 0 || payload[0] !== CLOSES_STATEMENT;
  });
  const answers = packets((payload) => {
    const after = (at: number): number => at + ({ 252: 3, 253: 4, 254: 9 }[payload[at] ?? 0] ?? 1);
    const isEnd = payload[0] === 0xfe && payload.length === 5;
    const isOk = payload[0] === 0 || payload[0] === 0xfe;
    const status = isEnd ? payload[3] : isOk ? payload[after(after(1))] : 0;
    isOwed = ((status ?? 0) & MORE_RESULTS) !== 0;
  });
  return between(requests, answers, () => isOwed);
}

/** Calls `count` as each outermost value of Redis's protocol ends. */
function values(count: () => void): Messages {
  let toCome = 0;
  return new Messages((start) => {
    const end = start.indexOf("\n") + 1;
    if (end === 0) return undefined;
    const sign = start.toString("latin1", 0, 1);
    const size = Number(start.toString("latin1", 1, end));
    toCome ||= 1;
    if (size > 0 && "*~>%".includes(sign)) toCome += sign === "%" ? 2 * size : size;
    if (--toCome === 0) count();
    return size >= 0 && "$=!".includes(sign) ? end + size + 2 : end;
  });
}

/** Each command has one reply. A subscriber gets more. */
function redis(): Dialogue {
  let owed = 0;
  const answers = values(() => {
    owed = Math.max(0, owed - 1);
  });
  return between(
    values(() => owed++),
    answers,
    () => owed > 0,
  );
}

/** Of any other server it is only known who spoke last. */
function unknown(): Dialogue {
  let isOwed = false;
  return {
    sent(): void {
      isOwed = true;
    },
    received(): void {
      isOwed = false;
    },
    isOwed: () => isOwed,
  };
}

export function dialogueWith(service: string): Dialogue {
  return ({ postgres, mysql, redis }[service] ?? unknown)();
}
