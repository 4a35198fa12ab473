import type { Plugin } from "../../model/plugin.ts";
import { addOutputs, type FileOutput, type Output, type Site } from "../../model/site.ts";
import { SEARCH_FOLDER } from "../../theme/assets.ts";

async function indexOutputs(site: Site): Promise<FileOutput[]> {
  const { buildSearchIndex } = await import("./parts.ts");
  return [...(await buildSearchIndex(site))].map(([name, bytes]) => ({
    path: SEARCH_FOLDER + name,
    contents: () => bytes,
  }));
}

function finish(site: Site): Site {
  const { search, paths, words } = site.settings;
  if (!search) return site;
  const page: Output = {
    path: paths.search,
    layout: "search.njk",
    data: { title: words.search },
    unlisted: true,
    isFallback: true,
  };
  const slowOutputs = site.options.searchIndex === false ? undefined : () => indexOutputs(site);
  return { ...addOutputs(site, [page]), slowOutputs };
}

export const search: Plugin = { name: "search", finish };
