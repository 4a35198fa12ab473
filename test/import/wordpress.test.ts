import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { toMarkdown } from "../../src/import/wordpress/markdown.ts";
import { Blog, emptyFolder, writeFiles } from "../support/blog.ts";

test.each([
  ["One\ntwo\n\nThree<!--more Go on-->Four", "One  \ntwo\n\nThree\n\n<!--more-->\n\nFour"],
  ["<ul>\n<li>a</li>\n<li><b>b</b></li>\n</ul>", "-   a\n-   **b**"],
  [
    "Type &lt;b&gt;, &amp;copy;, *a* and {% b %}",
    "Type &lt;b>, &amp;copy;, \\*a\\* and &#123;% b %}",
  ],
  [
    '[sourcecode language="java" firstline="3"]\nList<T> a;\n\nb && c\n[/sourcecode]',
    '```java start:"3"\nList<T> a;\n\nb && c\n```',
  ],
  ["[php]$a-&gt;b;[/php]", "```php\n$a->b;\n```"],
  ['<pre class="brush: ruby; gutter: false">a &lt; b<br>```</pre>', "````ruby\na < b\n```\n````"],
  [
    '<pre lang="c">#include <stdio.h>\n[code]a[/code]</pre>',
    "```c\n#include <stdio.h>\n[code]a[/code]\n```",
  ],
  ["<code>one\n  two</code>", "```\none\n  two\n```"],
  [
    '<!-- wp:paragraph -->\n<p>A</p>\n<!-- /wp:paragraph -->\n\n<!-- wp:syntaxhighlighter/code {"language":"go"} -->\n<pre class="x">b</pre>\n<!-- /wp:syntaxhighlighter/code -->',
    "A\n\n```go\nb\n```",
  ],
  [
    '[caption id="a" align="alignleft"]<img src="a.png" alt="A"> The <i>view</i>[/caption]',
    '<figure class="alignleft"><img src="a.png" alt="A"><figcaption>The <i>view</i></figcaption></figure>',
  ],
  [
    '[caption caption="Old form"]<img src="a.png">[/caption]',
    '<figure><img src="a.png"><figcaption>Old form</figcaption></figure>',
  ],
  [
    '<iframe src="https://a.example"></iframe>\n\n[youtube=https://a.example/v?a=1&amp;b]',
    '<iframe src="https://a.example"></iframe>\n\n[https://a.example/v?a=1&b](https://a.example/v?a=1&b)',
  ],
  ['<pre class="brush: java">List<String> x;</pre>', "```java\nList<String> x;\n```"],
  ["<pre><code>Map<K, <b>V</b>> m;</code></pre>", "```\nMap<K, V> m;\n```"],
  [
    '<img class="alignleft" src="a.png">\n<a href="/b">B</a>',
    '<img class="alignleft" src="a.png"><br>[B](/b)',
  ],
  ['See <code><a href="/b">b*</a>()</code>', "See <code>[b\\*](/b)()</code>"],
  ['[gist id="12" file="a.xml"]', "[Gist: a.xml](https://gist.github.com/12)"],
  ["See https://a.example/a_b_c and a_b", "See https://a.example/a_b_c and a\\_b"],
  ["%%x%% ==m==", "\\%\\%x\\%\\% \\=\\=m\\=\\="],
  ["So $latex a_1 &lt; b&amp;s=2$.", "So $a_1 < b$."],
  ["<b>注意：</b>这里", "<b>注意：</b>这里"],
])("%j", (html, markdown) => {
  expect(toMarkdown(html, () => "")).toBe(markdown);
});

function item({
  name,
  link = `https://a.example/blog/2012/03/${name}/`,
  status = "publish",
  type = "post",
  more = "",
}) {
  return `<item><title>List&lt;T&gt; &amp;amp; ${name}</title><link>${link}</link><guid isPermaLink="false">http://old.example/?p=${name}</guid>
<content:encoded><![CDATA[Text [poll id=1]]]></content:encoded><wp:post_date>2012-03-31 23:30:00</wp:post_date><wp:post_date_gmt>2012-04-01 04:30:00</wp:post_date_gmt>
<wp:post_name>${name}</wp:post_name><wp:status>${status}</wp:status><wp:post_type>${type}</wp:post_type>${more}</item>`;
}

const EXPORT = `<?xml version="1.0"?><rss xmlns:wp="http://wordpress.org/export/1.2/"><channel><title>Old &amp;amp; new</title><link>https://a.example/blog</link>
<wp:category><wp:category_nicename>cpp</wp:category_nicename><wp:category_parent>code</wp:category_parent></wp:category>
${[
  item({
    name: "first",
    more: '<category domain="category" nicename="cpp">C++</category><category domain="post_tag" nicename="tip">Tip</category><wp:comment/><wp:postmeta><wp:meta_key>_wp_old_slug</wp:meta_key><wp:meta_value>was</wp:meta_value></wp:postmeta>',
  }),
  item({ name: "%e6%95%88%e7%8e%87" }),
  item({ name: "odd", link: "https://a.example/blog/archives/12" }),
  item({ name: "query", link: "https://a.example/blog/?p=7" }),
  item({ name: "../up", status: "draft" }),
  item({ name: "locked", more: "<wp:post_password>x</wp:post_password>" }),
  item({ name: "team", type: "page", link: "https://a.example/blog/about/team/" }),
  item({ name: "hidden", type: "page", status: "private" }),
  item({ name: "boots", type: "product" }),
].join("")}</channel></rss>`;

