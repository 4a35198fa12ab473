import fs from "node:fs";
import { expect, test } from "vitest";
import { Blog, PAGE, POST, post, render } from "../support/blog.ts";

const PRIVATE = [
  post("draft: true"),
  post("draft: ture"),
  post("draft: 'yes'\npublished: true"),
  post("Published: false"),
  post("Published: flase"),
  post("publish: false"),
  post("is_draft: 1"),
  post("private: true"),
  post("status: Draft"),
  post("password: hunter2\npublished: true"),
  post("darft: true"),
  post("_build: { render: never }"),
  post("dg-publish: false"),
  post("status: 📝 Draft"),
  "<!--\n.. title: A\n.. status: draft\n-->\nText",
  '<head>\n<meta name="status" content="draft" />\n</head>',
  "title:: A\npublic:: false\n\n- Text",
  "```markdown\n---\ndraft: true\n---\nText\n```\n",
  "# A\n\n---\ntitle: A\ndate: 2999-01-01\n---\nText",
  '"title": "A",\n"draft": true\n;;;\nText',
  post("image:\n  path: /a.png\n  draft: true"),
  "+++\ndraft = true\n+++\nText",
  '+++\ntitle = "A"\n[params]\nprivate = true\n+++\nText',
  "---toml\npublished = false\n---\nText",
  '{\n  "title": "A } b",\n  "draft": true\n}\nText',
  '{"draft":true}\nText',
  ';;;\n"published": false\n;;;\nText',
  '---json\n{ "draft": true }\n---\nText',
  "<!-- A licence -->\n---\ndraft: true\n---\nText",
  "<!-- A\n\nlicence -->\n\n+++\ndraft = true\n+++\nText",
  "\uFEFF\r\n--- \r\ndraft: true\r\n---\r\nText",
  "title: A\ndraft: true\n---\nText",
  "Title: A\nStatus: draft\n\nText",
  "draft: true\n\nText",
  "<!-- draft: true -->\nText",
  "# A heading\n\n---\npublished: false\n---\nText",
  "---\n---\ntitle: A\n\ndraft: true\n---\nText",
];

test.each(PRIVATE)("%j is held back, and shown with --drafts", async (source) => {
  const blog = await new Blog({ [POST]: source }).build();
  expect([blog.site.posts, blog.has(PAGE)]).toEqual([[], false]);
  expect((await blog.build({ drafts: true })).site.posts).toMatchObject([{ isDraft: true }]);
});

test.each([
  post("draft: false"),
  post("draft:"),
  post("status: publish\npassword: ''"),
  post("Published: 2014-03-09"),
  post("publisher: A press\ncraft: true\nnewsletter: { publish: false }"),
  post("drift: true\npublished: true"),
  post("title: A", "In Hugo, write this:\n\ndraft: true\n"),
  "```yaml\ndraft: true\n```\n",
  "    draft: true\n",
  "`draft: true`\n\n- draft: true\n",
  "Password: secret\n",
  "{{< highlight toml >}}\ndraft = true\n{{< /highlight >}}",
  post("privacy: true\nseries: [One]\npublishDate: 2014-03-10"),
])("%j goes out", async (source) => {
  expect((await new Blog({ [POST]: source }).build()).has(PAGE)).toBe(true);
});

test.each([
  '+++\ntitle = "Ruby: a tour"\ndate = 2014-03-09T23:30:00+10:00\ntags = ["a", 7]\n+++\nText',
  '{\n"title": "Ruby: a tour", "date": "2014-03-09 23:30 +10:00", "tags": ["a", 7]\n}\n\nText',
  "title: Ruby: a tour\ndate: 2014-03-09 23:30 +10:00\n\ntags:\n- a\n- 7\n---\nText",
  "Title: Ruby: a tour\nDate: 2014-03-09 23:30 +10:00\nTags: a, 7\n\nText",
  "<!-- vim: tw=80 -->\n---\nTITLE: Ruby: a tour\nDate: 2014-03-09 23:30 +10:00\nTags: [a, 7]\n---\nText",
])("%j is read as front matter", async (source) => {
  expect(await render(source)).toMatchObject({
    title: "Ruby: a tour",
    date: { iso: "2014-03-09T23:30:00+10:00" },
    tags: [{ name: "a" }, { name: "7" }],
    html: "<p>Text</p>\n",
    warnings: [],
  });
});

test.each([
  ["Date: last Tuesday\n\nText", "Date: last Tuesday"],
  ["Note: a heading\n---\nText", "Note: a heading"],
  ['{"metres": 800} is JSON.', "800"],
  ["<!-- A note -->\n---\nBetween rules\n\n---\n", "Between rules"],
])("%j is prose", async (source, kept) => {
  expect((await render(source)).html).toContain(kept);
});

