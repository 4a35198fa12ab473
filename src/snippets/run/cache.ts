// Verdicts on disk. `build`, `test` and `serve` all come here, so each finds what another proved.

import fs from "node:fs";
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { cachePath } from "../../base/system/cache-folder.ts";
import { listFiles } from "../../base/system/files.ts";
import { readSealedJson, writeSealedJson } from "../../base/system/sealed.ts";
import { hash } from "../../base/text/hash.ts";
import type { Verdict } from "../judge/verdict.ts";
import type { Supply } from "../packages/supply.ts";
import { haveChanged, type LoadedFiles } from "../process/loaded-files.ts";
import { inheritedVariables } from "../process/scratch.ts";
import type { Task } from "./prepare.ts";

const CACHE_FOLDER = "snippets";

/** A run of a post. */
export interface Tested {
  /** One for each snippet. A block that is only saved has none. */
  readonly verdicts: readonly (Verdict | null | undefined)[];
  readonly loaded: LoadedFiles;
  /** It shows results, and no second run has been compared with this one. */
  readonly awaitsRepeat?: boolean;
}

/** All that the post and the blog bring to a verdict, and no position: prose moves blocks. */
export function inputsKey(
  snippets: readonly Snippet[],
  { fingerprint, settings }: Project,
): string {
  const inputs = snippets.map(({ index: _index, code, output, ...options }) => [
    options,
    code.text,
    output?.text,
  ]);
  const variables = inheritedVariables(settings.snippet_env);
  // These decide whether a file that it writes is public.
  const defaults = snippets[0]?.exchange && settings.defaults;
  return hash(
    fingerprint,
    JSON.stringify([inputs, settings.runners, settings.sandbox, variables, defaults]),
  );
}

export function recordFile(
  root: string,
  post: string,
  kind: "run" | "syntax" | "explained" | "passed" | "playground",
): string {
  return cachePath(root, CACHE_FOLDER, `${hash(post)}.${kind}`);
}

export class VerdictRecord {
  readonly #file: string;
  readonly #key: string;

  constructor({ post, environments }: Supply, tasks: readonly Task[], project: Project) {
    const snippets = tasks.map(({ snippet }) => snippet);
    const kind = snippets.some(({ mode }) => mode === "run") ? "run" : "syntax";
    const machine = tasks.map((task) =>
      "runner" in task
        ? [
            task.interpreter.fingerprint,
            task.needs,
            task.servers?.map(({ fingerprint, definition }) => [fingerprint, definition]),
          ]
        : task.missing,
    );
    const packages = environments.map(({ folder }) => path.basename(folder));
    const isExplained = snippets.some((snippet) => snippet.isExplained);
    this.#file = recordFile(project.root, post.file, isExplained ? "explained" : kind);
    this.#key = hash(inputsKey(snippets, project), JSON.stringify([machine, packages]));
  }

  /** `undefined` if there is none, or it is damaged or outdated. */
  read(): Tested | undefined {
    const tested = readSealedJson<Tested>(this.#file, this.#key);
    return tested && !haveChanged(tested.loaded) ? tested : undefined;
  }

  write(tested: Tested): void {
    writeSealedJson(this.#file, this.#key, tested);
  }

  remove(): void {
    fs.rmSync(this.#file, { force: true });
  }
}

/** Drops the records of posts that are gone. */
export function pruneVerdicts(root: string, files: readonly string[]): void {
  const records = listFiles(cachePath(root, CACHE_FOLDER));
  const current = new Set(records.length > 0 ? files.map((file) => hash(file)) : []);
  for (const record of records) {
    // A name with a leading dot is being written by another run.
    if (record.startsWith(".") || current.has(path.parse(record).name)) continue;
    fs.rmSync(cachePath(root, CACHE_FOLDER, record), { force: true });
  }
}
