import fs from "node:fs";
import path from "node:path";
import { isWithin, packageFile, statOf } from "../model/files.ts";

/** Names the theme's own file even when the blog replaces it, so that a layout can extend it. */
const THEME_PREFIX = "theme/";

/** The blog's `layouts/` replaces the theme's files one at a time, by name. */
export function findThemeFile(root: string, name: string): string | undefined {
  const folders = name.startsWith(THEME_PREFIX)
    ? [packageFile("layouts")]
    : [path.join(root, "layouts"), packageFile("layouts")];
  for (const folder of folders) {
    const file = path.join(folder, name.replace(THEME_PREFIX, ""));
    if (isWithin(folder, file) && statOf(file)?.isFile()) return file;
  }
  return undefined;
}

export function readThemeFile(root: string, name: string): string {
  const file = findThemeFile(root, name);
  return file ? fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
}
