import { expect, test } from "vitest";
import { Blog, elements, PAGE, POST, post, render, texts } from "../support/blog.ts";

const at = (url) => ({ "content/site.yml": `title: Notes\nurl: ${url}\nsearch: false\n` });

test("a blog has Octopress's addresses", async () => {
  const blog = await new Blog(
    {
      [POST]: post("categories: Ruby\ntags: [tip]"),
      "content/posts/2014-03-10-Big Idea-.markdown": "Text",
      "content/posts/2014-03-11-folder/index.md": "![](a.png)",
      "content/posts/2014-03-11-folder/a.png": "Picture",
      "content/pages/about.md": "Text",
      "content/code/a.rb": "1",
      "public/CNAME": "example.com",
    },
    "paginate: 2\n",
  ).build();
  expect(Object.keys(blog.output())).toEqual(
    expect.arrayContaining([
      ..."404.html CNAME atom.xml rss.xml feed.json robots.txt sitemap.xml index.html downloads/code/a.rb".split(
        " ",
      ),
      ...[
        "about",
        "blog/archives",
        "blog/page/2",
        "blog/categories/ruby",
        "blog/tags/tip",
        "blog/2014/03/10/Big Idea-",
      ].map((folder) => `${folder}/index.html`),
      "blog/categories/ruby/atom.xml",
      "blog/2014/03/11/folder/a.png",
    ]),
  );
  expect(texts(blog.get("/"), "h2")).toEqual(["Folder", "Big Idea"]);
  expect(blog.get("/sitemap.xml")).toContain(
    "<loc>https://example.com/blog/2014/03/10/Big%20Idea-/</loc>",
  );
  expect(blog.get("/sitemap.xml")).not.toContain("404");
});

test("a blog with no posts builds", async () => {
  expect((await new Blog().build()).get("/")).toContain("There are no posts yet.");
});

test("categories that differ in case are one; those that differ in symbols are not", async () => {
  const blog = await new Blog({
    [POST]: post('categories: [Ruby, C, C++, "C#", .NET, 效率, "?!"]'),
    "content/posts/2014-03-10-b.md": post("categories: ruby"),
  }).build();
  const slugs = blog.site.categories.map(({ slug, posts }) => `${slug} ${posts.length}`);
  expect(slugs).toEqual([
    "c 1",
    "c-plus-plus 1",
    "c-sharp 1",
    "dot-net 1",
    "ruby 2",
    "u3f-u21 1",
    "效率 1",
  ]);
  const links = elements(blog.get(PAGE), "a")
    .map(({ attribs }) => attribs.href)
    .filter((href) => href.includes("/categories/"));
  expect(links.map((href) => blog.has(decodeURI(href)))).toEqual(Array(7).fill(true));
});

test("drafts, unpublished and future posts are nowhere, and the build says why", async () => {
  const secret = (more) =>
    post(`title: Secret\ncategories: secret\n${more}`, "```js test:run\nthrow 1\n```");
  const blog = new Blog({
    [POST]: "Text",
    "content/drafts/secret.md": secret(""),
    "content/posts/2014-03-10-secret.md": secret("published: no"),
    "content/posts/2999-01-01-secret/index.md": secret(""),
    "content/posts/2999-01-01-secret/a.png": "",
  });
  const { stdout } = await blog.run(["build"]);
  expect(stdout).toMatch(
    /Left out: 1 draft.*, 1 post with published: false.*, 1 post dated in the future/,
  );
  expect(JSON.stringify(blog.output())).not.toMatch(/secret/i);
  expect((await blog.build({ drafts: true, future: true, test: false })).site.posts).toHaveLength(
    4,
  );
  expect(JSON.stringify((await blog.build()).output())).not.toMatch(/secret/i);
});

test("two posts with one address are an error that names both", async () => {
  const report = await new Blog({
    [POST]: "A",
    "content/posts/2014-03-09-other.md": post("slug: hello"),
  }).problems();
  expect(report).toContain(
    `${POST}:1: Its address ${PAGE} is also that of content/posts/2014-03-09-other.md`,
  );
});

test("under a sub-path, every link on every page has it once", async () => {
  const body =
    '[a](/about/) [b](/notes/about/) <img src="/a.png" srcset="/a.png 1x, /notes/a.png 2x">\n\n```js t /a.png\n1\n```';
  const blog = await new Blog({
    ...at("https://example.com/notes/"),
    [POST]: post("categories: a\ntags: b", body),
    "content/pages/about.md": "Text",
    "public/a.png": "",
  }).build();
  const links = Object.values(blog.output()).flatMap(
    (text) => text.match(/(?<=(?:href|src|srcset)="|, )\/[^" ?#]*/g) ?? [],
  );
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter((link) => !link.startsWith("/notes/") || !blog.has(link.slice(6)))).toEqual(
    [],
  );
});

test("at /blog, the site's own /blog/ paths still get the sub-path", async () => {
  const { html } = await render(
    `[a](${PAGE}) [b](/blog/images/a.png) [c](/blog${PAGE})`,
    "",
    at("https://example.com/blog"),
  );
  expect(elements(html, "a").map(({ attribs }) => attribs.href)).toEqual([
    `/blog${PAGE}`,
    "/blog/images/a.png",
    `/blog${PAGE}`,
  ]);
});

test("template syntax in an address or a title is only text", async () => {
  const blog = await new Blog({
    [POST]: post('title: "{{ 7 * 7 }}"\nslug: "{{ 7 }} 100%?"'),
  }).build();
  expect(texts(blog.get("/blog/2014/03/09/{{ 7 }} 100%?/"), "h1")).toEqual(["{{ 7 * 7 }}"]);
  expect(blog.get("/")).toContain('href="/blog/2014/03/09/%7B%7B%207%20%7D%7D%20100%25%3F/"');
});

test("a post ends with plain links in place of comments", async () => {
  const settings =
    "twitter: '@example'\nbluesky: true\nmastodon: https://social.example/@me\nhacker_news: true\n";
  const blog = await new Blog(
    {
      [POST]: post("title: A & B\ndiscussion: https://forum.example/1"),
      "content/posts/2014-03-10-quiet.md": post("comments: false"),
    },
    settings,
  ).build();
  const address = encodeURIComponent(`https://example.com${PAGE}`);
  const links = elements(blog.get(PAGE), "a").filter(({ attribs }) =>
    attribs.rel?.includes("nofollow"),
  );
  expect(links.map(({ attribs }) => attribs.href)).toEqual([
    "https://forum.example/1",
    `https://x.com/intent/tweet?text=A%20%26%20B&url=${address}&via=example`,
    `https://x.com/search?q=${address}&f=live`,
    `https://bsky.app/intent/compose?text=A%20%26%20B%20${address}`,
    `https://bsky.app/search?q=${address}`,
    `https://social.example/share?text=A%20%26%20B%20${address}%20%40me%40social.example`,
    `https://hn.algolia.com/?query=${address}`,
  ]);
  expect(blog.get("/blog/2014/03/10/quiet/")).not.toContain("x.com");
});
