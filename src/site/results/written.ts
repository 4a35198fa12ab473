// The files that a post's code wrote: their outputs, and the links that lead to them.
import { encodePath, folderOf } from "../../base/model/address.ts";
import { type Report, warning } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { Proofs } from "../../base/model/proof.ts";
import { itemsOf, type Picture, type Wanted, type WrittenFile } from "../../base/model/shown.ts";
import type { Output } from "../../base/model/site.ts";
import { escapeHtml, openTag } from "../../base/text/html.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import { locateIn } from "../../read/formats/text.ts";
import { placeOfWritten } from "../../read/privacy/written.ts";
import { editTags, replaceImages } from "../../render/html/html-tags.ts";
import { imageAttributes } from "../../render/html/images.ts";
import { Links, mapLinks, type Target } from "../../render/html/links.ts";
import { filesFolderOf } from "../../render/posts/local-links.ts";
import type { Gate } from "../select/gate.ts";
import type { Shown } from "../select/select.ts";
import { classesOf } from "./shown.ts";

/** What has become of a link. It has no path if its file is missing. */
interface Fate {
  readonly path?: string;
  readonly picture?: Picture;
}

export interface Written {
  /** By the path that each link leads to as it is written. */
  readonly fates: Readonly<Record<string, Fate>>;
  readonly outputs: readonly Output[];
}

export interface Circumstances {
  readonly project: Project;
  readonly gate: Gate;
  readonly isPreview: boolean;
  readonly report: Report;
}

/** Why the post's files are not known, if they are not. */
function ignoranceOf({ file, snippets }: Shown, proofs: Proofs): [string, string] | undefined {
  const run = snippets.filter(({ mode }) => mode === "run").map(({ index }) => proofs[index]);
  if (run.includes(undefined))
    return [
      "the code that writes it has not passed",
      "Let the post's tests run and pass, or freeze it.",
    ];
  if (!run[0]?.frozenOn) return undefined;
  return ["the post was frozen without it", `Run "octoproof freeze ${quoteForShell(file)}".`];
}

export function placeWritten(
  post: Shown,
  proofs: Proofs,
  { project, gate, isPreview, report }: Circumstances,
): Written {
  const { entry, file: source, snippets } = post;
  const { written, files = {} } = Object.values(proofs).find((proof) => proof.written) ?? {};
  const items = written ? itemsOf<WrittenFile>(written, files) : [];
  const fates: Record<string, Fate> = {};
  const outputs: Output[] = [];
  const warn = (name: string, message: string, remedy: string): void =>
    report(warning(locateIn(project.root, source, name), message, remedy));

  function place({ name, isLikely }: Wanted): void {
    const [path, asWritten] = [filesFolderOf(entry) + name, folderOf(entry.path) + name];
    const { file, picture } = items.find((item) => item.name === name) ?? {};
    if (file === undefined) {
      const [reason, remedy] = (isLikely && ignoranceOf(post, proofs)) || [];
      if (reason) fates[asWritten] = {};
      if (remedy && !isPreview) warn(name, `${name} is missing, since ${reason}`, remedy);
      return;
    }
    const bytes = Buffer.from(files[file] ?? "", "base64");
    const hold = gate.holdOf({ file: placeOfWritten(source, name).file, contents: bytes }, path);
    if (hold) {
      warn(name, `${name} is not published, since ${hold.reason}`, hold.remedy);
      return;
    }
    fates[asWritten] = { path, picture };
    // As with a post's own files, those of /2014/a.html are beside it too.
    for (const each of new Set([path, asWritten]))
      outputs.push({ path: each, source, inputs: file, isFallback: true, contents: () => bytes });
  }

  for (const wanted of snippets[0]?.exchange?.wanted ?? []) if (!wanted.saved) place(wanted);
  return { fates, outputs };
}

/** `stylesheet` is the tag that a picture needs before it. */
export function withWrittenLinks(
  html: string,
  target: Target,
  { fates }: Written,
  { entry, project, stylesheet }: { entry: PageEntry; project: Project; stylesheet: string },
): string {
  const links = new Links(project.settings, entry.path);
  const fateOf = (link: string = ""): Fate | undefined => fates[links.pathOf(link) ?? ""];
  const pictured = replaceImages(html, (attributes) => {
    const { path, picture } = fateOf(attributes.src) ?? { path: "" };
    if (path === undefined) {
      const words = [attributes.alt, project.settings.words.output_missing].filter(Boolean);
      return `<em>${escapeHtml(words.join(" · "))}</em>`;
    }
    if (!picture || target === "feed") return undefined;
    const classes = `${attributes.class ?? ""} ${classesOf(picture)}`.trim();
    const own = { ...imageAttributes(attributes, picture), class: classes };
    return stylesheet + openTag("img", { ...attributes, ...own });
  });
  return editTags(pictured, (name, attributes) => {
    if (name === "a" && fateOf(attributes.href) && !fateOf(attributes.href)?.path)
      return { href: undefined, title: project.settings.words.output_missing };
    return mapLinks(name, attributes, (link) => {
      const { path } = fateOf(link) ?? {};
      if (path === undefined || path === links.pathOf(link)) return link;
      return links.resolve(encodePath(path), target) + (/[?#].*/s.exec(link)?.[0] ?? "");
    });
  });
}
