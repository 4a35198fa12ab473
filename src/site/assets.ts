import path from "node:path";
import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type Site } from "../model/site.ts";
import { themeAssets } from "../theme/assets.ts";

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
