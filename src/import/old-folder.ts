import path from "node:path";
import { diagnosticsOf } from "../model/diagnostic.ts";
import { LIMITS } from "../model/limits.ts";
import { parseFrontMatter } from "../read/front-matter/parse.ts";
import { splitFrontMatter } from "../read/front-matter/split.ts";
import { readText } from "../read/text.ts";
import { isWithin, listFiles, realPath, statOf } from "../system/files.ts";
import { escapePattern } from "../text/wording.ts";

export type Values = Readonly<Record<string, unknown>>;

export interface Templated {
  readonly matter: Values;
  readonly body: string;
}

/** A value of old settings. The key may be nested: "twitter.username". */
export function valueAt(values: unknown, key: string): unknown {
  return key.split(".").reduce((value, part) => Object(value)[part], values);
}

/** The first of these keys that has text. */
export function textAt(values: unknown, ...keys: readonly string[]): string | undefined {
  const found = keys
    .map((key) => valueAt(values, key))
    .find(
      (value) => (typeof value === "string" && value.trim() !== "") || typeof value === "number",
    );
  return found === undefined ? undefined : String(found).trim();
}

/** One value or several, as a list of texts. */
export function textsOf(value: unknown): string[] {
  return [value]
    .flat(2)
    .flatMap((each) =>
      each === null || each === undefined || typeof each === "object"
        ? []
        : String(each).trim() || [],
    );
}

/** Whether a pattern with stars names the file, or a folder above it. */
export function matchesAny(patterns: unknown, file: string): boolean {
  return textsOf(patterns).some((pattern) => {
    const parts = pattern.replace(/^\.?\/|\/$/g, "").split(/\*\*\/|\*+/);
    const source = parts
      .map(escapePattern)
      .join(".*")
      .replace(/\\\{(.*?)\\\}/g, (_, choices: string) => `(${choices.replaceAll(",", "|")})`);
    return new RegExp(`^${source}(/|$)`).test(file);
  });
}

/** The folder of an old blog. It is only ever read, and nothing outside it is. */
export class OldFolder {
  readonly root: string;
  /** Links that lead out of the blog, among the files that have been listed. */
  readonly strayLinks: string[] = [];

  constructor(root: string) {
    this.root = realPath(root);
  }

  locate(file: string): string {
    return path.resolve(this.root, file);
  }

  holds(absolute: string): boolean {
    return isWithin(this.root, realPath(absolute));
  }

  /** The files in a folder, named from there. */
  list(folder: string, skipped?: RegExp): string[] {
    return listFiles(this.locate(folder)).filter((file) => {
      if (skipped?.test(file)) return false;
      const isHeld = this.holds(this.locate(path.join(folder, file)));
      if (!isHeld) this.strayLinks.push(path.posix.join(folder, file));
      return isHeld;
    });
  }

  /** Empty for a file that is absent, outside the blog or too large to be text. */
  text(file: string): string {
    const stat = statOf(this.locate(file));
    const isReadable =
      stat?.isFile() && stat.size <= LIMITS.fileBytes && this.holds(this.locate(file));
    return isReadable ? readText(this.root, this.locate(file), () => {}).text : "";
  }

  document(file: string, split: typeof splitFrontMatter = splitFrontMatter): Templated {
    const text = this.text(file);
    try {
      const { head, body } = split(text, file);
      return { matter: parseFrontMatter(head, () => {}).values, body: body.text };
    } catch (thrown) {
      // It moves all the same, and the first build says what is wrong with it.
      diagnosticsOf(thrown);
      return { matter: {}, body: text };
    }
  }
}
