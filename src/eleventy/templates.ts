import path from "node:path";
import { fileOf } from "../model/address.ts";
import { BlogError, error, messageOf, startOf } from "../model/diagnostic.ts";
import type { Output, Page, PageOutput, Site } from "../model/site.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import { siteVariable } from "../theme/site-variable.ts";
import type { FullConfig, NunjucksEnvironment } from "./api.ts";
import { addSubPathOnce, addsSubPath, withoutSubPath } from "./html-base.ts";
import { ELEVENTY_KEYS, itemContent, itemData, itemPath } from "./items.ts";
import { LAYOUT_PREFIX, LayoutLoader } from "./layout-loader.ts";
import { lendPictures, resizesPictures } from "./pictures.ts";

/** A page for a layout, or finished text such as a feed, which only transforms still touch. */
export type Renderable = PageOutput | { readonly path: string; readonly text: string };

let runCount = 0;

/** Eleventy caches compiled templates by their source for the life of the process. */
function callOfShortcode(): string {
  return `{# ${runCount++} #}{% octoproofPage octoproofIndex %}`;
}

/** What Eleventy must make of an output; copies and bytes have no need of it. */
export function toRenderable(output: Output): Renderable[] {
  if ("layout" in output) return [output];
  const text = "contents" in output ? output.contents() : undefined;
  return typeof text === "string" ? [{ path: output.path, text }] : [];
}

/** Hands pages to Eleventy in the quickest way, for when nothing there looks at them. */
export function addPlainPages(config: FullConfig, site: Site, pages: readonly PageOutput[]): void {
  addShortcode(config, site, pages, { variables: () => ({}), finish: (html) => html });
  const data = paginated(pages, [...pages.keys()]);
  config.addTemplate("octoproof.njk", callOfShortcode(), { ...data, layout: false });
}

/** Hands Eleventy the whole blog. Posts and pages are items of its collections, and nothing else is. */
export function addWholeBlog(config: FullConfig, site: Site, outputs: readonly Renderable[]): void {
  let hasHtmlBase = false;
  const finish = (html: string): string => (hasHtmlBase ? withoutSubPath(html, site) : html);
  addShortcode(config, site, outputs, { variables: (context) => context, finish });
  // Functions, because Eleventy would copy plain data deeply.
  config.addGlobalData("allPosts", () => site.posts);
  config.addGlobalData("allCategories", () => site.categories);
  config.addGlobalData("allTags", () => site.tags);

  config.events.on("eleventy.contentMap", ({ urlToInputPath }) =>
    requireAll(outputs, urlToInputPath),
  );

  // Only by then have all plugins been added, and the site's folders and formats been settled.
  let isAdded = false;
  config.events.on("eleventy.extensionmap", (formats) => {
    if (isAdded) return;
    isAdded = true;
    hasHtmlBase = addsSubPath(config, site);
    if (hasHtmlBase) addSubPathOnce(config);
    if (resizesPictures(config)) lendPictures(config, site, hasHtmlBase);
    const layout = addLayout(config);
    const others: number[] = [];
    for (const [index, output] of outputs.entries()) {
      const page = "data" in output && !output.copyOf ? pageOf(output) : undefined;
      if (page?.path !== output.path) {
        others.push(index);
        continue;
      }
      const file = itemPath(site.root, page.file, config.directories.input, formats);
      // The empty front matter keeps Eleventy from looking for any in the HTML.
      config.addTemplate(file, `---\n---\n${finish(itemContent(page, site))}`, {
        eleventyExcludeFromCollections: false,
        ...itemData(page, site),
        octoproofIndex: index,
        permalink: () => `/${fileOf(output.path)}`,
        layout,
        templateEngineOverride: false,
        eleventyAllowMissingExtension: true,
      });
    }
    config.addTemplate("octoproof.njk", "", { ...paginated(outputs, others), layout });
    // Eleventy has taken its copy of the templates already.
    Object.assign(formats.config.virtualTemplates, config.virtualTemplates);
  });
}

/** Lists and feeds would still show a post that the config has dropped, and a deploy would take it down. */
function requireAll(outputs: readonly Renderable[], urls: object): void {
  const files = new Set(Object.keys(urls).map(fileOf));
  const lost = outputs.find((output) => "layout" in output && !files.has(fileOf(output.path))) as
    | PageOutput
    | undefined;
  if (!lost) return;
  const remedy =
    'Let no preprocessor or computed permalink touch it. To hold a post back, give it "draft: true".';
  throw new BlogError(
    error(
      startOf(lost.source ?? SETTINGS_FILE),
      `The Eleventy config drops or moves ${lost.path}`,
      remedy,
    ),
  );
}

/** Through a layout, pages are rendered once every item's content is there to be shown. */
function addLayout(config: FullConfig): string {
  // Eleventy caches layouts by their name for the life of the process.
  const name = `octoproof-layout-${runCount}.njk`;
  const { input, layouts, includes } = config.directories;
  const file = path.posix.join(layouts ?? includes, name);
  const inside = path.posix.relative(input, file);
  const isOutside = inside.startsWith("../");
  // Unless its folder is one within the input, Eleventy takes a virtual layout for a page too.
  const isAlsoPage = isOutside || inside === name;
  const data = isAlsoPage ? { permalink: false, eleventyExcludeFromCollections: true } : {};
  config.addTemplate(isOutside ? file : inside, callOfShortcode(), data);
  return name;
}

function pageOf({ data }: PageOutput): Page | undefined {
  return data.post as Page | undefined;
}

/** The data of one template that has a page for each of some outputs. */
function paginated(outputs: readonly Renderable[], indexes: readonly number[]): object {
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
  variables(context: object): object;
  finish(html: string): string;
}

function addShortcode(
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
      // Eleventy has not been given these, and the post's own win.
      const unshared = Object.entries(own).filter(([key]) => ELEVENTY_KEYS.test(key));
      const ours = { site: siteInLayouts, path: output.copyOf ?? output.path };
      const all = Object.assign(
        {},
        own,
        variables(this.ctx),
        Object.fromEntries(unshared),
        ours,
        output.data,
      );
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
