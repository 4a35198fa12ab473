// Markdown as GitHub, VS Code and Obsidian show it.
import { expect, test } from "vitest";
import { Blog, elements, POST, post, render, texts } from "../support/blog.ts";

const messages = ({ warnings }) => warnings.map(({ line, message }) => `${line}: ${message}`);

test.each([
  [
    "- [x] pack\n- [ ] go",
    /<li class="task"><input type="checkbox" disabled checked aria-label="pack"> pack/,
    /☑ pack.*☐ go/s,
  ],
  [
    "> [!WARNING]\n> Hot _tea_",
    /<div class="callout warning" role="note">\n<p class="callout-title">Warnung<\/p>\n<p>Hot <em>/,
    /<blockquote>\n<p><strong>Warnung<\/strong>/,
  ],
  [
    "> [!faq]- Why _so_?\n> > Quoted",
    /<details class="callout important">\n<summary[^>]*>Why <em>so<\/em>\?<\/summary>\n<blockquote>.*<\/details>/s,
    /<strong>Why/,
  ],
])("%j reads well on the page and in feeds", async (source, onPage, inFeed) => {
  const { html, content } = await render(source, "language: de\n");
  expect(html).toMatch(onPage);
  expect(content.feedHtml).toMatch(inFeed);
});

test.each([
  ['<code>echo "a--b"</code> "c"', "<code>echo &quot;a--b&quot;</code> “c”"],
  [
    "logo@2x.png git@host.example.com:me/x.git me@example.com",
    'logo@2x.png git@host.example.com:me/x.git <a href="mailto:me@example.com">me@example.com</a>',
  ],
  ["![a](/my pic.png)", '<img src="/my%20pic.png" alt="a" loading="lazy">'],
  [
    "(www.example.com/a_(b)). a.www.example.com",
    '(<a href="http://www.example.com/a_(b)">www.example.com/a_(b)</a>). a.www.example.com',
  ],
  ["**注意：**先备份", "<strong>注意：</strong>先备份"],
  ["日本語の\n**文章**です。\nAnd\n한국\n어", "日本語の<strong>文章</strong>です。\nAnd\n한국\n어"],
  [":tada: 10:100:1 \\:tada:", "🎉 10:100:1 :tada:"],
  [
    "==So **very**== a==b or c==d, x == y == z",
    "<mark>So <strong>very</strong></mark> a==b or c==d, x == y == z",
  ],
  ["Seen %%hidden%% 100%% and 5%%\n\n%%\nHidden\n\ntoo\n%%", "Seen  100%% and 5%%"],
  ['(==) and (==), (%%) and (%%), "%%" and "%%"', "(==) and (==), (%%) and (%%), “%%” and “%%”"],
  ["Run git log ^main", 'Run git log ^main<span id="block-main"></span>'],
  ["A claim ^ab12cd", 'A claim<span id="block-ab12cd"></span>'],
  ["[[ -f x ]] and [[1]]\n\n[1]: /a/", '[[ -f x ]] and [<a href="/a/">1</a>]'],
])("%j", async (source, html) => {
  expect(await render(source)).toMatchObject({ html: `<p>${html}</p>\n`, warnings: [] });
});

test.each([
  ["de", "„Hallo“"],
  ["fr", "«\u202FHallo\u202F»"],
  ["ja", "「Hallo」"],
])("lang: %s has its own quotes", async (language, quoted) => {
  expect((await render(post(`lang: ${language}`, '"Hallo"'))).html).toBe(`<p>${quoted}</p>\n`);
  expect((await render('"Hallo"', `language: ${language}\n`)).html).toBe(`<p>${quoted}</p>\n`);
});

test("no heading's id changes", async () => {
  const { content } = await render(
    "## :tada: Launch\n## See [[Hello|this]]\n## <code>a--b</code>\n日本\n語\n---",
  );
  expect(content.headings.map(({ id, text }) => [id, text])).toEqual([
    ["tada-launch", "🎉 Launch"],
    ["see-hellothis", "See this"],
    ["ab", "a--b"],
    ["日本-語", "日本語"],
  ]);
});

