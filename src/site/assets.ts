import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../model/files.ts";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type Site } from "../model/site.ts";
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
  const { root, settings, files = [] } = site;
  const pathOf = (file: string): string =>
    file.replace(/^(public|content\/pages|content\/code)\//, (folder) =>
      folder === "content/code/" ? settings.paths.code : "/",
    );
  return addOutputs(site, [
    ...themeAssets(site).map((asset) => ({ path: asset.path, contents: () => asset.text })),
    ...files.map((file) => ({ path: pathOf(file), source: file, copy: path.join(root, file) })),
  ]);
}

export const assets: Plugin = { name: "assets", finish };
