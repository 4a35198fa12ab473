import { expect, test } from "vitest";
import { Blog, elements, PAGE, POST, render, texts } from "../support/blog.ts";
import { fence } from "../support/snippets.ts";

test.each([
  ["| a |\n|---|\n| b |", "<td>b</td>"],
  ["A[^n]\n\n[^n]: Note", '<li id="fn1" class="footnote-item"><p>Note'],
  ["## A `b` c\n## A b c", '<h2 id="a-b-c-1">'],
  [
    "See https://example.org/a--b.",
    '<a href="https://example.org/a--b">https://example.org/a--b</a>.',
  ],
  ["See setup.py and README.md", "<p>See setup.py and README.md</p>"],
  ['"It\'s" -- fine... (c) --force', "“It’s” – fine… (c) --force"],
  ["<aside>Raw</aside>", "<aside>Raw</aside>"],
  ["{{ site.title }}", "<p>{{ site.title }}</p>"],
  ["<!--more-->Then *more*", "Then <em>more</em>"],
])("%s", async (source, html) => {
  expect((await render(source)).html).toContain(html);
});

test.each(["commonmark", "octopress"])(
  "braces in code are shown as typed in %s",
  async (dialect) => {
    const code = "{{ page.title }} {% img /a.png %} {% if x %}";
    const source = `\`${code}\`\n\n${fence("html", code)}\n    ${code}\n\n- > ~~~\n  > ${code}\n  > ~~~\n\n<pre><code>${code}</code></pre>\n`;
    const { html, warnings } = await render(source, `dialect: ${dialect}\n`);
    expect(texts(html, "code").map((text) => text.trim())).toEqual(Array(5).fill(code));
    expect(warnings).toEqual([]);
  },
);

test.each([
  ["Ruby", "def a; end"],
  ["irb", ">> 1 + 1\n=> 2"],
  ["obj-c", "@interface A"],
  ["cl", '(defun a () "b")'],
  ["rhtml", "<%= 1 %>"],
  ["yml", "a: 1"],
  ["pycon", ">>> 1\n1"],
  ["c++", "int a;"],
  ["mysql", "SELECT 1"],
  ["php", "echo 'a';"],
  ["php", "<?php echo 'a';"],
])("%s is highlighted with classes", async (language, code) => {
  const { html, warnings } = await render(fence(language, code));
  expect(html).toMatch(/class="(keyword|string|constant)"/);
  expect(html).not.toContain("style=");
  expect([texts(html, "code"), warnings]).toEqual([[`${code}\n`], []]);
});

test("a C++ method keeps its colour, which the faster pattern engine loses", async () => {
  expect((await render(fence("cpp", "class A {\n  virtual void run();\n};"))).html).toContain(
    '<span class="function">run</span>',
  );
});

test("an unknown language is plain text and a warning; plain is no warning", async () => {
  const { html, warnings } = await render(fence("plain", "a") + fence("pyhton", "<b>"));
  expect(texts(html, "code")).toEqual(["a\n", "<b>\n"]);
  expect(warnings).toMatchObject([{ line: 4, remedy: 'Did you mean "python"?' }]);
});

test("a block has a caption, a link, numbers from start: and marked lines", async () => {
  const { html } = await render(fence("js <b>Title</b> /a.js Get it start:10 mark:11", "a;\nb;"));
  expect(html).toContain(
    '<figcaption><span>&lt;b&gt;Title&lt;/b&gt;</span> <a href="/a.js">Get it</a>',
  );
  const lines = elements(html, "span").filter(({ attribs }) => attribs["data-line"]);
  expect(lines.map(({ attribs }) => attribs)).toEqual([
    { class: "line", "data-line": "10" },
    { class: "line marked", "data-line": "11" },
  ]);
  expect((await render(fence("js linenos:false", "a;"))).html).not.toContain("data-line=");
});

test("a 1 MB line of code is shown whole", async () => {
  const code = `x = "${"a".repeat(1_000_000)}"`;
  expect(texts((await render(fence("js", code))).html, "code")[0]).toHaveLength(code.length + 1);
});

