import type { Diagnostic } from "../model/diagnostic.ts";
import type { PageEntry } from "../model/entry.ts";
import type { Snippet } from "../model/runner.ts";
import type { Content } from "../model/site.ts";
import { HASH_LENGTH, hash } from "../text/hash.ts";
import type { Dependencies } from "./context.ts";

/** What every build needs to know of a post. Its body is read only for pages that show it. */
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

/** Coloured lines by the hash of their code, so that an edit to prose highlights nothing again. */
export type Colours = Readonly<Record<string, readonly string[]>>;

export interface Body extends Content {
  readonly colours: Colours;
}

export interface Compiled extends Summary {
  /** Stands for the body. */
  readonly digest: string;
  /** The line as it is stored. */
  readonly bytes: Buffer;
}

/** Each is stored as JSON of its own, so that a page decodes only what it shows. Small ones first. */
export const CONTENT_FIELDS: readonly (keyof Content)[] = [
  "hasMore",
  "wordCount",
  "image",
  "summary",
  "headings",
  "excerpt",
  "html",
  "feedHtml",
];
const FIELDS: readonly (keyof Body)[] = [...CONTENT_FIELDS, "colours"];
const [TAB, NEWLINE] = [9, 10];

/**
 * One line, the same from a worker and from the cache: checksum, summary and fields, with tabs
 * between. The checksum covers `key`, so a line from other settings or code looks like a damaged one.
 */
export function encodeRecord(key: string, summary: Summary, body: Body | undefined): Buffer[] {
  const head = JSON.stringify(summary);
  const fields = Buffer.from(
    `\t${FIELDS.map((name) => JSON.stringify(body?.[name]) ?? "").join("\t")}\t\n`,
  );
  return [Buffer.from(hash(key, head, hash(fields)) + head), fields];
}

/** A post that could not be rendered has no fields, and is never shown. */
export function readField<Name extends keyof Body>({ bytes }: Compiled, name: Name): Body[Name] {
  let start = 0;
  for (let skipped = 0; skipped <= FIELDS.indexOf(name); skipped++)
    start = bytes.indexOf(TAB, start) + 1;
  const json = bytes.toString("utf8", start, bytes.indexOf(TAB, start));
  return json === "" ? (undefined as Body[Name]) : JSON.parse(json);
}

function decodeRecord(key: string, bytes: Buffer): Compiled | undefined {
  const tab = bytes.indexOf(TAB);
  const head = bytes.toString("utf8", HASH_LENGTH, tab);
  const digest = hash(bytes.subarray(tab));
  if (bytes.toString("latin1", 0, HASH_LENGTH) !== hash(key, head, digest)) return undefined;
  return Object.assign(JSON.parse(head) as Summary, { digest, bytes });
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
