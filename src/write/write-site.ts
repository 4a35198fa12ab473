import fs from "node:fs";
import path from "node:path";
import { renderWithEleventy } from "../eleventy/render.ts";
import { siteVariable } from "../eleventy/site-variable.ts";
import type { Renderable } from "../eleventy/templates.ts";
import { fileOf } from "../model/address.ts";
import { listFiles, packageFile, pruneFolder, realPath, stampOf } from "../model/files.ts";
import { hash } from "../model/hash.ts";
import { withLock } from "../model/lock.ts";
import type { Output, Site } from "../model/site.ts";
import { OutputFolder, type SiteFile, type Written } from "./output-folder.ts";

const REMEMBERED_FOLDERS = 8;

/** A layout that names one of these can show anything, so it must be rendered on every build. */
const SITE_WIDE_DATA = /\b(allPosts|allCategories|allTags|collections)\b|\|\s*random\b/;

function readLayouts(root: string): { key: string; sharesData: boolean } {
  const sources = [path.join(root, "layouts"), packageFile("layouts")].flatMap((folder) =>
    listFiles(folder)
      .filter((name) => !name.startsWith("words/"))
      .flatMap((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );
  return {
    key: hash(...sources),
    sharesData: sources.some((source) => SITE_WIDE_DATA.test(source)),
  };
}

/** What Eleventy must make of an output; copies and bytes have no need of it. */
export function toRenderable(output: Output): Renderable[] {
  if ("layout" in output) return [output];
  const text = "contents" in output ? output.contents() : undefined;
  return typeof text === "string" ? [{ path: output.path, text }] : [];
}

export function sourceOf(output: Output): SiteFile["source"] {
  if ("copy" in output) return { copy: output.copy };
  return "contents" in output ? { contents: output.contents() } : undefined;
}

/** Renders and writes the outputs whose inputs have changed since `folder` was last written. */
export function writeSite(site: Site, folder: string): Promise<Written> {
  const state = path.join(site.root, ".cache/outputs", hash(realPath(folder)));
  return withLock(path.join(site.root, ".cache/lock"), async () => {
    const target = new OutputFolder(folder, site.options.cache === false ? undefined : state);
    pruneFolder(path.dirname(state), /./, REMEMBERED_FOLDERS);
    // What killed runs left half written. The newest may belong to runs that are still going.
    pruneFolder(path.join(site.root, ".cache"), /~$/, 2);
    const layouts = readLayouts(site.root);
    const shared = hash(site.fingerprint, layouts.key, JSON.stringify(siteVariable(site)));
    const keyOf = (output: Output): string => {
      if ("copy" in output) return hash(output.copy, stampOf(output.copy));
      if ("layout" in output)
        return hash(
          shared,
          output.layout,
          output.head ?? "",
          output.copyOf ?? "",
          JSON.stringify(output.data),
        );
      return output.inputs === undefined
        ? hash(output.contents())
        : hash(shared, JSON.stringify(output.inputs), String(output.contents));
    };
    const twins = target.twinsAmong(site.outputs.map((output) => fileOf(output.path)));
    const isUnchanged = (file: string, key: string): boolean =>
      !twins.has(file) && target.isCurrent(file, key);
    const planned = site.outputs.map((output) => {
      const [file, key] = [fileOf(output.path), keyOf(output)];
      return { output, file, key, isCurrent: isUnchanged(file, key) };
    });

    let isEverything = false;
    const rendered = await renderWithEleventy({
      site,
      staging: path.join(site.root, ".cache/staging"),
      sharesData: layouts.sharesData,
      choose(everything): Renderable[] {
        isEverything = everything;
        return planned.flatMap(({ output, isCurrent }) =>
          everything ? toRenderable(output) : "layout" in output && !isCurrent ? [output] : [],
        );
      },
    });

    const files = new Map<string, SiteFile>();
    for (const { output, file, key, isCurrent } of planned) {
      if (isEverything && rendered.has(file)) continue;
      const contents = rendered.get(file);
      files.set(file, {
        file,
        key,
        source: isCurrent ? undefined : contents === undefined ? sourceOf(output) : { contents },
      });
    }
    for (const [file, contents] of isEverything ? rendered : []) {
      const key = hash(contents);
      files.set(file, {
        file,
        key,
        source: isUnchanged(file, key) ? undefined : { contents },
      });
    }
    return target.commit([...files.values()]);
  });
}
