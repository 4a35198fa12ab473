import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands.ts";
import { Blog, emptyFolder, post, writeFiles } from "../support/blog.ts";

test("init makes a blog with a tested post, and overwrites nothing", async () => {
  const blog = Blog.at(
    writeFiles(emptyFolder(), { "package.json": '{ "name": "mine" }', ".gitignore": "secret" }),
  );
  expect((await blog.run(["init"])).stdout).toMatch(/Kept your package.json.*npm install "file:/s);
  expect([blog.read("package.json"), blog.read(".gitignore")]).toEqual([
    '{ "name": "mine" }',
    "secret\nnode_modules/\n_site/\n.cache/\n",
  ]);
  expect(await blog.run(["build"])).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("1 passed"),
  });
  expect((await blog.run(["check"])).status).toBe(0);
  expect(await blog.run(["init"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a blog here already"),
  });
});

test.each([
  ['Ruby: a "tour" # 1', "ruby-a-tour-sharp-1"],
  ["C++ &amp; <b>", "c-plus-plus-and-amp-b"],
  ["../../Über 效率", "uber-xiao-lu"],
  ["🎉", "untitled"],
  ["1984", "1984"],
  ["word ".repeat(80).trim(), Array(14).fill("word").join("-")],
])("new %s", async (title, slug) => {
  const blog = new Blog({}, "timezone: Pacific/Kiritimati\n");
  const { stdout } = await blog.run(["new", title]);
  expect(stdout).toMatch(new RegExp(`^content/posts/\\d{4}-\\d\\d-\\d\\d-${slug}.md\n$`));
  expect((await blog.build()).site.posts).toMatchObject([
    { title, date: { iso: expect.stringMatching(/\+14:00$/) } },
  ]);
});

test("new never overwrites, whatever the extension", async () => {
  const blog = new Blog({
    "content/drafts/idea.markdown": "Mine",
    "content/pages/about/index.md": "Mine",
  });
  expect((await blog.run(["new", "Idea", "--draft"])).status).toBe(1);
  expect((await blog.run(["new", "About", "--page"])).status).toBe(1);
  expect((await blog.run(["new", "Contact", "--page"])).stdout).toBe("content/pages/contact.md\n");
  expect((await blog.run(["new", "two", "words"])).stderr).toContain("Put quotes around");
});

test("publish dates a draft and changes nothing else in it", async () => {
  const save = (text) => iconv.encode(text.replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true });
  const blog = new Blog({
    "content/drafts/idea.md": save(
      post("title: Café # Mine\ndate: 2001-01-01\npublished: false", "date: stays\n"),
    ),
  });
  const file = (await blog.run(["publish", "Idea"])).stdout.trim();
  const [stamp] = iconv
    .decode(fs.readFileSync(blog.path(file)), "utf-16le")
    .match(/(?<=date: )\d.*\d/);
  expect(file).toBe(`content/posts/${stamp.slice(0, 10)}-idea.md`);
  expect(fs.readFileSync(blog.path(file))).toEqual(
    save(post(`title: Café # Mine\ndate: ${stamp}`, "date: stays\n")),
  );
  expect([
    fs.readdirSync(blog.path("content/drafts")),
    (await blog.build()).site.posts.length,
  ]).toEqual([[], 1]);

  blog.write({ "content/drafts/idea.md": "Another" });
  expect([
    (await blog.run(["publish", "idea"])).status,
    blog.read("content/drafts/idea.md"),
  ]).toEqual([1, "Another"]);
  expect(await blog.run(["publish", "idae"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "idea"?'),
  });
});

test("publish moves a folder with its files", async () => {
  const blog = new Blog({
    "content/drafts/trip/index.md": "![](a.png)",
    "content/drafts/trip/a.png": "Picture",
  });
  await blog.run(["publish", "content/drafts/trip"]);
  await blog.build();
  expect(blog.get(`${blog.site.posts[0].path}a.png`)).toBe("Picture");
});

test.each(Object.keys(COMMANDS))("%s --help has an example", async (name) => {
  expect(await Blog.at(emptyFolder()).run([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Example:\n  octoproof ${name}`),
  });
});
