// content/proofs.json: what frozen posts were shown to do.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import * as z from "zod";
import { BlogError, error, lineAt, messageOf } from "../../base/model/diagnostic.ts";
import { stampOf, writeAtomically } from "../../base/system/files.ts";
import { readText } from "../formats/text.ts";
import { sortedByKey } from "./file.ts";
import { findJsonConflict, mendCommas, sidesInIndex } from "./merge-conflict.ts";

export const PROOFS_FILE = "content/proofs.json";
/** Version 2 adds a block's counts, spans, packages, remarks, demo and results, and a post's locks. A record that has none stays at version 1. */
const VERSION = 2;
const MEND = 'Restore it from git, or delete the line and run "octoproof freeze" again.';

const knownSchema = z.strictObject({
  runtime: z.string(),
  packages: z.array(z.string()).readonly().optional(),
  isDoubted: z.boolean(),
  hasCheckedResults: z.boolean(),
  hasCheckedTypes: z.boolean(),
  resultLines: z.array(z.int()).readonly(),
  resultCount: z.int().optional(),
  resultSpans: z
    .array(z.tuple([z.int(), z.int(), z.int()]).readonly())
    .readonly()
    .optional(),
  functionCount: z.int().optional(),
  calledCount: z.int().optional(),
  remarks: z
    .array(
      z
        .strictObject({ line: z.int(), text: z.string(), isError: z.boolean().optional() })
        .readonly(),
    )
    .readonly()
    .optional(),
  demo: z
    .strictObject({
      page: z.string(),
      bundle: z.string().optional(),
      picture: z.string(),
      width: z.int(),
      height: z.int(),
      text: z.string(),
    })
    .optional(),
  shown: z.array(z.string()).min(1).readonly().optional(),
  written: z.array(z.string()).min(1).readonly().optional(),
});

const proofSchema = z.strictObject({
  date: z.iso.date(),
  /** The digest of each file of the blog that the post loaded. */
  files: z.record(z.string(), z.string()),
  /** The digest of its locks, if it has packages of its own. */
  locks: z.string().optional(),
  /** A block that is only saved has none. */
  blocks: z.array(knownSchema.nullable()),
  hasDoubts: z.boolean(),
});

const recordSchema = z.strictObject({
  version: z.literal([1, VERSION]),
  proofs: z.record(z.string(), proofSchema.extend({ seal: z.string() })),
});

export type FrozenProof = z.output<typeof proofSchema>;

/** By the post's `recordKey`, "#", and the digest of its code. So two branches never write one key. */
export type FrozenProofs = Readonly<Record<string, FrozenProof>>;

/** Part of the format: a change to it would thaw every post. */
export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** It shows a slip or a bad merge. It is no signature: who can edit the record can edit the site. */
function sealOf(key: string, { date, files, locks, blocks, hasDoubts }: FrozenProof): string {
  const known = blocks.map((block) => block && sortedByKey(block));
  return digest([key, date, sortedByKey(files), known, hasDoubts, ...(locks ? [locks] : [])]);
}

function refusal(text: string, offset: number, message: string, remedy: string = MEND): BlogError {
  return new BlogError(
    error({ file: PROOFS_FILE, line: lineAt(text, Math.max(0, offset)) }, message, remedy),
  );
}

function parseProofs(text: string): FrozenProofs {
  let json: { version?: unknown } | null;
  try {
    // Deleting a line is how a post is thawed by hand.
    json = JSON.parse(mendCommas(text));
  } catch (thrown) {
    const position = Number(/position (\d+)/.exec(messageOf(thrown))?.[1] ?? text.length - 1);
    throw refusal(text, position, `Invalid JSON: ${messageOf(thrown).split("\n")[0]}`);
  }
  if (typeof json?.version === "number" && json.version > VERSION) {
    const message = `The format is version ${json.version}; this Octoproof reads up to ${VERSION}`;
    throw refusal(text, text.indexOf('"version"'), message, "Upgrade Octoproof.");
  }
  const { data, error: fault } = recordSchema.safeParse(json);
  if (!data) {
    const { path: keys = [], message } = fault.issues[0] ?? {};
    const offset = text.indexOf(JSON.stringify(keys[1] ?? keys[0]));
    throw refusal(
      text,
      offset,
      `The record is damaged: ${keys.join(".") || "its top"}: ${message}`,
    );
  }
  const proofs = Object.entries(data.proofs).map(([key, { seal, ...proof }]) => {
    if (seal === sealOf(key, proof)) return [key, proof];
    const message = `The proof of ${postOf(key)} has been changed since it was recorded`;
    throw refusal(text, text.indexOf(JSON.stringify(key)), message);
  });
  return Object.fromEntries(proofs);
}

export function postOf(key: string): string {
  return key.replace(/#\w+$/, "");
}

/** A dangling link is there, and unreadable. */
function textIn(root: string): string | undefined {
  const isThere = fs.lstatSync(path.join(root, PROOFS_FILE), { throwIfNoEntry: false });
  return isThere && readText(root, PROOFS_FILE, () => {}).text;
}

let lastRead: { readonly stamp: string; readonly proofs: FrozenProofs } | undefined;

export function readProofs(root: string): FrozenProofs {
  const stamp = `${root} ${stampOf(path.join(root, PROOFS_FILE))}`;
  if (lastRead?.stamp === stamp) return lastRead.proofs;
  const text = textIn(root);
  if (text === undefined) return {};
  const conflict = findJsonConflict(text);
  if (conflict) {
    const remedy = 'Run "octoproof check --record", which joins both sides, and commit the result.';
    throw refusal(text, conflict.offset, "It has a merge conflict", remedy);
  }
  lastRead = { stamp, proofs: parseProofs(text) };
  return lastRead.proofs;
}

/** Says whether there was a conflict. Of two proofs of the same code, the later stays. */
export function joinProofConflict(root: string): boolean {
  const conflict = findJsonConflict(textIn(root) ?? "");
  if (!conflict) return false;
  const all = (sidesInIndex(root, PROOFS_FILE) ?? conflict.sides)
    .flatMap((side) => Object.entries(parseProofs(side)))
    .sort(([, a], [, b]) => a.date.localeCompare(b.date));
  writeProofs(root, Object.fromEntries(all));
  return true;
}

/** Sorted, with one proof to a line. */
export function writeProofs(root: string, proofs: FrozenProofs): void {
  const lines = Object.entries(sortedByKey(proofs)).map(
    ([key, proof]) =>
      `\n    ${JSON.stringify(key)}: ${JSON.stringify({ ...proof, seal: sealOf(key, proof) })}`,
  );
  const isCounted = Object.values(proofs).some(({ blocks }) =>
    blocks.some((block) => block?.resultCount !== undefined),
  );
  const text = `{\n  "version": ${isCounted ? VERSION : 1},\n  "proofs": {${lines.join(",")}\n  }\n}\n`;
  writeAtomically(path.join(root, PROOFS_FILE), text);
}
