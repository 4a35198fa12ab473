import fs from "node:fs";
import type { Site } from "../model/site.ts";
import { packageFile } from "../system/files.ts";
import { readThemeFile } from "./files.ts";

export const SEARCH_FOLDER = "/pagefind/";

/** In this order, so that `custom.css`, which only a blog has, overrides the rest. */
const STYLESHEETS: readonly string[] = [
  "variables",
  "theme",
  "prose",
  "code",
  "figures",
  "finding",
  "print",
  "custom",
];

/** One of `src/browser/`, compiled. */
export function readScript(name: string): string {
  return fs.readFileSync(packageFile(`dist/browser/${name}.js`), "utf8");
}

export function themeAssets({
  root,
  settings,
}: Site): { name: string; path: string; text: string }[] {
  const styles = STYLESHEETS.map((name) => readThemeFile(root, `${name}.css`)).join("\n");
  return [
    { name: "stylesheet", path: "/assets/octoproof.css", text: styles },
    { name: "script", path: "/assets/octoproof.js", text: readScript("page") },
    ...(settings.search
      ? [{ name: "search", path: "/assets/octoproof-search.js", text: readScript("search") }]
      : []),
  ];
}
