import path from "node:path";
import { listFiles } from "../model/files.ts";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type CopyOutput, type Site } from "../model/site.ts";
import { contentFiles, isDocument } from "../read/sources.ts";
import { readThemeFile } from "./theme.ts";

export const STYLESHEET_PATH = "/assets/octoproof.css";

/** In this order, so that `custom.css`, which only a blog has, overrides the rest. */
const STYLESHEETS: readonly string[] = [
  "variables.css",
  "theme.css",
  "prose.css",
  "code.css",
  "custom.css",
];

export function stylesheet(root: string): string {
  return STYLESHEETS.map((name) => readThemeFile(root, name)).join("\n");
}

function finish(site: Site): Site {
  const { root, settings } = site;
  const copies = (folder: string, files: readonly string[], to: string): CopyOutput[] =>
    files.map((file) => ({
      path: to + file,
      source: `${folder}/${file}`,
      copy: path.join(root, folder, file),
    }));
  const publicFiles = listFiles(path.join(root, "public")).filter(
    (file) => path.basename(file) !== ".DS_Store",
  );
  return addOutputs(site, [
    { path: STYLESHEET_PATH, contents: () => stylesheet(root) },
    ...copies("public", publicFiles, "/"),
    ...copies("content/code", contentFiles(root, "code"), settings.paths.code),
    ...copies(
      "content/pages",
      contentFiles(root, "pages").filter((file) => !isDocument(file)),
      "/",
    ),
  ]);
}

export const assets: Plugin = { name: "assets", finish };
