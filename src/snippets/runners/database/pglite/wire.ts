// As much of PostgreSQL's protocol as a simple query needs. Values stay the server's own text.

export type Row = readonly (string | null)[];

export interface Column {
  readonly name: string;
  readonly dataTypeID: number;
}

/** By the protocol's letter for each: `M` is the message, and `D` the detail. */
export type Fields = Readonly<Record<string, string>>;

export type Message =
  | { readonly columns: readonly Column[] }
  | { readonly row: Row }
  | { readonly tag: string }
  | { readonly copied: string }
  | { readonly notification: readonly [pid: number, channel: string, payload: string] }
  | { readonly report: Fields; readonly isError: boolean };

function framed(type: string, text: string): number[] {
  const body = new TextEncoder().encode(text);
  const length = [24, 16, 8, 0].map((shift) => ((body.length + 4) >> shift) & 255);
  return [type.charCodeAt(0), ...length, ...body];
}

/** `rows` are for COPY to read. */
export function query(sql: string, rows?: string): Uint8Array {
  const copy = rows === undefined ? [] : [...framed("d", rows), ...framed("c", "")];
  return Uint8Array.from([...framed("Q", `${sql}\0`), ...copy]);
}

class Reader {
  readonly #bytes: Uint8Array;
  #at: number = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isDone(): boolean {
    return this.#at >= this.#bytes.length;
  }

  take(length: number): Uint8Array {
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }

  integer(length: number): number {
    return this.take(length).reduce((sum, byte) => (sum << 8) | byte, 0);
  }

  text(length: number = this.#bytes.length): string {
    return new TextDecoder().decode(this.take(length));
  }

  name(): string {
    return this.text(this.#bytes.indexOf(0, this.#at) + 1 - this.#at).slice(0, -1);
  }
}

function columnIn(body: Reader): Column {
  const name = body.name();
  body.take(6);
  const dataTypeID = body.integer(4);
  body.take(8);
  return { name, dataTypeID };
}

function cellIn(body: Reader): string | null {
  const length = body.integer(4);
  return length < 0 ? null : body.text(length);
}

function messageOf(type: string, body: Reader): Message | undefined {
  const each = <Item>(read: (body: Reader) => Item): Item[] =>
    Array.from({ length: body.integer(2) }, () => read(body));
  if (type === "T") return { columns: each(columnIn) };
  if (type === "D") return { row: each(cellIn) };
  if (type === "C") return { tag: body.name() };
  if (type === "d") return { copied: body.text() };
  if (type === "A") return { notification: [body.integer(4), body.name(), body.name()] };
  if (type !== "E" && type !== "N") return undefined;
  const fields = body
    .text()
    .split("\0")
    .map((field) => [field.charAt(0), field.slice(1)]);
  return { report: Object.fromEntries(fields), isError: type === "E" };
}

export function messagesIn(bytes: Uint8Array): Message[] {
  const messages: Message[] = [];
  for (const reader = new Reader(bytes); !reader.isDone; ) {
    const type = reader.text(1);
    const message = messageOf(type, new Reader(reader.take(reader.integer(4) - 4)));
    if (message) messages.push(message);
  }
  return messages;
}
