import { encodePath, fileOf, normalisePath } from "../../model/address.ts";
import { isDocument } from "../../read/file-names.ts";
import type { ImportPlan } from "../importer.ts";
import { addDefaults, asPermalink } from "../importer.ts";
import type { OldBlog, Templated } from "./old-blog.ts";
import { oldPermalink } from "./settings.ts";

/** `about.md` became /about.html, unless the permalink style told Jekyll otherwise. */
function oldPath(blog: OldBlog, file: string, { matter }: Templated): string {
  const stem = `/${file.replace(/\.[^./]+$/, "")}`;
  const isPretty = blog.isOctopress
    ? blog.setting("permalink") === "pretty"
    : !oldPermalink(blog).endsWith(".html");
  if (typeof matter.permalink === "string") return normalisePath(matter.permalink) ?? stem;
  if (stem.endsWith("/index")) return stem.replace(/index$/, "");
  return isPretty && stem !== "/404" ? `${stem}/` : `${stem}.html`;
}

/** Says whether a file with front matter moved, or was a list that Octoproof now makes, or neither. */
export function movePage(
  blog: OldBlog,
  file: string,
  page: Templated,
  plan: ImportPlan,
): "moved" | "replaced" | "left" {
  const { matter, body } = page;
  const paths = plan.settings.paths as Record<string, string | undefined>;
  const path = oldPath(blog, file, page);
  const listsPosts = /\bin\s+site\.posts\b/.test(body);

  const isIndex =
    /\bpaginator\.posts\b/.test(body) || (path === "/" && (listsPosts || matter.layout === "home"));
  const list = isIndex ? "index" : listsPosts && /archive/i.test(file + body) && "archives";
  if (list) {
    // Of two such pages the one nearer the root stays, and the other redirects to it.
    const [kept = path, other] = [paths[list] ?? [], path]
      .flat()
      .sort((a, b) => a.length - b.length);
    paths[list] = kept;
    if (other) plan.files.set(`public/${fileOf(other)}`, { contents: redirect(other, kept) });
    return "replaced";
  }
  if (
    /^(sitemap\.xml|robots\.txt)$/.test(file) &&
    /\{[{%]/.test(body) &&
    !/Disallow: *\S/.test(body)
  )
    return "replaced";

  const isWholeDocument = /<html\b/i.test(body.slice(0, 500)) && !/\.(md|markdown)$/.test(file);
  if (!isDocument(file) || isWholeDocument) {
    const text = body.replace(/\{\{\s*site\.url\s*\}\}/g, String(plan.settings.url));
    if (/\{[{%]/.test(text) || /\.(s[ac]ss|coffee|haml|textile)$/.test(file)) return "left";
    plan.files.set(`public/${file}`, { contents: text });
    return "moved";
  }
  plan.files.set(`content/pages/${file}`, { copy: blog.locate(file) });
  if (!matter.permalink && path.endsWith(".html") && path !== "/404.html")
    addDefaults(plan, `pages/${file}`, { permalink: asPermalink(path) });
  return "moved";
}

function redirect(from: string, to: string): string {
  const href = `./${"../".repeat(from.split("/").length - 2)}${encodePath(to.slice(1))}`;
  return `<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Moved</title>\n<meta http-equiv="refresh" content="0; url=${href}">\n`;
}

/** Moves a file of a Jekyll collection that had pages of its own; says whether it was one. */
export function moveCollected(blog: OldBlog, file: string, plan: ImportPlan): boolean {
  const [, name = "", stem = ""] = /^_([^/]+)\/(.+)\.[^./]+$/.exec(file) ?? [];
  const usual = oldPermalink(blog).endsWith("/")
    ? "/:collection/:path/"
    : "/:collection/:path.html";
  const { output, permalink = usual } = Object(Object(blog.config.collections)[name]);
  if (output !== true) return false;
  const target = file.slice(1);
  plan.files.set(`${isDocument(file) ? "content/pages" : "public"}/${target}`, {
    copy: blog.locate(file),
  });
  if (!isDocument(file)) return true;
  const places: Readonly<Record<string, string>> = {
    collection: name,
    path: stem,
    output_ext: ".html",
  };
  const address = String(permalink).replace(
    /:(\w+)/g,
    (_, place: string) => places[place] ?? stem.replace(/.*\//, ""),
  );
  addDefaults(plan, `pages/${target}`, { permalink: asPermalink(address) });
  return true;
}
