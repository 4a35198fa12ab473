// A post's snippets, with the files that go between it and its scratch folder.
import path from "node:path";
import type { Token } from "markdown-it";
import { decodePath } from "../../base/model/address.ts";
import type { Project } from "../../base/model/project.ts";
import type { Wanted } from "../../base/model/shown.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { planSnippets, policyFor } from "../../snippets/plan/plan.ts";
import { forEachTag } from "../html/html-tags.ts";
import { pictureIn } from "../html/images.ts";
import { mapLinks } from "../html/links.ts";
import type { Parsed } from "./parse-source.ts";

type Link = readonly [written: string, isPicture: boolean];

/** Those in a folder of their own may be data. */
const ILLUSTRATION = /^[^/]*\.(png|jpe?g|gif|webp|avif|svg|mp4|webm)$/i;

function linksIn(tokens: readonly Token[]): Link[] {
  return tokens.flatMap((token): Link[] => {
    if (token.type === "image") return [[String(token.attrGet("src")), true]];
    if (token.type === "link_open") return [[String(token.attrGet("href")), false]];
    if (!token.type.startsWith("html_")) return linksIn(token.children ?? []);
    const links: Link[] = [];
    forEachTag(token.content, (name, attributes) =>
      mapLinks(name, attributes, (link) => {
        links.push([link, name === "img"]);
        return link;
      }),
    );
    return links;
  });
}

/** The file in the scratch folder that a link may mean. */
function nameIn(written: string): string | undefined {
  const place = written.trim().replace(/[?#].*/s, "");
  const name = path.posix.normalize(decodePath(place));
  const isElsewhere = /^[a-z][a-z\d+.-]*:/i.test(place) || /^(\/|\.\.\/)|[\0\\]/.test(name);
  return isElsewhere || !/\.\w+$/.test(name) ? undefined : name;
}

function wantedBy({ document, context }: Parsed, code: string): Wanted[] {
  const named = pictureIn(context.entry.data.image);
  const links = [...linksIn(document.tokens), ...(named ? [[named, true] as const] : [])];
  const wanted = new Map<string, Wanted>();
  for (const [written, isPicture] of links) {
    const name = nameIn(written);
    if (name === undefined || wanted.get(name)?.isPicture) continue;
    const { base, ext } = path.posix.parse(name);
    const saved = context.findLinked(written);
    const isLikely = code.includes(base) || (isPicture && !saved && code.includes(ext));
    if (isLikely || !saved) wanted.set(name, { name, isPicture, isLikely, saved });
  }
  return [...wanted.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Code may find a file by a pattern, or through another file. A new photo need not run the post again. */
function inputsOf({ context }: Parsed, code: string): [string, string][] {
  const folder = path.posix.dirname(context.entry.file);
  const isGiven = (file: string): boolean =>
    code.includes(path.posix.basename(file))
      ? context.findPublicFile(file) !== undefined
      : !ILLUSTRATION.test(path.posix.relative(folder, file)) && context.mayUse(file);
  return context
    .listOwnFiles()
    .filter(isGiven)
    .map((file) => [path.posix.relative(folder, file), file]);
}

export function planPost(parsed: Parsed, project: Project, isAudit: boolean = false): Snippet[] {
  const { entry, report } = parsed.context;
  const policy = policyFor(entry, project.settings, isAudit);
  const snippets = planSnippets(parsed.document.blocks, policy, project.runners, report);
  const [first, ...rest] = snippets;
  if (!first || !snippets.some(({ mode }) => mode === "run")) return snippets;

  const code = snippets.map(({ code, file = "" }) => `${code.text}\n${file}`).join("\n");
  // A file outside the blog has no page to publish anything on.
  const wanted = entry.file.startsWith("content/") ? wantedBy(parsed, code) : [];
  const expected = wanted.filter(({ isLikely, saved }) => isLikely && !saved);
  for (const { name } of expected) parsed.context.expectWritten(name);
  const isShowing = expected.length > 0 || snippets.some(({ show }) => show);
  if (!isShowing && wanted.length === 0) return snippets;
  const inputs = Object.fromEntries(isShowing ? inputsOf(parsed, code) : []);
  return [{ ...first, exchange: { isShowing, inputs, wanted } }, ...rest];
}
