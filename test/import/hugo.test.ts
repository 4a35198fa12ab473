import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { post, readTree } from "../support/blog.ts";
import { idsIn, missing, moveIn } from "../support/import.ts";
import { testWith } from "../support/programs.ts";

const FIRST = `+++
title = "C++ & You: Part 1"
date = 2020-01-02T23:30:00-05:00
tags = ["C++", "Big Data"]
series = ["Basics"]
aliases = ["/old/one.html"]
+++
## What's *new* in [it](https://a.example/x)? {#new}
## Über 9000!
## Über 9000!

See [the trip]({{< ref "trip" >}}), [here]({{< relref "/notes/deep/Odd Name.md#top" >}}) and {{< param title >}}.

{{< highlight go "linenos=table,hl_lines=2" >}}
a := 1
${"```"}
{{</* b */>}}
{{< /highlight >}}

{{< figure src="/img/a.svg" title="A" caption="B *c*" link="https://a.example/" >}}

Term
: Meaning[^1]

[^1]: A note.
`;

const SITE = {
  "content/_index.md": post("title: Home", ""),
  "content/about.md": post("title: About\nurl: /Who/Am-I.html"),
  "content/posts/first.md": FIRST,
  "content/posts/first.de.md": post("title: Erster\ndate: 2020-01-03\ntags: [Größe]"),
  "content/posts/trip/index.md": post(
    "title: Trip\nslug: My Trip\ndate: 2020-02-01\ncategories: Out of doors\npermalink: /no/\ntest: true",
    "![Map](map.svg)",
  ),
  "content/posts/trip/map.svg": "<svg/>",
  "content/posts/trip/plan.md": "SECRET",
  "content/posts/draft.md": post("title: SECRET\ndate: 2020-03-01\ndraft: true"),
  "content/posts/gone.md": post("title: SECRET\ndate: 2020-03-01\nexpiryDate: 2020-04-01"),
  "content/notes/_index.md": post("title: Notes\ncascade: { tags: [note] }", "Short ones."),
  "content/notes/deep/Odd Name.md": '{ "title": "Odd", "publishDate": "2019-05-06" }\n## Top\n',
  "content/notes/2019-05-07-dated.md": post("title: Dated\ndate: 2019-05-08"),
  "content/notes/file.txt": "Loose",
  "content/plans/_index.md": post("title: Plans\ncascade: { draft: true }\ndraft: true", ""),
  "content/plans/a.md": post("title: SECRET\ndate: 2020-01-01"),
  "static/img/a.svg": "<svg/>",
  "layouts/_default/single.html":
    '<body><h1>{{ .Title }}</h1><div class="text">{{ .Content }}</div><footer>Bye</footer></body>',
  "layouts/_default/list.html": "<body>{{ range .Paginator.Pages }}{{ .Title }}{{ end }}</body>",
};
const CONFIGS = {
  "config.toml": {
    "config.toml": `baseURL = "https://a.example/"\ntitle = "T"\n[permalinks]\nposts = "/:year/:month/:slug/"
