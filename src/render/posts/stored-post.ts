import type { Diagnostic } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Content } from "../../base/model/site.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { HASH_LENGTH, hash } from "../../base/text/hash.ts";
import type { ListedBlock } from "../../snippets/plan/listed-blocks.ts";
import type { Dependencies, Version } from "./dependencies.ts";
import type { Memos } from "./transform.ts";

/** What every build needs to know of a post. Its body is read only for pages that show it. */
export interface Summary {
  readonly file: string;
  readonly version: Version;
  /** For a draft, the day on which it was rendered, which it takes as its date. */
  readonly day?: string;
  /** Absent if the file could not be read at all. */
  readonly entry?: PageEntry;
  /** Its name in the record and its opening words, as the ledger has them. */
  readonly disguises: { readonly source: string; readonly opening?: string };
  readonly diagnostics: readonly Diagnostic[];
  readonly snippets: readonly Snippet[];
  readonly dependencies: Dependencies;
  /** The digest of the list of posts, if it has looked at that. */
  readonly catalogue?: string;
  /** Whether it was allowed to use each file that it asked about. Another answer redoes it. */
  readonly asked?: Readonly<Record<string, boolean>>;
  /** A plugin may have left work out, for the preview's sake. */
  readonly isProvisional?: boolean;
  /** Its names in the store. */
  readonly stored?: readonly string[];
  /** The files that plugins made for it, by their path in the site. */
  readonly emitted?: Readonly<Record<string, string>>;
}

export interface Body extends Content {
  readonly memos: Memos;
  /** For the preview, which gives each its state. */
  readonly blocks: readonly ListedBlock[];
}

export interface StoredPost extends Summary {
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
  "namedImage",
  "summary",
  "headings",
  "excerpt",
  "html",
  "feedHtml",
];
const FIELDS: readonly (keyof Body)[] = [...CONTENT_FIELDS, "memos", "blocks"];
const [TAB, NEWLINE] = [9, 10];

/**
 * One line of the cache: checksum, summary and fields, with tabs
 * between. The checksum covers `key`, so a line from other settings or code looks like a damaged one.
 */
export function encodeRecord(key: string, summary: Summary, body: Partial<Body>): Buffer[] {
  const head = JSON.stringify(summary);
  const fields = Buffer.from(
    `\t${FIELDS.map((name) => JSON.stringify(body[name]) ?? "").join("\t")}\t\n`,
  );
  return [Buffer.from(hash(key, head, hash(fields)) + head), fields];
}

/** The same record with the present versions of files whose bytes have not changed. */
export function restamp(
  key: string,
  record: StoredPost,
  version: Version,
  dependencies: Dependencies,
): StoredPost {
  const { digest, bytes, ...summary } = { ...record, version, dependencies };
  const head = JSON.stringify(summary);
  const line = [Buffer.from(hash(key, head, digest) + head), bytes.subarray(bytes.indexOf(TAB))];
  return Object.assign(summary, { digest, bytes: Buffer.concat(line) });
}

/** A post that could not be rendered has no content, and is never shown. */
export function readField<Name extends keyof Body>({ bytes }: StoredPost, name: Name): Body[Name] {
  let start = 0;
  for (let skipped = 0; skipped <= FIELDS.indexOf(name); skipped++)
    start = bytes.indexOf(TAB, start) + 1;
  const json = bytes.toString("utf8", start, bytes.indexOf(TAB, start));
  return json === "" ? (undefined as Body[Name]) : JSON.parse(json);
}

function decodeRecord(key: string, bytes: Buffer): StoredPost | undefined {
  const tab = bytes.indexOf(TAB);
  const head = bytes.toString("utf8", HASH_LENGTH, tab);
  const digest = hash(bytes.subarray(tab));
  if (bytes.toString("latin1", 0, HASH_LENGTH) !== hash(key, head, digest)) return undefined;
  return Object.assign(JSON.parse(head) as Summary, { digest, bytes });
}

export function decodeRecords(key: string, bytes: Buffer): StoredPost[] {
  const records: StoredPost[] = [];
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
