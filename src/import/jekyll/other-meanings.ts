// What moves unchanged, and is read otherwise than Jekyll read it.

import { addNotes, type ImportPlan, NOTES } from "../importer.ts";
import { textsOf, valueAt } from "../old-folder.ts";
import type { OldBlog } from "./old-blog.ts";

const RAW = /\{%-?\s*raw\s*-?%\}[\s\S]*?\{%-?\s*endraw\s*-?%\}/g;
const FENCE = /^ *(```+|~~~+)[\s\S]*?^ *\1/gm;

function hasLiquidInCode(text: string): boolean {
  const fences = text.replace(RAW, "").match(FENCE) ?? [];
  return fences.some((code) => /\{\{-?\s*(site|page)\.|\{%-?\s*include/.test(code));
}

export function noteOtherMeanings(
  blog: OldBlog,
  documents: readonly string[],
  plan: ImportPlan,
): void {
  const read = documents.flatMap((file) => {
    const page = blog.templated(file);
    return page && page.matter.published !== false && !file.includes("_drafts/")
      ? { file, ...page }
      : [];
  });
  const collections = valueAt(blog.config, "feed.collections");
  const withFeeds = Array.isArray(collections)
    ? textsOf(collections)
    : Object.keys(Object(collections));
  addNotes(plan, [
    [
      read.filter(({ matter }) => matter.draft === true).map(({ file }) => file),
      NOTES.markedAsDraft,
    ],
    [
      read
        .filter(({ matter, body }) => matter.render_with_liquid !== false && hasLiquidInCode(body))
        .map(({ file }) => file),
      "Jekyll ran the Liquid in the code of these, and it is now shown as typed",
    ],
    [
      withFeeds.filter((name) => name !== "posts"),
      "A feed holds only posts, so there is none for these collections",
    ],
  ]);
}
