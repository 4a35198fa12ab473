import fs from "node:fs";
import { expect, test } from "vitest";
import { listFiles, packageFile } from "../../src/base/system/files.ts";
import { Blog, elements, PAGE, POST, post, render, SETTINGS, texts } from "../support/blog.ts";

const svg = (width, height) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"/>`;
const section = (html, name) =>
  html.match(new RegExp(`<(\\w+) class="${name}".*?</\\1>`, "s"))?.[0] ?? "";

test("a post links to its series, its neighbours and related posts", async () => {
  const blog = await new Blog({
    "content/posts/2014-01-01-one.md": post("series: Basics\ntags: [x]"),
    "content/posts/2014-01-02-near.md": post("categories: [c]"),
    "content/posts/2013-01-01-alike.md": post("categories: [c]\ntags: [x]"),
    [POST]: post("series: basics\ncategories: [c]\ntags: [x]"),
    "content/posts/2014-04-01-three.md": post("series: Basics"),
  }).build();
  const html = blog.get(PAGE);
  expect([texts(section(html, "series"), "summary"), texts(section(html, "series"), "a")]).toEqual([
    ["Part 2 of 3 in Basics"],
    ["One", "Hello", "Three"],
  ]);
  expect(html).toContain("Next in the series: Three");
  expect(texts(section(html, "related"), "a")).toEqual(["Alike", "Near"]);
  expect(texts(section(html, "pager"), "a")).toEqual(["← Older Near", "Newer → Three"]);
});

test.each([
  ["", 700, ["A", "B", "C"], "4 min read"],
  ["", 10, [], "1 min read"],
  ["toc: true", 10, ["A", "B", "C"], "1 min read"],
  ["toc: false\nupdated: 2015-01-02", 700, [], "Updated January 2, 2015"],
])("contents and reading time for %j with %i words", async (matter, words, headings, meta) => {
  const html = (
    await new Blog({
      [POST]: post(matter, `## A\n### B\n#### Deep\n## C\n${"word ".repeat(words)}`),
    }).build()
  ).get(PAGE);
  expect(texts(section(html, "contents"), "a")).toEqual(headings);
  expect(html).toContain(meta);
});

test("a link post's title leads away, and its own address stays in reach", async () => {
  const blog = await new Blog({ [POST]: post("external-url: https://other.example/a") }).build();
  expect(elements(section(blog.get("/"), "title"), "a").map(({ attribs }) => attribs.href)).toEqual(
    ["https://other.example/a", PAGE],
  );
  expect(blog.get("/atom.xml")).toContain('<a href="https://other.example/a">');
});

test("link previews get an absolute address, a description and a picture", async () => {
  const html = (
    await new Blog(
      { [POST]: post("author: A", "First words. ![](a.png)") },
      "twitter: me\n",
    ).build()
  ).get(PAGE);
  const meta = Object.fromEntries(
    elements(html, "meta").map(({ attribs }) => [
      attribs.property ?? attribs.name,
      attribs.content,
    ]),
  );
  const address = `https://example.com${PAGE}`;
  expect(meta).toMatchObject({
    "og:url": address,
    "og:type": "article",
    description: "First words.",
    "og:image": `${address}a.png`,
    "twitter:card": "summary_large_image",
    "twitter:site": "@me",
  });
  expect(html).toContain(`<link rel="canonical" href="${address}">`);
  expect(JSON.parse(texts(html, "script")[0])).toMatchObject({
    "@type": "BlogPosting",
    datePublished: "2014-03-09T00:00:00Z",
    author: { name: "A" },
  });
});

test("local pictures get their dimensions and load lazily", async () => {
  const source =
    '![](/a.svg) {% img /a.svg 100 %} <img src="/a.svg" width="50%"> ![](https://other.example/a.svg) ![](/broken.png)';
  const { html } = await render(source, "", {
    "public/a.svg": svg(400, 200),
    "public/broken.png": "Not a picture",
  });
  expect(
    elements(html, "img").map(
      ({ attribs }) => `${attribs.width} ${attribs.height} ${attribs.loading}`,
    ),
  ).toEqual([
    "400 200 lazy",
    "100 50 lazy",
    "50% undefined lazy",
    "undefined undefined lazy",
    "undefined undefined lazy",
  ]);
  const blog = await new Blog({
    "content/posts/2014-03-09-hello/index.md": "![](b.svg)",
    "content/posts/2014-03-09-hello/b.svg": svg(3, 4),
  }).build();
  expect(blog.get("/")).toContain('width="3" height="4"');
});

test("navigation, words, language and styles can be the blog's own", async () => {
  const settings =
    "language: de-AT\nwords: { older: Davor }\nnavigation: [{ title: Talks, url: /talks/ }, { title: Code, url: 'https://other.example/' }]\n";
  const blog = await new Blog(
    {
      [POST]: "Text",
      "content/posts/2014-01-01-a.md": "",
      "layouts/custom.css": ":root { --accent: teal; }",
    },
    settings,
  ).build();
  expect(texts(section(blog.get(PAGE), "menu"), "a")).toEqual(["Talks", "Code", "Abonnieren"]);
  expect(blog.get(PAGE)).toMatch(/lang="de-AT".*9\. März 2014.*Min\. Lesezeit.*Davor/s);
  expect(blog.get("/assets/octoproof.css")).toMatch(/--accent: teal; }$/);
});

test.each(listFiles(packageFile("layouts/words")))(
  "%s has every word, with the same places to fill",
  (name) => {
    const places = (file) =>
      Object.entries(JSON.parse(fs.readFileSync(packageFile(`layouts/words/${file}`), "utf8"))).map(
        ([key, text]) => [key, text.match(/\{\w+\}/g)?.sort()],
      );
    expect(places(name)).toEqual(places("en.json"));
  },
);

test("the search index is the same on every build, and holds no draft", async () => {
  const posts = Array.from({ length: 30 }, (_, n) => [
    `content/posts/2014-01-01-p${n}.md`,
    `word${n} shared`,
  ]);
  const blog = new Blog({
    "content/site.yml": SETTINGS.replace("false", "true"),
    "content/drafts/a.md": "Secret",
    ...Object.fromEntries(posts),
  });
  await blog.build({ drafts: true });
  await blog.build();
  await blog.build({ cache: false }, "again");
  expect(blog.output()).toEqual(blog.output("again"));
  expect(blog.get("/pagefind/pagefind-entry.json")).toContain('"page_count":30');
});

test.each(["lastmod", "last_modified_at"])(
  "%s is read as updated, if it is a date",
  async (key) => {
    expect((await render(post(`${key}: 2015-01-02`))).updated.iso).toMatch(/^2015-01-02/);
    const other = await render(post(`${key}: recently`));
    expect([other.updated, other.data[key], other.warnings]).toEqual([undefined, "recently", []]);
  },
);

test("canonical_url names the original, and twitter: false leaves no reply links", async () => {
  const original = "https://other.example/a?b=1&c=2";
  const blog = await new Blog(
    { [POST]: post(`canonical_url: ${original}`) },
    "twitter: false\n",
  ).build();
  const links = elements(blog.get(PAGE), "link").map(({ attribs }) => attribs);
  expect(links).toContainEqual({ rel: "canonical", href: original });
  expect(blog.get(PAGE) + blog.get("/atom.xml")).not.toMatch(/x\.com|twitter:site|"discussion"/);
});
