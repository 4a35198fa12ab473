// What the playground adds to a site: a place for each block's buttons, and the files that they load.
import fs from "node:fs";
import path from "node:path";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Output } from "../../base/model/site.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { hash } from "../../base/text/hash.ts";
import { openTag } from "../../base/text/html.ts";
import { readThemeFile } from "../theme/files.ts";
import type { PostData, Program, RuntimeFile, RuntimeName } from "./protocol.ts";
import { bundledFile, findRuntime } from "./runtimes.ts";

/** `browser/page.ts` looks here. */
const FOLDER = "/assets/playground/";

export interface Playground {
  readonly programs: readonly Program[];
  readonly pages: PostData["pages"];
  /** The blocks of its languages that readers cannot run. */
  readonly refusals: readonly { readonly snippet: Snippet; readonly reason: string }[];
}

export interface Placed {
  /** HTML, by the index of each block that gets buttons. */
  readonly buttons: Readonly<Record<number, string>>;
  readonly outputs: readonly Output[];
}

export function wantsPlayground(entry: Pick<PageEntry, "playground">, settings: Settings): boolean {
  return entry.playground ?? settings.playground;
}

/** Without places, so that an edit to prose changes no address, and no file's name goes out. */
function published({
  code,
  output,
  patch: _patch,
  exchange: _exchange,
  ...rest
}: Snippet): Snippet {
  const bare = (text: string): Snippet["code"] => ({ file: "", line: 1, text });
  return { ...rest, code: bare(code.text), output: output && bare(output.text) };
}

/** A runtime's folder is named by its version, so that readers keep it when the engine changes. */
function runtimeFiles(
  name: RuntimeName,
  root: string,
): [name: string, RuntimeFile, source: string][] {
  const { version, files = {} } = findRuntime(name, root) ?? {};
  return Object.entries(files).map(([key, file]) => [
    key,
    // Some hosts do not know .mjs as JavaScript, and a browser then refuses it.
    { path: `${version}/${key.replace(/\.mjs$/, ".js")}`, bytes: fs.statSync(file).size },
    file,
  ]);
}

/** It lies beside the runtime's own files. */
function noticeOf(name: RuntimeName, root: string): Output[] {
  const { version } = findRuntime(name, root) ?? {};
  if (!version) return [];
  return [{ path: `${FOLDER}${version}/licences.txt`, copy: bundledFile(`${name}-licences.txt`) }];
}

export function placePlayground(
  { programs, pages }: Playground,
  { root, settings, fingerprint }: Project,
): Placed {
  if (programs.length + pages.length === 0) return { buttons: {}, outputs: [] };
  const runtimes = [...new Set(programs.map(({ runtime }) => runtime))];
  const filesBy = runtimes.map((name) => [name, runtimeFiles(name, root)] as const);
  const { words } = settings;
  const data: PostData = {
    programs: programs.map((program) => ({ ...program, blocks: program.blocks.map(published) })),
    pages: pages.map((blocks) => blocks.map(published)),
    files: Object.fromEntries(filesBy.map(([name, files]) => [name, Object.fromEntries(files)])),
    words: Object.fromEntries(Object.entries(words).filter(([name]) => name.startsWith("play_"))),
  };
  const json = JSON.stringify(data);
  const styles = readThemeFile(root, "playground.css");
  const engine = hash(fingerprint, styles).slice(0, 8);
  const post = `${engine}/${hash(json).slice(0, 12)}`;

  const buttons: Record<number, string> = {};
  const all = [...programs.flatMap(({ blocks }) => blocks), ...pages.flat()];
  // A diff brings its whole file, which would undo a reader's edit to an earlier form of it.
  const fixed = all
    .filter(({ file, index }) =>
      all.some((later) => later.patch && later.file === file && later.index >= index),
    )
    .map(({ index }) => index);
  const add = (index: number, run?: string): void => {
    if (fixed.includes(index) && !run) return;
    const attributes = {
      class: "play",
      "data-post": post,
      "data-block": index,
      "data-run": run,
      "data-edit": fixed.includes(index) ? undefined : words.play_edit,
      "data-offline": words.play_offline,
    };
    buttons[index] = `${openTag("div", attributes)}</div>`;
  };
  for (const { index, mode } of programs.flatMap(({ blocks }) => blocks))
    if (mode === "none") add(index);
  for (const { index } of pages.flat()) add(index);
  for (const index of programs.flatMap(({ runnable }) => runnable)) add(index, words.play_run);

  const scripts = [
    "page.js",
    "licences.txt",
    ...(pages.length > 0 ? ["edit.js"] : []),
    ...runtimes.map((name) => `${name}.js`),
  ];
  const outputs: Output[] = [
    { path: `${FOLDER}${post}.json`, contents: () => json },
    { path: `${FOLDER}${engine}/page.css`, contents: () => styles },
    ...scripts.map((name) => ({
      path: path.posix.join(FOLDER, engine, name),
      copy: bundledFile(name),
    })),
    ...runtimes.flatMap((name) => noticeOf(name, root)),
    ...filesBy.flatMap(([, files]) =>
      files.map(([, file, copy]) => ({ path: FOLDER + file.path, copy })),
    ),
  ];
  return { buttons, outputs };
}
