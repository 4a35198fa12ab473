import path from "node:path";
import { findThemeFile, readThemeFile } from "../theme/files.ts";

/** Keeps the theme's names apart from those of a site that hosts the blog. */
export const LAYOUT_PREFIX = "octoproof:";

interface TemplateSource {
  readonly src: string;
  readonly path: string;
  readonly noCache: boolean;
}

/** A Nunjucks loader: inside a layout, `{% include "x.njk" %}` means the blog's or the theme's. */
export class LayoutLoader {
  /** Nunjucks keeps compiled templates here, and Eleventy looks in both when it watches. */
  readonly cache: object = {};
  readonly pathsToNames: object = {};
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  isRelative(): boolean {
    return true;
  }

  resolve(parent: string, name: string): string {
    if (!parent.startsWith(LAYOUT_PREFIX)) return name;
    const folder = name.startsWith(".")
      ? path.posix.dirname(parent.slice(LAYOUT_PREFIX.length))
      : "";
    return LAYOUT_PREFIX + path.posix.join(folder, name);
  }

  getSource(prefixed: string): TemplateSource | null {
    const name = prefixed.slice(LAYOUT_PREFIX.length);
    if (!prefixed.startsWith(LAYOUT_PREFIX) || !findThemeFile(this.#root, name)) return null;
    return { src: readThemeFile(this.#root, name), path: prefixed, noCache: false };
  }
}