test.each([
  ['+++\ntitle = "A"\ndraft: true\n+++\n', ":3: Invalid TOML"],
  ["+++\ndraft = true\nText", ":1: The front matter never ends"],
  ['{\n"title": "A"\n"draft": true\n}\n', ":3: Invalid JSON"],
  ['{\n"title": "A",\n\nText', ":1: The front matter never ends"],
  ["--\ntitle: A\n--\nText", ":1: The front matter's first line cannot be read"],
  ["—\ntitle: A\n—\nText", ":1: The front matter's first line cannot be read"],
  ["---js\n{ draft: true }\n---\n", ":1: Front matter in JavaScript is not run"],
  ['+++\ntitle = "A"\ndate = "soon"\n+++\n', ':3: "date" cannot be "soon"'],
  [post("published: flase"), ':2: "published" cannot be "flase"'],
  [post("dialect: octopress\ntest: ture"), ':3: "test" cannot be "ture"'],
])("%j stops the build", async (source, message) => {
  expect(await new Blog({ [POST]: source }).problems()).toContain(POST + message);
});

test("the build counts what it leaves out, and names what is in doubt", async () => {
  const blog = new Blog({
    "content/posts/2014-01-01-a.md": post("draft: true"),
    "content/posts/_drafts/2014-01-02-b.md": "",
    "content/posts/_drafts/undated.md": "",
    "content/posts/2014-01-03-c.md": post("Published: false"),
    "content/posts/private/2014-01-04-d.md": "",
    "content/posts/private/2014-01-05-e.md": post("published: true"),
    "content/pages/plan/index.md": post("title: A\nprivate: true"),
    "content/pages/plan/budget.md": "",
  });
  const { stdout, stderr } = await blog.run(["build"]);
  expect(stdout).toContain(
    "Left out: 3 drafts (see --drafts), 1 post with published: false (see --drafts), 3 posts that may be private",
  );
  expect(stdout).toContain("Built 1 post and 0 pages");
  expect(stderr.match(/^\S.*/gm)).toEqual([
    'content/posts/private/2014-01-04-d.md:1: warning: Left out: the name "private" may mean that it is private',
    "content/pages/plan/budget.md:1: warning: Left out: it is in the folder of content/pages/plan/index.md, which is not published",
    'content/pages/plan/index.md:3: warning: Left out: it has "private: true"',
  ]);
});

test("a default holds a folder back however its place is spelt, and one that names nothing is pointed out", async () => {
  const blog = await new Blog(
    { "content/posts/work/2014-01-01-a.md": "" },
    "defaults:\n  content/posts/work/: { draft: true }\n  posts/wrok: { published: false }\n",
  ).build();
  expect(blog.site.posts).toEqual([]);
  expect(blog.warnings).toMatchObject([
    { line: 6, message: expect.stringContaining("posts/wrok") },
  ]);
});

test.each([
  "---\ndraft: true\ntitle: A\n---\nText",
  '+++\ntitle = "A"\ndraft = true\ndate = 2001-01-01\n[params]\nx = 1\n+++\nText',
  '{ "title": "A", "draft": true }\nText',
  ';;;\n"title": "A", "Published": false\n;;;\nText',
  "<!-- A note -->\ntitle: A\nstatus: draft\n---\nText",
])("publish makes %j public", async (source) => {
  const blog = new Blog({ "content/posts/_drafts/a.md": source });
  expect(await blog.run(["publish", "a"])).toMatchObject({ status: 0, stderr: "" });
  const [{ title, date, content }] = (await blog.build()).site.posts;
  expect([title, content.html]).toEqual(["A", "<p>Text</p>\n"]);
  expect(Date.now() - date.instant).toBeLessThan(600_000);
});

test("other engines' schedules and sections hold posts too, and a link does not get round them", async () => {
  const blog = new Blog({
    [POST]: post("publishDate: 2999-01-01"),
    "content/posts/2014-01-01-gone.md": post("expiryDate: 2015-01-01"),
    "content/posts/hugo/_index.md": post("cascade: { draft: true }"),
    "content/posts/hugo/2014-01-01-a.md": "",
    "content/posts/eleventy/eleventy.json": '{ "draft": true }',
    "content/posts/eleventy/2014-01-01-b.md": "",
    "content/pages/plan/_index.md": post("draft: true"),
    "content/pages/plan/map.png": "",
    "content/pages/docs/_index.md": "",
    "content/pages/docs/open.md": "",
  });
  fs.symlinkSync(blog.path(POST), blog.path("content/pages/link.md"));
  const { posts, pages } = (await blog.build()).site;
  expect([posts, pages.map(({ path }) => path), blog.has("/plan/map.png")]).toEqual([
    [],
    ["/docs/open/"],
    false,
  ]);
});

test("publish leaves alone front matter that it cannot edit", async () => {
  const source = post("{ title: A, draft: true }");
  const blog = new Blog({ "content/drafts/a.md": source });
  expect((await blog.run(["publish", "a"])).stderr).toContain("a.md:2: A date cannot be added");
  expect(blog.read("content/drafts/a.md")).toBe(source);
});