test.each([
  "# A `walk`, *now*\n\n## A walk, now",
  post("title: A walk, now", "# A Walk, Now\n## A walk, now"),
])("%j has one title", async (source) => {
  const { title, html } = await render(source);
  expect([title, elements(html, "h1"), html.match(/(?<= id=")[^"]*/g)]).toEqual([
    "A walk, now",
    [],
    ["a-walk-now", "a-walk-now-1"],
  ]);
});

test.each([
  [
    "Keep the <title> element short.",
    "Keep the &lt;title&gt; element",
    "1: <title> has no partner",
  ],
  ["A List<Input>", "List&lt;Input&gt;", "1: <Input> has no partner"],
  ["Text\n\n<!-- To do", "&lt;!-- To do", "3: <!-- has no partner"],
  ["A\nList<String> here", "List&lt;String&gt; here", "2: <String> has no partner"],
  ['<div class="a">\n\n<a href="/">Text', "</a></div>", "1: <div> is never closed"],
  ["Text\n\n</article>", "<p>Text</p>", "3: </article> closes nothing"],
  ['<div class="a', "&lt;div class", "1: <div> has no partner"],
  ["<script>\nlet a;", "&lt;script&gt;", "1: <script> has no partner"],
])("%j does not reach past its post", async (source, kept, message) => {
  const blog = await new Blog({
    [POST]: source,
    "content/posts/2013-01-01-older.md": "Older",
  }).build();
  expect(blog.get("/")).toContain(kept);
  expect(elements(blog.get("/"), "article").map(({ parent }) => parent.name)).toEqual([
    "main",
    "main",
  ]);
  expect(messages(blog)[0]).toContain(message);
});

test("sound HTML is left alone, and what an excerpt cuts open is closed", async () => {
  const source =
    '<details>\n\n<p>A<br><svg><path d=""/></svg><!-- <div> --><script>"</b>"</script>\n\n</details>\n\n<b>One\n\n<!--more-->\n\nTwo</b>';
  const { content, warnings } = await render(source);
  expect(warnings).toEqual([]);
  expect(content.excerpt).toMatch(/<b>One<\/p>\n<\/b>$/);
});

test("syntax of other tools is named with its line", async () => {
  expect(
    messages(await render("A\n[[Nowhere]]\n\n:::tip\n\n{{< figure >}}\n\n$$x$$ `[[b]]` \\[[c]]")),
  ).toEqual([
    expect.stringMatching(/^2: A wiki link .*: \[\[Nowhere]]$/),
    expect.stringMatching(/^4: A container/),
    expect.stringMatching(/^6: A shortcode/),
    expect.stringMatching(/^8: A formula/),
  ]);
});

test("front matter as other tools have it, and posts in the order of their numbers", async () => {
  const blog = await new Blog({
    "content/posts/walk.md": post("date: 2015-01-01\ntags: #cats #dogs\nimage: { path: /c.png }"),
    "content/posts/2014-01-01-part-10.md": "",
    "content/posts/2014-01-01-part-9.md": "ก".repeat(10_000),
  }).build();
  expect(blog.site.posts.map(({ title }) => title)).toEqual(["Walk", "Part 10", "Part 9"]);
  expect(blog.site.posts[0].tags.map(({ name }) => name)).toEqual(["cats", "dogs"]);
  expect(blog.get("/blog/2015/01/01/walk/")).toContain(
    '"og:image" content="https://example.com/c.png"',
  );
  expect(texts(blog.get("/blog/2014/01/01/part-9/"), "p").join()).toContain("10 min read");
});

test("a comment is in no title or id, and one in doubt is named", async () => {
  const rendered = await render(
    "# Walk %%secret%%\n## Route %%secret%%\n\nUse %% to print %% here.\n\nGlued%%on%%",
  );
  expect(JSON.stringify([rendered.title, rendered.content])).not.toContain("secret");
  expect(messages(rendered)).toEqual([
    expect.stringMatching(/^4: .*left out as a comment/),
    expect.stringMatching(/^6: What may be/),
  ]);
});

test("a formula with a backslash, and a block's id that stays in view, are named", async () => {
  expect(messages(await render("So $e^{2i\\pi} = 1$.\n\nA claim. ^my-claim")).sort()).toEqual([
    expect.stringMatching(/^1: A formula/),
    expect.stringMatching(/^3: What may be the id of a block/),
  ]);
});
