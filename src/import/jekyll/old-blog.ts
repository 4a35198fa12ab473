import fs from "node:fs";
import path from "node:path";
import { BlogError, diagnosticsOf, error, startOf } from "../../model/diagnostic.ts";
import { LIMITS } from "../../model/limits.ts";
import { parseFrontMatter } from "../../read/front-matter/parse.ts";
import { splitFenced } from "../../read/front-matter/split.ts";
import { readText } from "../../read/text.ts";
import { parseYamlMap } from "../../read/yaml.ts";
import { isWithin, listFiles, realPath, statOf } from "../../system/files.ts";

export interface Templated {
  readonly matter: Readonly<Record<string, unknown>>;
  readonly body: string;
}

const CONFIG_RULES = {
  prose: ["title", "subtitle", "description", "name", "date_format"],
  names: ["url", "root", "baseurl", "permalink", "paginate_path"],
};
const NEVER_CONTENT =
  /^(_site|_deploy|node_modules|vendor\/(bundle|cache|gems|ruby)|\.sass-cache|\.jekyll-cache|\.pygments-cache)\//;

/** A Jekyll or Octopress folder. It is only ever read, and nothing outside it is. */
export class OldBlog {
  readonly root: string;
  readonly config: Readonly<Record<string, unknown>>;
  /** The folder that holds the posts and pages. */
  readonly source: string;
  readonly isOctopress: boolean;
  /** Relative to `source`. */
  readonly files: readonly string[];
  /** Links that lead out of the blog. */
  readonly strayLinks: readonly string[];

  constructor(root: string) {
    this.root = realPath(root);
    const configFile = ["_config.yml", "_config.yaml"]
      .map((name) => path.join(this.root, name))
      .find((file) => fs.existsSync(file));
    this.config = configFile
      ? parseYamlMap(
          readText(root, configFile, () => {}).text,
          startOf(configFile),
          CONFIG_RULES,
          () => {},
        ).values
      : {};
    const usual = fs.existsSync(path.join(this.root, "source/_posts")) ? "source" : ".";
    const named = path.resolve(this.root, this.setting("source") ?? usual);
    this.source = statOf(named)?.isDirectory() ? named : path.resolve(this.root, usual);
    if (!this.holds(this.source)) {
      throw new BlogError(
        error(
          startOf(configFile ?? root),
          '"source" lies outside the blog',
          "Import a folder that holds both.",
        ),
      );
    }
    this.isOctopress =
      fs.existsSync(path.join(this.root, "plugins/octopress_filters.rb")) ||
      (this.source !== this.root && ("category_dir" in this.config || "root" in this.config));
    const all = listFiles(this.source).filter((file) => !NEVER_CONTENT.test(file));
    this.strayLinks = all.filter((file) => !this.holds(this.locate(file)));
    this.files = all.filter((file) => !this.strayLinks.includes(file));
  }

  /** The first of these keys that has text. A key may be nested: "twitter.username". */
  setting(...keys: readonly string[]): string | undefined {
    const values = keys.map((key) =>
      key.split(".").reduce<unknown>((value, part) => Object(value)[part], this.config),
    );
    const found = values.find(
      (value) => (typeof value === "string" && value.trim() !== "") || typeof value === "number",
    );
    return found === undefined ? undefined : String(found).trim();
  }

  locate(file: string): string {
    return path.resolve(this.source, file);
  }

  holds(absolute: string): boolean {
    return isWithin(this.root, realPath(absolute));
  }

  /** Empty for a file that is absent, outside the blog or too large to be text. */
  text(file: string): string {
    const stat = statOf(this.locate(file));
    const isReadable =
      stat?.isFile() && stat.size <= LIMITS.fileBytes && this.holds(this.locate(file));
    return isReadable ? readText(this.source, file, () => {}).text : "";
  }

  /** `undefined` for a file with no front matter, which Jekyll copied as it was. */
  templated(file: string): Templated | undefined {
    const text = /\.(png|jpe?g|gif|pdf|zip|gz|ico|swf|mp[34]|woff2?|ttf|eot)$/i.test(file)
      ? ""
      : this.text(file);
    if (!/^\s*---+[ \t]*\n/.test(text)) return undefined;
    try {
      const { head, body } = splitFenced(text, file);
      return { matter: parseFrontMatter(head, () => {}).values, body: body.text };
    } catch (thrown) {
      // It moves all the same, and the first build says what is wrong with it.
      diagnosticsOf(thrown);
      return { matter: {}, body: text };
    }
  }
}
