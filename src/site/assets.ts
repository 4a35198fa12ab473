import fs from "node:fs";
import path from "node:path";
import { listFiles, packageFile } from "../model/files.ts";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type CopyOutput, type Site } from "../model/site.ts";
import { contentFiles, isDocument } from "../read/sources.ts";
import { readThemeFile } from "./theme.ts";

/** In this order, so that `custom.css`, which only a blog has, overrides the rest. */
const STYLESHEETS: readonly string[] = [
  "variables",
  "theme",
  "prose",
  "code",
  "finding",
  "print",
  "custom",
];

export function themeAssets({
  root,
  settings,
}: Site): { name: string; path: string; text: string }[] {
  const script = (name: string): string =>
    fs.readFileSync(packageFile(`dist/browser/${name}.js`), "utf8");
  const styles = STYLESHEETS.map((name) => readThemeFile(root, `${name}.css`)).join("\n");
  return [
    { name: "stylesheet", path: "/assets/octoproof.css", text: styles },
    { name: "script", path: "/assets/octoproof.js", text: script("page") },
    ...(settings.search
      ? [{ name: "search", path: "/assets/octoproof-search.js", text: script("search") }]
      : []),
  ];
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
    ...themeAssets(site).map((asset) => ({ path: asset.path, contents: () => asset.text })),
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