test("a block's colours do not depend on what else was highlighted", async () => {
  const source = "````markdown\n```rust\nfn a() {}\n```\n````\n";
  const alone = (await render(source)).html;
  await render(fence("rust", "fn b() {}"));
  expect((await render(source)).html).toBe(alone);
});

test.each([
  ["One\n\n<!-- more -->\n\nTwo", "<p>One</p>\n"],
  ["One *a <!--more--> b* Two", "<p>One <em>a </em></p>"],
  ["- One\n\n  <!--more-->\n- Two", "<ul>\n<li>\n<p>One</p>\n</li></ul>"],
  ["<div><b>One<!--more-->Two</b></div>", "<div><b>One</b></div>"],
])("the excerpt of %j", async (source, excerpt) => {
  expect((await render(source)).content).toMatchObject({ excerpt, hasMore: true });
});

test("<!--more--> inside code does not split", async () => {
  expect((await render(`\`<!--more-->\`\n${fence("html", "<!--more-->")}`)).content.hasMore).toBe(
    false,
  );
});

test("excerpts keep references that are defined later, and ids stay unique", async () => {
  const source =
    "## Intro\nA[^1] [link][r] ![](p.png)\n\n<!--more-->\n\n[^1]: Note\n\n[r]: https://example.org/\n";
  const blog = await new Blog({
    [POST]: source,
    "content/posts/2014-03-10-b.md": source,
    "content/posts/2014-03-11-c.md": source.replace("<!--more-->", ""),
  }).build();
  const index = blog.get("/");
  expect(index).toContain(
    `<a href="${PAGE}#fn1">1</a></sup> <a href="https://example.org/">link</a> <img src="${PAGE}p.png"`,
  );
  const ids = index.match(/ id="[^"]*"/g);
  expect(ids).toEqual([...new Set(ids)]);
});

test.each([
  [
    "list",
    (depth) => Array.from({ length: depth }, (_, n) => `${"  ".repeat(n)}- a`).join("\n"),
    49,
    50,
  ],
  ["quote", (depth) => `${">".repeat(depth)} deepest`, 99, 1],
])("a %s at the limit is whole, and a deeper one is an error", async (_name, nest, limit, line) => {
  expect((await render(`${nest(limit)} end\n\nAfter`)).html).toMatch(/end.*After/s);
  expect(await new Blog({ [POST]: nest(limit + 1) }).problems()).toContain(
    `${POST}:${line}: This is nested too deep: the limit is 49 for lists and 99 for quotes`,
  );
});

test("includes that multiply each other are refused with the limit", async () => {
  const includes = Array.from({ length: 10 }, (_, n) => [
    `content/includes/${n}.md`,
    n === 9 ? "" : `{% include ${n + 1}.md %}\n`.repeat(10),
  ]);
  const blog = new Blog({ [POST]: "{% include 0.md %}", ...Object.fromEntries(includes) });
  expect(await blog.problems()).toContain("the limit is 200,000 tags");
});

test("the class names of an img tag may be in quotes", async () => {
  const { html } = await render(
    '{% img "plain wide" /a.svg A map %} {% img b.png "The /etc folder" %}',
  );
  expect(html).toContain('<img class="plain wide" src="/a.svg"');
  expect(html).toContain('<img src="b.png"');
});

test("a row that loses a cell gets a warning, and a bar in a formula or an escaped one does not", async () => {
  const table =
    "> | a | b |\n> |---|---|\n> | 1 | 2 | 3 |\n> | x \\| y | $P(a|b)$ |\n> | 1 | 2 | |";
  const { warnings } = await render(table, "math: true\n");
  expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining("more cells") }]);
});

test("a video or a sound that is written as a picture gets a player", async () => {
  const source = '![A "clip"](/clip.webm) ![](/song.MP3?v=2)';
  const { html, content } = await render(source);
  expect(elements(html, "video")[0].attribs).toMatchObject({
    src: "/clip.webm",
    controls: "",
    "aria-label": expect.stringContaining("clip"),
  });
  expect([elements(html, "audio").length, elements(html, "img"), content.image]).toEqual([
    1,
    [],
    undefined,
  ]);
  expect(content.feedHtml).toContain('<a href="https://example.com/clip.webm">');
});
