import { expect } from "vitest";
import { Blog, emptyFolder, readTree, writeFiles } from "./blog.ts";

export async function moveIn(files, published) {
  const folder = Blog.at(emptyFolder());
  writeFiles(folder.path("old"), files);
  if (typeof published === "function") published(folder.path("old"), folder.path("site"));
  else if (published) writeFiles(folder.path("site"), published);
  const before = readTree(folder.path("old"));
  const result = await folder.run([
    "import",
    "old",
    "new",
    ...(published ? ["--published", "site"] : []),
  ]);
  expect(result.status, result.output).toBe(0);
  expect(readTree(folder.path("old"))).toEqual(before);
  return Object.assign(await Blog.at(folder.path("new")).build(), { report: result.output });
}

export function missing(blog, addresses) {
  return addresses.split(/\s+/).filter((address) => !blog.has(address));
}

/** Of the entries, in an Atom or RSS feed. */
export function idsIn(feed) {
  return [...feed.matchAll(/<(?:entry|item)>.*?<(?:id|guid)[^>]*>(.*?)</gs)].map(([, id]) => id);
}
