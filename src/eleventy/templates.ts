import { fileOf } from "../model/address.ts";
import { BlogError, error, messageOf } from "../model/diagnostic.ts";
import type { Page, PageOutput, Site } from "../model/site.ts";
import { siteVariable } from "../theme/site-variable.ts";
import type { FullConfig, NunjucksEnvironment } from "./api.ts";
import { LAYOUT_PREFIX, LayoutLoader } from "./layout-loader.ts";

/** A page for a layout, or finished text such as a feed, which only transforms still touch. */
export type Renderable = PageOutput | { readonly path: string; readonly text: string };

let runCount = 0;

/** Eleventy caches compiled templates by their source for the life of the process. */
export function callOfShortcode(): string {
  return `{# ${runCount++} #}{% octoproofPage octoproofIndex %}`;
}

/** Hands pages to Eleventy in the quickest way, for when nothing there looks at them. */
export function addPlainPages(config: FullConfig, site: Site, pages: readonly PageOutput[]): void {
  addShortcode(config, site, pages, { variables: () => ({}), finish: (html) => html });
  const data = paginated(pages, [...pages.keys()]);
  config.addTemplate("octoproof.njk", callOfShortcode(), { ...data, layout: false });
}

export function pageOf({ data }: PageOutput): Page | undefined {
  return data.post as Page | undefined;
}

/** The data of one template that has a page for each of some outputs. */
export function paginated(outputs: readonly Renderable[], indexes: readonly number[]): object {
  return {
    octoproofIndexes: indexes,
    pagination: { data: "octoproofIndexes", size: 1, alias: "octoproofIndex" },
    permalink: ({ octoproofIndex }: { octoproofIndex: number }) =>
      `/${fileOf(outputs[octoproofIndex]?.path ?? "/")}`,
    eleventyAllowMissingExtension: true,
    eleventyExcludeFromCollections: true,
    date: new Date(0),
  };
}

interface Manner {
  /** What a layout gets of Eleventy's data. */
  variables(context: object, own: object): object;
  finish(html: string): string;
}

export function addShortcode(
  config: FullConfig,
  site: Site,
  outputs: readonly Renderable[],
  { variables, finish }: Manner,
): void {
  const loader = new LayoutLoader(site.root);
  const siteInLayouts = siteVariable(site);
  config.addTemplateFormats("njk");
  config.addNunjucksAsyncShortcode(
    "octoproofPage",
    async function (index: number): Promise<string> {
      // Eleventy times a shortcode up to its first await, and warns about one that does all the work.
      const output = await outputs[index];
      if (!output) return "";
      if ("text" in output)
        return fileOf(output.path).endsWith(".html") ? finish(output.text) : output.text;
      if (!this.env.loaders.includes(loader)) this.env.loaders.unshift(loader);
      const own = pageOf(output)?.data ?? {};
      const ours = { site: siteInLayouts, path: output.copyOf ?? output.path };
      const all = Object.assign({}, own, variables(this.ctx, own), ours, output.data);
      const html = await renderLayout(this.env, output, all);
      return finish(output.head ? html.replace(/<\/head>|$/i, (end) => output.head + end) : html);
    },
  );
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
