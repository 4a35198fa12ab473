import fs from "node:fs";
import path from "node:path";
import type { Source } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import { today } from "../read/date.ts";
import { stampOf, statOf, writeAtomically } from "../system/files.ts";
import { hash } from "../text/hash.ts";
import { compileInParallel } from "./pool.ts";
import { type Colours, type Compiled, decodeRecords, readField } from "./record.ts";

const LOG_FILE = ".cache/posts.log";

export interface CompileHooks {
  /** Work for this thread while it waits for others. It is called if there is anything to compile. */
  meanwhile(): Promise<unknown>;
  progress(done: number, total: number): void;
}

/** Compiled posts, kept between runs in a log that is appended to, and rewritten when half is stale. */
export class PostCache {
  readonly #root: string;
  readonly #isPersistent: boolean;
  #key: string = "";
  #records: Map<string, Compiled> = new Map();

  constructor(root: string, isPersistent: boolean) {
    this.#root = root;
    this.#isPersistent = isPersistent;
  }

  /** `others` are files that are not wanted this time, but whose records are worth keeping. */
  async compile(
    sources: readonly Source[],
    others: readonly Source[],
    project: Project,
    hooks: CompileHooks,
  ): Promise<Compiled[]> {
    this.#load(hash(project.fingerprint, JSON.stringify(project.settings)));
    const stale = sources.filter(({ file }) => !this.#isCurrent(this.#records.get(file), project));
    const fresh: Compiled[] = [];
    if (stale.length > 0) {
      const receive = (bytes: Buffer): void => {
        fresh.push(...decodeRecords(this.#key, bytes));
        hooks.progress(fresh.length, stale.length);
      };
      const previous = (file: string): Colours | undefined => {
        const record = this.#records.get(file);
        return record && readField(record, "colours");
      };
      await compileInParallel(stale, project, this.#key, {
        receive,
        previous,
        meanwhile: hooks.meanwhile,
      });
    }
    for (const record of fresh) this.#records.set(record.file, record);
    const files = new Set([...sources, ...others].map(({ file }) => file));
    for (const file of this.#records.keys()) if (!files.has(file)) this.#records.delete(file);
    if (this.#isPersistent) this.#save(fresh);
    return sources.map(({ file }) => this.#records.get(file) as Compiled);
  }

  #load(key: string): void {
    if (key === this.#key) return;
    this.#key = key;
    const log = path.join(this.#root, LOG_FILE);
    const records =
      this.#isPersistent && statOf(log)?.isFile() ? decodeRecords(key, fs.readFileSync(log)) : [];
    this.#records = new Map(records.map((record) => [record.file, record]));
  }

  #isCurrent(record: Compiled | undefined, { settings }: Project): boolean {
    if (!record?.entry || (record.day && record.day !== today(settings.timezone))) return false;
    for (const [file, stamp] of Object.entries(record.dependencies)) {
      if (stampOf(`${this.#root}/${file}`) !== stamp) return false;
    }
    const file = `${this.#root}/${record.file}`;
    if (stampOf(file) === record.stamp) return true;
    // A fresh checkout stamps every file anew, and changes none.
    try {
      return hash(fs.readFileSync(file)) === record.sourceHash;
    } catch {
      return false;
    }
  }

  #save(fresh: readonly Compiled[]): void {
    const log = path.join(this.#root, LOG_FILE);
    const sizeOf = (records: readonly Compiled[]): number =>
      records.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const all = [...this.#records.values()];
    const stored = statOf(log)?.size;
    if (stored === undefined || stored + sizeOf(fresh) >= 2 * sizeOf(all)) {
      writeAtomically(
        log,
        all.map(({ bytes }) => bytes),
      );
    } else if (fresh.length > 0) {
      // The newline ends any half line that a killed run left.
      fs.appendFileSync(
        log,
        Buffer.concat([Buffer.from("\n"), ...fresh.map(({ bytes }) => bytes)]),
      );
    }
  }
}
