import { MARKDOWN_FILE, nameOf, splitPostName } from "../../read/file-names.ts";
import type { ImportPlan } from "../importer.ts";
import { addDefaults, asPermalink } from "../importer.ts";
import type { OldBlog } from "./old-blog.ts";
import { jekyllSlug, oldPermalink } from "./settings.ts";

export const IN_POSTS = /^((?:[^_./][^/]*\/)*)_(posts|drafts)\/(.+)$/;

/**
 * Posts move byte for byte. Where Jekyll gave one something that its bytes do not say, such as
 * a category from its folder, that goes under `defaults:` in the settings.
 */
export function movePost(blog: OldBlog, file: string, plan: ImportPlan): "undated" | undefined {
  const [, above = "", kind, name = ""] = IN_POSTS.exec(file) ?? [];
  const { day, slug } = splitPostName(nameOf(`/${name}`));
  const isUndated = kind === "posts" && !day && MARKDOWN_FILE.test(name);
  const target = `content/${isUndated ? "drafts" : kind}/${above}${name}`;
  plan.files.set(target, { copy: blog.locate(file) });
  if (isUndated) return "undated";
  if (above)
    addDefaults(plan, `${kind}/${above.slice(0, -1)}`, {
      categories: above.split("/").filter(Boolean),
    });

  const matter = day ? blog.templated(file)?.matter : undefined;
  if (!matter || matter.permalink) return undefined;
  // Octopress's Jekyll ignored "slug:" and kept the file's name exactly. Later ones tidy it.
  const written = typeof matter.slug === "string" ? matter.slug : slug;
  const used = blog.isOctopress ? slug : jekyllSlug(written);
  if (used !== written)
    addDefaults(plan, target, {
      permalink: oldPermalink(blog).replace(":title", () => asPermalink(used)),
    });
  return undefined;
}