test("an export keeps its addresses and guids, and publishes nothing private", async () => {
  const folder = Blog.at(writeFiles(emptyFolder(), { "a.xml": EXPORT }));
  const { status, output } = await folder.run(["import", "a.xml", "new"]);
  expect(status, output).toBe(0);
  const blog = await Blog.at(folder.path("new")).build();
  const kept =
    "/2012/03/first/ /2012/03/was/ /2012/03/效率/ /archives/12/ /about/team/ /category/code/cpp/ /category/code/cpp/feed/ /tag/tip/";
  expect(kept.split(" ").filter((address) => !blog.has(address))).toEqual([]);
  expect(blog.get("/feed/")).toContain(
    '<guid isPermaLink="false">http://old.example/?p=first</guid>',
  );
  expect(blog.site.posts.find(({ path }) => path.includes("first"))).toMatchObject({
    title: "List<T> & first",
    date: { iso: "2012-03-31T23:30:00-05:00" },
  });
  expect(JSON.stringify(blog.output())).not.toMatch(/locked|amp; hidden|\.\.\/up/);
  expect(blog.read("content/drafts/--up.md")).toContain("Text");
  for (const named of ["?p=7", "1 comment", "[poll]", "boots", "locked"])
    expect(output).toContain(named);
});

test("an export is read in the encoding that it names, and an empty old slug is no address", async () => {
  const more = "<wp:postmeta><wp:meta_key>_wp_old_slug</wp:meta_key><wp:meta_value/></wp:postmeta>";
  const items =
    item({ name: "效率", link: "https://a.example/blog/效率.html", more }) +
    item({ name: "photo", type: "attachment" });
  const text = EXPORT.replace('"1.0"', '"1.0" encoding="GBK"').replace(/<item>.*<\/item>/s, items);
  const folder = Blog.at(writeFiles(emptyFolder(), { "a.xml": iconv.encode(text, "gbk") }));
  const { output } = await folder.run(["import", "a.xml", "new"]);
  const { site } = await Blog.at(folder.path("new")).build();
  expect(site.posts).toMatchObject([{ title: "List<T> & 效率", path: "/效率.html", oldPaths: [] }]);
  expect(output).toMatch(/attachment a page.*\/photo\/.*Archives by year/s);
});

test.each([
  ["<rss><channel></channel></rss>", "not a WordPress export"],
  [EXPORT.slice(0, 1500), "cut short"],
])("a file that is no whole export is refused %#", async (text, message) => {
  const folder = Blog.at(writeFiles(emptyFolder(), { "a.xml": text }));
  expect(await folder.run(["import", "a.xml", "new"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test("footnotes, synced patterns and the featured image move; what was only scheduled stays back", async () => {
  const meta = (key, value) =>
    `<wp:postmeta><wp:meta_key>${key}</wp:meta_key><wp:meta_value><![CDATA[${value}]]></wp:meta_value></wp:postmeta>`;
  const text =
    '<p>See [1] and $latex x^2$<sup><a href="#n1">1</a></sup></p><!-- wp:block {"ref":5} /--><!-- wp:latest-posts /--><!-- wp:footnotes /-->';
  const more = meta("footnotes", '[{"id":"n1","content":"A note"}]') + meta("_thumbnail_id", 6);
  const items = [
    item({ name: "first", more }).replace("Text [poll id=1]", () => text),
    item({ name: "pattern", type: "wp_block", more: "<wp:post_id>5</wp:post_id>" }),
    item({
      name: "photo",
      type: "attachment",
      more: "<wp:post_id>6</wp:post_id><wp:attachment_url>https://a.example/p.png</wp:attachment_url>",
    }),
    item({ name: "missed", status: "future" }),
    item({ name: "missed-page", status: "future", type: "page" }),
  ];
  const file = EXPORT.replace(/<item>.*<\/item>/s, () => items.join(""));
  const folder = Blog.at(writeFiles(emptyFolder(), { "a.xml": file }));
  const { output } = await folder.run(["import", "a.xml", "new"]);
  const blog = await Blog.at(folder.path("new")).build();
  expect(blog.get("/2012/03/first/")).toMatch(
    /p\.png.*See \[1\] and.*<math.*Text.*id="n1".*A note/s,
  );
  expect(JSON.stringify(blog.output())).not.toContain("missed");
  expect(output).toMatch(/Scheduled.*missed.*left out: latest-posts/s);
});
