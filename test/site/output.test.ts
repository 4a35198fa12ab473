import fs from "node:fs";
import { expect, test } from "vitest";
import { Blog, PAGE, POST, post } from "../support/blog.ts";

test("the bytes are the same in any time zone and locale", async () => {
  const blog = new Blog(
    { [POST]: post("date: 2014-03-09 23:30\ncategories: [ä, z, I, i]", "```ruby\nputs 1\n```") },
    "timezone: Europe/London\n",
  );
  await blog.run(["build", "--no-cache", "--out", "a"], {
    TZ: "Pacific/Kiritimati",
    LC_ALL: "tr_TR.UTF-8",
  });
  await blog.run(["build", "--no-cache", "--out", "b"], {
    TZ: "America/Los_Angeles",
    LC_ALL: "ar_EG.UTF-8",
  });
  expect(blog.output("a")).toHaveProperty([`${PAGE.slice(1)}index.html`]);
  expect(blog.output("a")).toEqual(blog.output("b"));
});

test("a deleted post's page goes, even without the cache, and foreign files stay", async () => {
  const blog = await new Blog({ [POST]: post("categories: a"), "_site/keep.txt": "Mine" }).build();
  blog.write({ [`_site${PAGE}mine.txt`]: "Mine" }).remove(POST);
  blog.remove(".cache");
  await blog.build();
  expect(
    [PAGE, "/blog/categories", "/keep.txt", `${PAGE}mine.txt`].map((path) => blog.has(path)),
  ).toEqual([false, false, true, true]);
});

test.each([".", "..", "content", "content/posts/out", "public", "link"])(
  "--out %s is refused",
  async (out) => {
    const blog = new Blog({ [POST]: "Text" });
    fs.symlinkSync(blog.root, blog.path("link"));
    const { status, stderr } = await blog.run(["build", "--out", out]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("cannot be written to")]);
    expect(fs.readdirSync(blog.root)).toEqual(["content", "link"]);
  },
);

test("neither the manifest nor a link can lead a build out of its folder", async () => {
  const blog = await new Blog({
    [POST]: "Text",
    "public/a.txt": "New",
    "precious/a.txt": "Old",
  }).build();
  fs.appendFileSync(blog.path("_site/.octoproof-files"), "../precious/a.txt\nout/a.txt\n");
  fs.symlinkSync("../precious", blog.path("_site/out"));
  blog.remove("_site/a.txt");
  fs.symlinkSync("../precious/a.txt", blog.path("_site/a.txt"));
  await blog.build();
  expect([blog.read("precious/a.txt"), blog.get("/a.txt")]).toEqual(["Old", "New"]);
});

test.each([
  [["biuld"], 'Did you mean "build"?'],
  [["build", "--draft"], "Did you mean --drafts?"],
  [["build", "--out"], "--out needs a value"],
  [["build", "--url", "example.com"], "Use a full address"],
  [["build", "now"], 'Unexpected "now"'],
])("octoproof %j is wrong usage", async (words, message) => {
  expect(await new Blog().run(words)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
