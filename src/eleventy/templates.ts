import { fileOf } from "../model/address.ts";
import { BlogError, error, messageOf } from "../model/diagnostic.ts";
import type { Page, PageOutput, Site } from "../model/site.ts";
import type { EleventyConfig, NunjucksEnvironment } from "./api.ts";
import { LAYOUT_PREFIX, LayoutLoader } from "./layout-loader.ts";
import { siteVariable } from "./site-variable.ts";

/** A page for a layout, or finished text such as a feed, which only transforms still touch. */
export type Renderable = PageOutput | { readonly path: string; readonly text: string };

let runCount = 0;

/** Hands outputs to Eleventy as the pages of one paginated virtual template. */
export function addTemplates(
  config: EleventyConfig,
  site: Site,
  outputs: readonly Renderable[],
  sharesData: boolean,
): void {
  const loader = new LayoutLoader(site.root);
  const siteInLayouts = siteVariable(site);

  config.addNunjucksAsyncShortcode(
    "octoproofPage",
    async function (index: number): Promise<string> {
      // Eleventy times a shortcode up to its first await, and warns about one that does all the work.
      const output = (await outputs[index]) as Renderable;
      if ("text" in output) return output.text;
      if (!this.env.loaders.includes(loader)) this.env.loaders.unshift(loader);
      const own = (output.data.post as Page | undefined)?.data;
      const shared = sharesData ? this.ctx : {};
      const path = output.copyOf ?? output.path;
      const html = await renderLayout(
        this.env,
        output,
        Object.assign({}, own, shared, { site: siteInLayouts, path }, output.data),
      );
      return output.head ? html.replace(/<\/head>|$/i, (end) => output.head + end) : html;
    },
  );

  const outputOf = ({ octoproofIndex }: { octoproofIndex: number }): Renderable | undefined =>
    outputs[octoproofIndex];
  config.addTemplateFormats("njk");
  // Eleventy caches compiled templates by their source for the life of the process.
  config.addTemplate("octoproof.njk", `{# ${runCount++} #}{% octoproofPage octoproofIndex %}`, {
    octoproofIndexes: outputs.map((_, index) => index),
    pagination: {
      data: "octoproofIndexes",
      size: 1,
      alias: "octoproofIndex",
      addAllPagesToCollections: sharesData,
    },
    permalink: (data: { octoproofIndex: number }) => `/${fileOf(outputOf(data)?.path ?? "/")}`,
    eleventyAllowMissingExtension: true,
    layout: false,
    date: new Date(0),
  });

  if (!sharesData) return;
  // Functions, because Eleventy would copy plain data deeply.
  config.addGlobalData("allPosts", () => site.posts);
  config.addGlobalData("allCategories", () => site.categories);
  config.addGlobalData("allTags", () => site.tags);
}

function renderLayout(
  environment: NunjucksEnvironment,
  { layout }: PageOutput,
  variables: object,
): Promise<string> {
  return new Promise((resolve, reject) => {
    environment.render(LAYOUT_PREFIX + layout, variables, (thrown, html) =>
      thrown ? reject(layoutError(thrown, layout)) : resolve(html),
    );
  });
}

/** Nunjucks puts each template on the way, and the line, in the text of its message. */
function layoutError(thrown: Error, layout: string): BlogError {
  const text = messageOf(thrown);
  const places = [...text.matchAll(/\(octoproof:(.+?)\)(?: \[Line (\d+))?/g)];
  const [, name = layout, line = "1"] = places.findLast((place) => place[2]) ?? places.at(-1) ?? [];
  const reason = text.trim().split("\n").at(-1)?.trim().replace(LAYOUT_PREFIX, "") ?? "";
  // Errors raised while rendering count lines from 0, and those raised while parsing from 1.
  const at = {
    file: `layouts/${name}`,
    line: Number(line) + (/^\w*Error: /.test(reason) && places.some((place) => place[2]) ? 1 : 0),
  };
  return new BlogError(error(at, reason.replace(/^Error: /, ""), "Correct the layout."));
}
