import { expect, test } from "vitest";
import { Blog, post } from "../support/blog.ts";
import { idsIn } from "../support/import.ts";

const POSTS = {
  "content/posts/2014-01-01-a.md": post("tags: [Go]\nseries: Basics"),
  "content/posts/work/2014-01-02-b.md": post("tags: [Go]\nlang: de"),
  "content/posts/2014-01-03-c.md": post("categories: [Life]"),
};
const namesIn = (feed) =>
  idsIn(feed)
    .map((id) => id.at(-1))
    .join("");

test.each([
  ["{ tag: go }", "ba"],
  ["{ folder: posts/work }", "b"],
  ["{ lang: en }", "ca"],
  ["{ tag: Go, having: { series: basics } }", "a"],
  ["{ category: None }", ""],
])("a feed and a page of %s have the posts %j", async (selection, names) => {
  const files = { ...POSTS, "content/pages/some.md": post(`post_list: ${selection}`) };
  const blog = await new Blog(files, `feed_copies: { /some.xml: ${selection} }\n`).build();
  expect(namesIn(blog.get("/some.xml"))).toBe(names);
  expect(
    blog
      .get("/some/")
      .match(/\w(?=\/">\w<\/a> <time)/g)
      ?.join("") ?? "",
  ).toBe(names);
});

test("each tag has a feed, which gives way to a file of the blog's own", async () => {
  const blog = await new Blog(
    POSTS,
    'feed_copies: { "/t/:name.xml": { each: tag, lang: de } }\n',
  ).build();
  expect([blog.get("/blog/tags/go/atom.xml"), blog.get("/t/go.xml")].map(namesIn)).toEqual([
    "ba",
    "b",
  ]);
  expect(blog.get("/blog/tags/go/")).toContain('href="/blog/tags/go/atom.xml"');
  await blog.write({ "public/blog/tags/go/atom.xml": "Own" }).build();
  expect(blog.get("/blog/tags/go/atom.xml")).toBe("Own");
});

test("a list that cannot be read is a warning at its line", async () => {
  const { warnings } = await new Blog({
    "content/pages/a.md": post("title: A\npost_list: { tga: a }"),
  }).build();
  expect(warnings.map(({ line }) => line)).toEqual([3]);
});
