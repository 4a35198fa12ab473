// What a post's code showed and wrote, put into its HTML and into the site.
import { SiteUrl } from "../../base/model/address.ts";
import type { Proofs } from "../../base/model/proof.ts";
import { itemsOf, type Part } from "../../base/model/shown.ts";
import type { Output } from "../../base/model/site.ts";
import { hash } from "../../base/text/hash.ts";
import { openTag } from "../../base/text/html.ts";
import { fillShown } from "../../render/html/code-figure.ts";
import type { Target } from "../../render/html/links.ts";
import type { Shown } from "../select/select.ts";
import { readThemeFile } from "../theme/files.ts";
import { shownHtml } from "./shown.ts";
import { type Circumstances, placeWritten, withWrittenLinks } from "./written.ts";

const FOLDER = "/assets/results/";

export interface PlacedResults {
  readonly outputs: readonly Output[];
  /** Changes when `fill` would do otherwise with the same proofs. */
  readonly key: string;
  fill(html: string, target: Target): string;
}

export function placeResults(
  post: Shown,
  proofs: Proofs,
  circumstances: Circumstances,
): PlacedResults {
  const { project } = circumstances;
  const { words, url: address } = project.settings;
  const url = new SiteUrl(address);
  const written = placeWritten(post, proofs, circumstances);
  const outputs = [...written.outputs];
  const partsByBlock = new Map<number, readonly Part[]>();
  for (const [index, { shown, files = {} }] of Object.entries(proofs)) {
    if (shown) partsByBlock.set(Number(index), itemsOf<Part>(shown, files));
    for (const name of shown?.slice(1) ?? []) {
      const contents = (): Buffer => Buffer.from(files[name] ?? "", "base64");
      outputs.push({ path: FOLDER + name, source: post.file, inputs: name, contents });
    }
  }

  const styles = readThemeFile(project.root, "shown.css");
  const stylesPath = `${FOLDER}${hash(styles).slice(0, 10)}-shown.css`;
  const fates = Object.values(written.fates);
  if (partsByBlock.size > 0 || fates.some(({ picture }) => picture))
    outputs.push({ path: stylesPath, contents: () => styles });
  // A figure brings its own, so that it works in a list and in a blog's own layouts.
  const stylesheet = openTag("link", { rel: "stylesheet", href: url.href(stylesPath) });

  function fill(html: string, target: Target): string {
    const isFeed = target === "feed";
    const addressOf = (file: string): string => url[isFeed ? "absolute" : "href"](FOLDER + file);
    const linked =
      fates.length > 0
        ? withWrittenLinks(html, target, written, { entry: post.entry, project, stylesheet })
        : html;
    return fillShown(linked, words, (index, alt) => {
      const parts = partsByBlock.get(index);
      const needs = isFeed ? "" : stylesheet;
      return parts && needs + shownHtml(parts, { words, isFeed, alt, addressOf });
    });
  }
  return { outputs, key: JSON.stringify([stylesPath, written.fates]), fill };
}
