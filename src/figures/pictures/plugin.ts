import type { Report } from "../../model/diagnostic.ts";
import type { ParsedPost, Picture } from "../../model/parsed-post.ts";
import type { Plugin } from "../../model/plugin.ts";
import type { CopyOutput, Output, Site } from "../../model/site.ts";

const RASTER_FILE = /\.(jpe?g|jfif|png|gif|webp|avif|hei[cf]|tiff?)$/i;

function isOurs({ file, isReplaced }: Picture): boolean {
  return !isReplaced && RASTER_FILE.test(file ?? "");
}

async function transform(post: ParsedPost): Promise<void> {
  const own = post.settings.images ? post.pictures.filter(isOurs) : [];
  // The preview shows the originals.
  if (own.length === 0 || post.isPreview()) return;
  const { offerCopies } = await import("./markup.ts");
  await Promise.all(own.map((picture) => offerCopies(picture, post)));
}

/** The pictures that go out as the author saved them, whether or not a post shows them. */
export function originalsOf({ outputs }: Site): CopyOutput[] {
  const isOriginal = (output: Output): output is CopyOutput =>
    "copy" in output && RASTER_FILE.test(output.copy);
  return outputs.filter(isOriginal);
}

async function finish(site: Site, report: Report): Promise<Site> {
  const originals = originalsOf(site);
  if (originals.length > 0 && !site.options.preview)
    await (await import("./located.ts")).reportPositions(originals, site, report);
  return site;
}

export const pictures: Plugin = { name: "pictures", transform };
/** A step of its own, since it has to follow the one that adds the blog's files. */
export const positions: Plugin = { name: "positions", finish };
