import type { Plugin } from "../model/plugin.ts";
import { addOutputs, type Output, type Site } from "../model/site.ts";
import { SEARCH_FOLDER } from "../theme/assets.ts";

async function finish(site: Site): Promise<Site> {
  const { search, paths, words } = site.settings;
  if (!search) return site;
  const page: Output = {
    path: paths.search,
    layout: "search.njk",
    data: { title: words.search },
    unlisted: true,
    isFallback: true,
  };
  if (site.options.searchIndex === false) return addOutputs(site, [page]);
  const { buildSearchIndex } = await import("./search-index.ts");
  const files = [...(await buildSearchIndex(site))].map(([name, bytes]) => ({
    path: SEARCH_FOLDER + name,
    contents: () => bytes,
  }));
  return addOutputs(site, [page, ...files]);
}

export const search: Plugin = { name: "search", finish };
