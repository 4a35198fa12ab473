import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Blog, emptyFolder, post, readTree, writeFiles } from "../support/blog.ts";
import { moveIn } from "../support/import.ts";

const FEED =
  "---\n---\n<feed>{% for post in site.posts %}<entry><id>{{ site.url }}{{ post.id }}</id></entry>{% endfor %}</feed>";
const FIRST = `\uFEFF${post("title: a first post\nslug: ignored\ncategories: C++ 效率\nalias: /old/\ntest: false", "{% render_partial _parts/a.md %} {{ site.github_user }}").replaceAll("\n", "\r\n")}`;
const OCTOPRESS = {
  "_config.yml":
    "url: http://Host.example/blog\nroot: /blog\ntitle: Old: notes\npermalink: /:year/:month/:title/\nsource: source\ncategory_dir: topics\npagination_dir: posts\npaginate: 1\ntitlecase: true\ndate_format: ordinal\ntwitter_user: not a handle\ngithub_user: me\ntoken: secret\n",
  "plugins/octopress_filters.rb": "",
  "plugins/mine.rb": "abort",
  ".gist-cache/1--x.cache": "saved",
  "source/_posts/2012-01-02-First Post-.markdown": FIRST,
  "source/_posts/2013/2013-01-02-second.html": post(
    "date: 2013-02-03 10:00:00:00\ncategories: Emacs",
    "<p>*Raw*</p>",
  ),
  "source/_posts/2011-01-01-older.textile": post("title: A", "h1. A"),
  "source/_drafts/idea.md": "Idea",
  "source/_parts/a.md": "A partial",
  "source/_layouts/default.html": "",
  "source/about.markdown": post("title: About"),
  "source/index.html": post("layout: default", "{% for post in paginator.posts %}{% endfor %}"),
  "source/archive/index.html": post("title: All", "{% for post in site.posts %}{% endfor %}"),
  "source/atom.xml": FEED,
  "source/emacs.xml": FEED.replace("site.posts", "site.categories['Emacs']"),
  "source/downloads/code/a.rb": "1",
  "source/images/a.png": "Picture",
  "source/CNAME": "host.example",
};

test("an Octopress blog keeps its bytes, addresses and ids", async () => {
  const blog = await moveIn(OCTOPRESS);
  expect(blog.read("content/posts/2012-01-02-First Post-.markdown")).toBe(FIRST);
  const kept =
    "/2013/02/second/ /posts/page/2/ /topics/c-plus-plus/ /topics/xiao-lu/atom.xml /archive/ /about.html /old/ /downloads/code/a.rb /images/a.png /CNAME";
  expect(kept.split(" ").filter((address) => !blog.has(address))).toEqual([]);
  expect(blog.get("/2012/01/First Post-/")).toMatch(/Jan 2nd, 2012.*A First Post.*A partial me/s);
  expect(blog.get("/2013/02/second/")).toContain("<p>*Raw*</p>");
  expect(blog.get("/atom.xml").match(/(?<=<id>).*(?=<)/g)).toEqual([
    "http://Host.example/blog/",
    "http://Host.example/blog/2013/02/second",
    "http://Host.example/blog/2012/01/First Post-",
  ]);
  expect(blog.get("/emacs.xml").match(/<entry>/g)).toHaveLength(1);
  expect([blog.read("content/drafts/idea.md"), blog.read("content/gists/1--x.cache")]).toEqual([
    "Idea",
    "saved",
  ]);
  expect(blog.read("content/site.yml")).not.toContain("secret");
  for (const named of ["mine.rb", "older.textile", "old theme", 'twitter: "not a handle"'])
    expect(blog.report).toContain(named);
});

