import fs from "node:fs";
import path from "node:path";
import { BlogError, error, messageOf, startOf } from "../model/diagnostic.ts";
import { listFiles, relativeFile } from "../model/files.ts";
import type { Site } from "../model/site.ts";
import { type EleventyConfig, loadEleventy } from "./api.ts";
import { applyBlogConfig, findConfigFile } from "./blog-config.ts";
import { addTemplates, type Renderable } from "./templates.ts";

export interface RenderRequest {
  readonly site: Site;
  /** A folder of this run's own, in which Eleventy and its plugins may write. */
  readonly staging: string;
  /** Whether the layouts read site-wide data. */
  readonly sharesData: boolean;
  /** What to render. `everything` is set when no page can be known to be unchanged. */
  choose(everything: boolean): readonly Renderable[];
}

/** Has Eleventy render pages, and gives their contents by file. Nothing reaches the site yet. */
export async function renderWithEleventy({
  site,
  staging,
  sharesData,
  choose,
}: RenderRequest): Promise<Map<string, string | Uint8Array>> {
  const { root } = site;
  const configFile = findConfigFile(root);
  const chosen = configFile ? undefined : choose(sharesData);
  if (chosen?.length === 0) return new Map();

  // Eleventy reads no file of the blog as a template unless the blog's config points it at some.
  const [input, output] = [path.join(staging, "input"), path.join(staging, "output")];
  fs.rmSync(staging, { recursive: true, force: true });
  fs.mkdirSync(input, { recursive: true });
  let isCustomised = false;
  const Eleventy = await loadEleventy();
  const eleventy = new Eleventy(path.relative(".", input), path.relative(".", output), {
    configPath: false,
    quietMode: true,
    pathPrefix: `${site.url.base}/`,
    async config(config: EleventyConfig): Promise<void> {
      config.setUseGitIgnore(false);
      isCustomised = configFile !== undefined && (await applyBlogConfig(root, configFile, config));
      if (isCustomised) keepOutOfBlog(config);
      config.setOutputDirectory(path.relative(".", output));
      const everything = sharesData || isCustomised;
      addTemplates(config, site, chosen ?? choose(everything), everything);
    },
  });
  eleventy.disableLogger();

  try {
    await eleventy.init();
    if (isCustomised) {
      // Passthrough copies and plugins that write files of their own need a real run.
      await eleventy.write();
      return new Map(
        listFiles(output).map((file) => [file, fs.readFileSync(path.join(output, file))]),
      );
    }
    const rendered = await eleventy.toJSON();
    return new Map(
      rendered.map(({ outputPath, content }) => [
        relativeFile(output, path.resolve(String(outputPath))),
        content,
      ]),
    );
  } catch (thrown) {
    throw asBlogError(thrown, configFile ? relativeFile(root, configFile) : "layouts");
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

/** Posts are not Eleventy templates, and neither is the theme. */
export function keepOutOfBlog(config: EleventyConfig): void {
  const folders = ["posts", "drafts", "pages", "code", "includes", "gists"].map(
    (name) => `content/${name}`,
  );
  for (const folder of [...folders, "layouts", "public", ".cache", "_site"])
    config.ignores.add(`${folder}/**`);
}

/** Eleventy wraps an error several times over; the innermost one says what happened. */
function asBlogError(thrown: unknown, file: string): BlogError {
  if (thrown instanceof BlogError) return thrown;
  const { originalError, cause } = Object(thrown);
  const inner = originalError ?? cause;
  if (inner) return asBlogError(inner, file);
  const remedy = "Check the plugins and transforms in the Eleventy config.";
  return new BlogError(
    error(startOf(file), `Eleventy failed: ${messageOf(thrown).trim()}`, remedy),
  );
}
