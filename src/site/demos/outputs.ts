// What a post's demos add to the site: HTML under their blocks, and the files that it loads.
import fs from "node:fs";
import type { SiteUrl } from "../../base/model/address.ts";
import type { Project } from "../../base/model/project.ts";
import type { Proofs } from "../../base/model/proof.ts";
import type { Output } from "../../base/model/site.ts";
import { packageFile } from "../../base/system/files.ts";
import { hash } from "../../base/text/hash.ts";
import { openTag } from "../../base/text/html.ts";
import { fill } from "../../base/text/wording.ts";
import { readThemeFile } from "../theme/files.ts";

const FOLDER = "/assets/demos/";

export interface PlacedDemos {
  /** By the index of each block that has one. */
  readonly html: Readonly<Record<number, { readonly page: string; readonly feed: string }>>;
  readonly outputs: readonly Output[];
}

export function placeDemos(
  source: string,
  proofs: Proofs,
  { root, settings }: Project,
  url: SiteUrl,
): PlacedDemos {
  const outputs: Output[] = [];
  const add = (name: string, text: string): string => {
    const own = `${hash(text).slice(0, 10)}-${name}`;
    outputs.push({ path: FOLDER + own, contents: () => text });
    return own;
  };
  const bundled = (name: string): string =>
    add(name, fs.readFileSync(packageFile(`dist/site/playground/bundled/${name}`), "utf8"));
  const [script, frame, styles] = [
    bundled("demo.js"),
    bundled("frame.js"),
    add("demo.css", readThemeFile(root, "demo.css")),
  ];
  // A figure brings its own, so that it works in a list and in a blog's own layouts.
  const needs = `${openTag("link", { rel: "stylesheet", href: url.href(FOLDER + styles) })}${openTag("script", { type: "module", src: url.href(FOLDER + script) })}</script>`;

  const html: Record<number, { page: string; feed: string }> = {};
  for (const [index, { demo, alt: given, files = {} }] of Object.entries(proofs)) {
    const own = [demo?.page, demo?.bundle, demo?.picture];
    for (const [name, bytes] of Object.entries(files).filter(([each]) => own.includes(each)))
      outputs.push({
        path: FOLDER + name,
        source,
        inputs: name,
        contents: () => Buffer.from(bytes, "base64"),
      });
    if (!demo) continue;
    const { page, bundle, picture, width, height, text } = demo;
    const alt = given ?? fill(settings.words[text ? "demo_text" : "demo"] ?? "", { text });
    const image = (src: string, loading?: string): string =>
      openTag("img", { src, alt, width, height, loading });
    const data = {
      "data-block": index,
      "data-page": page,
      "data-bundle": bundle,
      "data-script": frame,
      "data-title": given ?? settings.words.demo,
    };
    const box = openTag("div", { class: "demo", style: `--height:${height}px`, ...data });
    html[Number(index)] = {
      page: `${needs}${box}${image(url.href(FOLDER + picture), "lazy")}<p role="status"></p></div>`,
      feed: `<p>${image(url.absolute(FOLDER + picture))}</p>\n`,
    };
  }
  return { html, outputs };
}
