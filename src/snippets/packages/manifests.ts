// What the managers share for reading specs and manifests.
import fs from "node:fs";
import { messageOf, type Passage } from "../../base/model/diagnostic.ts";
import { attempt } from "../../base/system/attempt.ts";
import { Refusal } from "./manager.ts";

/** The parts of a spec, by the groups of `pattern`. */
export function partsOfSpec(
  spec: string,
  pattern: RegExp,
  example: string,
): (string | undefined)[] {
  const parts = pattern.exec(spec)?.slice(1);
  if (parts) return parts;
  const remedy = isRelative(spec) ? UNPINNABLE : `Write it as ${example}.`;
  throw new Refusal(`${JSON.stringify(spec)} cannot be a package`, remedy, spec);
}

export const UNPINNABLE =
  "A lock holds only packages. To use code of your own, name it in the blog's manifest, or save it with file:.";

/** A path that counts from the manifest, which is not where the tool works. */
export function isRelative(source: string): boolean {
  return /^(?:(?:file|link):(?!\/)|workspace:|\.\.?(?:\/|$))/.test(source);
}

export type Table = Readonly<Record<string, unknown>>;

/** A manifest may hold anything where a table is expected. */
export function tableOf(value: unknown): Table {
  return typeof value === "object" && value !== null ? (value as Table) : {};
}

export function parsed({ file, text }: Passage, parse: (text: string) => unknown): Table {
  try {
    return tableOf(parse(text));
  } catch (thrown) {
    const [reason] = messageOf(thrown).split("\n");
    throw new Refusal(`${file} cannot be read: ${reason}`, "Correct it.");
  }
}

/** An empty table if the text is absent, or is not JSON. */
export function tableIn(text: string = ""): Table {
  return tableOf(attempt(() => JSON.parse(text)));
}

/** An empty table if the file is absent or damaged. */
export function readTable(file: string, parse: (text: string) => unknown = JSON.parse): Table {
  return tableOf(attempt(() => parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""))));
}

export function asJson(table: Table): string {
  return `${JSON.stringify(table, null, 2)}\n`;
}

/** Of two versions of one package, a manifest would keep only the last. */
export function onceEach<Pair extends readonly string[]>(pairs: readonly Pair[]): readonly Pair[] {
  const [name] =
    pairs.find(([own], index) => pairs.findIndex(([each]) => each === own) < index) ?? [];
  if (name === undefined) return pairs;
  throw new Refusal(`${name} is listed twice`, "Keep one of the two.", name);
}