test("--published takes over ids, redirects moved posts and lists what would be lost", async () => {
  const blog = await moveIn(OCTOPRESS, {
    "blog/index.html": "",
    "blog/2013/01/second/index.html": "",
    "blog/gallery/index.html": "",
    "blog/atom.xml":
      '<feed><id>urn:feed</id><entry><link href="http://was.example/blog/2013/01/second/"/><id>tag:was,2013:1&amp;2</id></entry></feed>',
  });
  expect(blog.get("/atom.xml")).toMatch(/<id>urn:feed<.*<id>tag:was,2013:1&#x26;2</s);
  expect(blog.get("/2013/01/second/")).toContain("url=/blog/2013/02/second/");
  expect(blog.report).toMatch(/4 addresses, 3 are kept.*would be lost.*\n {2}\/gallery\/\n/s);
});

test("a Jekyll blog keeps its default addresses, folder categories, collections and feed", async () => {
  const blog = await moveIn({
    "_config.yml":
      "title: Notes\nurl: https://a.example\nbaseurl: /b\npaginate: 1\nplugins: [jekyll-feed]\nexclude: [README.md]\ncollections: { wiki: { output: true } }\ndefaults: [{ scope: { path: '', type: posts }, values: { author: Someone } }]\n",
    "work/_posts/2020-01-02-a post.md": post(
      "categories: [Go]\nredirect_from: [/was.html]",
      "{% include tip.html n=1 %} [b]({{ site.baseurl }}{% post_url 2020-01-03-b %})",
    ),
    "_posts/2020-01-03-b.md": post("title: B"),
    "_posts/again/2020-01-03-b.md": post("title: Twin"),
    "_includes/tip.html": "{{ site.data.tips[include.n] }}",
    "_includes/head.html": "",
    "_data/tips.yml": "[zero, one]",
    "_wiki/vim.md": post("title: Vim"),
    "README.md": "Readme",
    "search.json": "---\n---\n{% for post in site.posts %}{% endfor %}",
  });
  expect(blog.get("/work/go/2020/01/02/a-post.html")).toMatch(
    /Someone.*<p>one <a href="\/b\/2020\/01\/03\/b[^"]*.html"/s,
  );
  expect(
    ["/2020/01/03/b.html", "/2020/01/03/b-2.html", "/was.html", "/page2/", "/wiki/vim.html"].filter(
      (address) => !blog.has(address),
    ),
  ).toEqual([]);
  expect(blog.get("/feed.xml")).toContain(
    "<id>https://a.example/b/work/go/2020/01/02/a%20post</id>",
  );
  for (const named of ["README.md", "search.json", "shared an address"])
    expect(blog.report).toContain(named);
});

test("early Octopress made category addresses without stringex", async () => {
  const blog = await moveIn({ ...OCTOPRESS, "plugins/category_generator.rb": "category.gsub" });
  expect(parse(blog.read("content/site.yml")).slugs).toEqual({
    categories: { "C++": "c-", 效率: "效率" },
  });
  expect([blog.has("/topics/c-/"), blog.has("/topics/效率/")]).toEqual([true, true]);
});

test("nothing outside the source is copied", async () => {
  const folder = Blog.at(
    writeFiles(emptyFolder(), {
      secret: "Secret",
      "old/_posts/2020-01-01-a.md": "{% include ../../secret %}",
    }),
  );
  fs.symlinkSync("../secret", folder.path("old/link.txt"));
  const { output } = await folder.run(["import", "old", "new"]);
  expect(output).toContain("links to files outside the blog: link.txt");
  expect(JSON.stringify(readTree(folder.path("new")))).not.toContain("Secret");
});

test.each([
  [["old", "full"], "is not empty"],
  [["old", "old/new"], "inside the old blog"],
  [["full", "new"], "nor an Octopress or Jekyll folder"],
  [["old", "new", "--published", "absent"], "there is no folder"],
  [["old"], "DIR is missing"],
])("import %j is refused", async (words, message) => {
  const root = writeFiles(emptyFolder(), { "old/_config.yml": "", "full/a.txt": "" });
  expect(await Blog.at(root).run(["import", ...words])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(fs.existsSync(path.join(root, "new"))).toBe(false);
});
