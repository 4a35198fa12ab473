import { execFileSync } from "node:child_process";
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from "feedsmith";
import { beforeAll, expect, test } from "vitest";
import { Blog, PAGE, POST, post } from "../support/blog.ts";
import { isMissing, testWith } from "../support/programs.ts";

const BODY = `A ]]> b ]]> c \x1b[0m[^1] [near](../near/) [root](/about/) [far](//example.org/)

<img src="a.png" srcset="a.png 1x, /b.png 2x"><script>a[b[0]]>1</script>

\`\`\`js Title test:run
console.log("<b>]]>");
\`\`\`

\`\`\`js hidden:true test:run
const secretSetUp = 1;
\`\`\`

[^1]: Note
`;
const ADDRESS = `https://Example.com/notes${PAGE}`;
const IDS = ["https://Example.com/notes/blog/2014/03/10/效率&co", ADDRESS.slice(0, -1)];
let blog: Blog;

beforeAll(async () => {
  blog = await new Blog({
    "content/site.yml": 'title: "Q&A <notes> ]]>"\nurl: https://Example.com/notes\nsearch: false\n',
    [POST]: post('title: List<T> ]]> & "co"\ncategories: ["a<b & c"]\nupdated: 2015-01-01', BODY),
    "content/posts/2014-03-10-效率&co.md": "",
  }).build();
});

test("ids are the address as written, without the trailing slash, in all three formats", () => {
  expect(parseAtomFeed(blog.get("/atom.xml")).entries.map(({ id }) => id)).toEqual(IDS);
  expect(parseRssFeed(blog.get("/rss.xml")).items.map(({ guid }) => guid.value)).toEqual(IDS);
  expect(parseJsonFeed(blog.get("/feed.json")).items.map(({ id }) => id)).toEqual(IDS);
});

test("an entry has the whole post, absolute links, plain code and the discussion links", () => {
  const html = JSON.parse(blog.get("/feed.json")).items[1].content_html;
  for (const part of [
    `href="${ADDRESS}#fn1"`,
    'href="https://Example.com/notes/blog/2014/03/09/near/"',
    'href="https://Example.com/notes/about/"',
    'href="https://example.org/"',
    `srcset="${ADDRESS}a.png 1x, https://Example.com/notes/b.png 2x"`,
    "<pre><code>console.log(&quot;&lt;b&gt;]]&gt;&quot;);\n</code></pre>",
    "https://x.com/search?q=",
  ]) {
    expect(html).toContain(part);
  }
  expect(html).not.toMatch(/secretSetUp|data-line|Tested with|\0/);
});

test("a feed is dated by its posts, not by the clock", async () => {
  expect(blog.get("/atom.xml")).toContain(
    "<updated>2015-01-01T00:00:00.000Z</updated>\n    <generator>",
  );
  expect((await new Blog().build()).get("/rss.xml")).toContain("<lastBuildDate>Thu, 01 Jan 1970");
});

test("pages point to the feeds", () => {
  expect(
    blog.get("/blog/categories/a-b-and-c/").match(/(?<=rel="alternate".*href=")[^"]*/g),
  ).toEqual([
    "/notes/atom.xml",
    "/notes/rss.xml",
    "/notes/feed.json",
    "/notes/blog/categories/a-b-and-c/atom.xml",
  ]);
});

const probe = (python) => [python, "-c", "import feedparser"];
const PYTHON = isMissing(probe("/usr/bin/python3")) ? "python3" : "/usr/bin/python3";

testWith(probe(PYTHON)).each(["atom.xml", "rss.xml", "blog/categories/a-b-and-c/atom.xml"])(
  "Python's feedparser reads %s without complaint",
  (file) => {
    const script = `
import feedparser, html, json, sys
feed = feedparser.parse(open(sys.argv[1], "rb").read())
entry = feed.entries[-1]
shown = lambda detail: html.unescape(detail.value) if detail.type == "text/html" else detail.value
print(json.dumps([bool(feed.bozo), shown(entry.title_detail), entry.id, entry.tags[0].term, html.unescape(entry.content[0].value)[:23]]))`;
    const read = JSON.parse(execFileSync(PYTHON, ["-c", script, blog.path(`_site/${file}`)]));
    expect(read).toEqual([
      false,
      'List<T> ]]> & "co"',
      IDS[1],
      "a<b & c",
      "<p>A ]]> b ]]> c ␛[0m<s",
    ]);
  },
);
