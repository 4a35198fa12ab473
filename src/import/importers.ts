import fs from "node:fs";
import path from "node:path";
import { statOf } from "../system/files.ts";
import type { Importer } from "./importer.ts";

export const IMPORTERS: readonly Importer[] = [
  {
    takes: "an Octopress or Jekyll folder (with _config.yml or _posts)",
    accepts: (source) =>
      ["_config.yml", "_config.yaml", "_posts"].some((name) =>
        fs.existsSync(path.join(source, name)),
      ),
    read: async (source) => (await import("./jekyll/read.ts")).readJekyll(source),
  },
  {
    takes: "a WordPress export (an XML file)",
    accepts: (source) => statOf(source)?.isFile() ?? false,
    read: async (source) => (await import("./wordpress/read.ts")).readWordPress(source),
  },
];