[taxonomies]\ntag = "tags"\ncategory = "categories"\nseries = "series"\n[languages.en]\nweight = 1\n[languages.de]\nweight = 2\n`,
  },
  "a config folder": {
    "config/_default/config.yaml":
      "baseURL: https://a.example/sub/\ntitle: T\ndisablePathToLower: true\ndefaultContentLanguageInSubdir: true\n",
    "config/_default/languages.json": '{ "en": { "weight": 1 }, "de": { "weight": 2 } }',
    "config/_default/permalinks.toml":
      'notes = "/n/:sections/:06/:filename/"\ntags = "/topic/:slug/"',
    "config/_default/outputFormats.toml": '[RSS]\nbaseName = "feed"',
  },
};

for (const [name, config] of Object.entries(CONFIGS)) {
  testWith("hugo")(
    `with ${name}, every address, id and post is as real Hugo makes it`,
    async () => {
      let old = {};
      const blog = await moveIn({ ...SITE, ...config }, (source, destination) => {
        const copy = `${source}-copy`;
        fs.cpSync(source, copy, { recursive: true });
        execFileSync("hugo", ["--quiet", "--destination", destination], { cwd: copy });
        old = readTree(destination);
      });
      // Without Hugo's own site to go by, the import must come to the same.
      const alone = await moveIn({ ...SITE, ...config });
      const wanted = Object.keys(old).filter((file) => !/page\/1\/|sitemap/.test(file));
      expect(wanted.filter((file) => !alone.has(`/${file}`))).toEqual([]);
      const postIds = new Set(alone.site.posts.map(({ id }) => id));
      for (const file of wanted.filter((each) =>
        /(?<!^(\w\w\/)?(tags|categories|series)\/\w+)\.xml$/.test(each),
      )) {
        // Hugo has pages in its feeds too.
        const ids = idsIn(old[file])
          .map((id) => id.replaceAll("&#43;", "+"))
          .filter((id) => !/Am-I|\/notes\/$/.test(id));
        expect(idsIn(alone.get(`/${file}`)), file).toEqual(expect.arrayContaining(ids));
        expect(
          ids.filter((id) => !postIds.has(id)),
          file,
        ).toEqual([]);
      }
      expect(blog.report).toContain("Of 5 posts, 5 agree");
      expect(JSON.stringify(alone.output())).not.toContain("SECRET");
    },
  );
}

test("a Hugo blog keeps its bytes, and each language its own feed", async () => {
  const blog = await moveIn({ ...SITE, ...CONFIGS["config.toml"] });
  expect(blog.read("content/posts/posts/first.md")).toBe(FIRST);
  expect(
    missing(
      blog,
      "/2020/02/my-trip/map.svg /old/one.html /tags/c++/index.xml /series/basics/ /notes/deep/odd-name/",
    ),
  ).toEqual([]);
  expect(idsIn(blog.get("/de/index.xml"))).toEqual(["https://a.example/de/2020/01/erster/"]);
  expect(idsIn(blog.get("/index.xml"))).toHaveLength(4);
  expect(idsIn(blog.get("/tags/note/index.xml"))).toHaveLength(2);
  expect(blog.get("/notes/")).toMatch(/Short ones.*>Dated<.*>Odd</s);
  expect(blog.get("/de/2020/01/erster/")).toContain('lang="de"');
  expect(blog.read("content/posts/posts/trip/index.md")).toContain(
    "old_permalink: /no/\nold_test: true",
  );
  expect(JSON.stringify(blog.output())).not.toContain("SECRET");
});

test("a blog with one section needs one permalink", async () => {
  const files = Object.fromEntries(
    ["a", "b"].map((name) => [`content/blog/${name}.md`, post("date: 2020-01-28")]),
  );
  const blog = await moveIn({
    ...files,
    "hugo.yaml":
      "baseURL: https://a.example\npermalinks: { page: { blog: '/:year/:month/:day/:contentbasename/' } }",
  });
  expect(blog.site.settings.permalink).toBe("/:year/:month/:day/:title/");
  expect(Object.keys(blog.site.settings.defaults)).toEqual([]);
});

test("what Hugo kept back stays back, and every post has its address", async () => {
  const dated = (more, body) => `---\ntitle: T\ndate: 2020-01-02\n${more}\n---\n${body}`;
  const blog = await moveIn({
    "hugo.yaml":
      "baseURL: https://a.example\nmodule: { mounts: [{ source: content, target: content, excludeFiles: ['posts/notes/**'] }] }",
    "content/posts/notes/a.md": dated("", "SECRET"),
    "content/soon.md": "---\ndate: 2999-01-01\n---\nSECRET",
    "content/posts/b/index.md": dated("build: { publishResources: false }", "![](shown.svg)"),
    "content/posts/b/shown.svg": "<svg/>",
    "content/posts/b/original.txt": "SECRET",
    "content/posts/quiet.md": dated("_build: { list: never }", "Unlisted"),
    "content/posts/hand.html": dated("", "<p>By hand</p>"),
    "content/posts/Q & A.md": dated("externalUrl: https://b.example/", "<small>Small</small>"),
  });
  expect(JSON.stringify(blog.output())).not.toContain("SECRET");
  expect(
    missing(blog, "/posts/b/shown.svg /posts/quiet/ /posts/hand/ /posts/q-a/ /posts/q--a/"),
  ).toEqual([]);
  expect(blog.get("/index.xml")).not.toContain("Unlisted");
  expect(blog.get("/posts/q-a/")).toContain('href="https://b.example/"');
  expect(blog.report).toMatch(/raw HTML.*Q & A/);
});
