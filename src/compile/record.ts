import type { Diagnostic } from "../model/diagnostic.ts";
import type { PageEntry } from "../model/entry.ts";
import { HASH_LENGTH, hash } from "../model/hash.ts";
import type { Snippet } from "../model/runner.ts";
import type { Content } from "../model/site.ts";
import type { Dependencies } from "./context.ts";

/** What every build needs to know of a post. Its content is read only for pages that show it. */
export interface Summary {
  readonly file: string;
  readonly stamp: string;
  readonly sourceHash: string;
  /** For a draft, the day on which it was compiled, which it takes as its date. */
  readonly day?: string;
  /** Absent if the file could not be read at all. */
  readonly entry?: PageEntry;
  readonly diagnostics: readonly Diagnostic[];
  readonly snippets: readonly Snippet[];
  readonly dependencies: Dependencies;
}

export interface Compiled extends Summary {
  /** Stands for the content. */
  readonly digest: string;
  readContent(): Content;
  /** The line as it is stored. */
  readonly bytes: Buffer;
}

const [TAB, NEWLINE] = [9, 10];

/**
 * One line, the same from a worker and from the cache: checksum, summary and content.
 * The checksum covers `key`, so a line from other settings or code looks like a damaged one.
 */
export function encodeRecord(key: string, summary: Summary, content: Content | undefined): Buffer {
  const [head, body] = [JSON.stringify(summary), Buffer.from(JSON.stringify(content ?? null))];
  return Buffer.concat([
    Buffer.from(`${hash(key, head, hash(body))}${head}\t`),
    body,
    Buffer.of(NEWLINE),
  ]);
}

function decodeRecord(key: string, bytes: Buffer): Compiled | undefined {
  const tab = bytes.indexOf(TAB);
  const head = bytes.toString("utf8", HASH_LENGTH, tab);
  const body = bytes.subarray(tab + 1, -1);
  const digest = hash(body);
  if (bytes.toString("latin1", 0, HASH_LENGTH) !== hash(key, head, digest)) return undefined;
  return Object.assign(JSON.parse(head) as Summary, {
    digest,
    bytes,
    readContent: (): Content => JSON.parse(body.toString()),
  });
}

export function decodeRecords(key: string, bytes: Buffer): Compiled[] {
  const records: Compiled[] = [];
  for (
    let start = 0, end = bytes.indexOf(NEWLINE);
    end !== -1;
    end = bytes.indexOf(NEWLINE, start)
  ) {
    const record = decodeRecord(key, bytes.subarray(start, end + 1));
    if (record) records.push(record);
    start = end + 1;
  }
  return records;
}
