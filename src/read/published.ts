import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { normalisePath } from "../model/address.ts";
import { BlogError, error, lineAt, messageOf, type Report } from "../model/diagnostic.ts";
import { writeAtomically } from "../model/files.ts";
import { compareText } from "../model/wording.ts";
import { readText } from "./text.ts";

export const PUBLISHED_FILE = "content/published.json";
const VERSION = 1;

const recordedPath = z
  .string()
  .refine((written) => normalisePath(written) === written, "Expected a path such as /about/");

const publishedSchema = z.object({
  version: z.literal(VERSION),
  /** Each feed's own id, by its path. */
  feeds: z.record(z.string(), z.string()).default({}),
  /** By source (see `keyOf`): the feed id, which pages lack, and every path, the oldest first. */
  entries: z
    .record(z.string(), z.object({ id: z.string().optional(), paths: z.array(recordedPath) }))
    .default({}),
});

/** The record of what has gone out. */
export type Published = z.output<typeof publishedSchema>;

export function readPublished(root: string, report: Report): Published {
  if (!fs.lstatSync(path.join(root, PUBLISHED_FILE), { throwIfNoEntry: false }))
    return publishedSchema.parse({ version: VERSION });
  const { text } = readText(root, PUBLISHED_FILE, report);
  const refuse = (offset: number, message: string, remedy: string): BlogError => {
    return new BlogError(
      error({ file: PUBLISHED_FILE, line: lineAt(text, offset) }, message, remedy),
    );
  };
  const mend = "Mend it or restore it from git. Deleting it would forget every old address.";

  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch (thrown) {
    const position = /position (\d+)/.exec(messageOf(thrown))?.[1] ?? text.indexOf("<<<<<<<");
    throw refuse(Number(position), `Invalid JSON: ${messageOf(thrown).split("\n")[0]}`, mend);
  }
  if (typeof json?.version === "number" && json.version > VERSION) {
    const message = `The format is version ${json.version}; this Octoproof reads up to ${VERSION}`;
    throw refuse(text.indexOf('"version"'), message, "Upgrade Octoproof.");
  }
  const result = publishedSchema.safeParse(json);
  if (result.success) return result.data;
  const keys = result.error.issues[0]?.path ?? [];
  const message = `${keys.join(".") || "The record"}: ${result.error.issues[0]?.message}`;
  throw refuse(text.indexOf(JSON.stringify(keys[1] ?? keys[0])), message, mend);
}

/** Sorted, with one value to a line, so that a diff shows only what was published. */
export function writePublished(root: string, { feeds, entries }: Published): void {
  const sorted = (record: object): object =>
    Object.fromEntries(Object.entries(record).sort(([a], [b]) => compareText(a, b)));
  const record = { version: VERSION, feeds: sorted(feeds), entries: sorted(entries) };
  writeAtomically(path.join(root, PUBLISHED_FILE), `${JSON.stringify(record, null, 2)}\n`);
}
