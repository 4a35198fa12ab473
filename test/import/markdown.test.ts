import { expect, test } from "vitest";
import { elements, post, render, texts } from "../support/blog.ts";

const inDialect = async (dialect, source, files) =>
  await render(source, `dialect: ${dialect}\n`, files);
const idsOf = (html) => [...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id);

test.each([
  ['<div class="p"\n\n    >\n    <img src="//a.example/a.png"\n\n    alt="">\n</div>', "<img"],
  ['<img\n\n    src="//a.example/a.png">', "<img"],
  [
    "[Go](http://e.org/Go_(game\\)) is fun, a) and b) too",
    'Go_(game)">Go</a> is fun, a) and b) too',
  ],
  ["```\ncode\n```Then\n\n*more*\n\n```\nb\n```", "<p>Then</p>\n<p><em>more</em>"],
  ["| a | b |\n|---|---|\n| `c|d` | e | f |", "<td><code>c|d</code></td>\n<td>e</td>\n<td>f</td>"],
  ["Text\n{: .a.b :}", '<p class="a b">'],
  ["a {::nomarkdown}*b*{:/}", "<p>a *b*</p>"],
  ['<iframe src="//a.example" />\n\nAfter', "</iframe>\n<p>After</p>"],
  ["**a\u00a0**b", "<strong>a\u00a0</strong>"],
  ['<div>{{ "*a*" | markdownify }}</div>', "<em>a</em>"],
  ["Term\n: Meaning", "<dd>Meaning</dd>"],
  ["HTML\n\n*[HTML]: Markup", '<abbr title="Markup">HTML</abbr>'],
  ["| a | `b|c` |\n| d | e |", "<td><code>b|c</code></td>"],
  [
    "|--+--|\n| a | b |\n|:-+-:|\n| c | d |\n|==|\n| e | f |",
    '<th style="text-align:right">b</th>',
  ],
  ["**a****b**", "<strong>a</strong><strong>b</strong>"],
  ["is ~~[a](/a)~~b", "</a></s>b"],
  ["[a][x] [b][y]\n\n[x]: /first\n[x]: /b)\n[y]: /c", '<a href="/b)">a</a> <a href="/c">b</a>'],
  ["either (a =\n1) or b", "1) or b</p>"],
  ["1) a\n\n1) b", '<li value="1">\n<p>b'],
  [
    '<link rel="stylesheet" href="/a.css">\n<script>\na();\n\nb("*x*");\n</script>',
    '\n\nb("*x*");',
  ],
  ['<details markdown="1">\n<summary>S</summary>\n```\na\n\nb\n```\n</details>', "<pre"],
  ["[a]({{ '/a/' | own_filter }})", 'href="/a/"'],
])("kramdown's %j has %j", async (source, expected) => {
  const { html } = await inDialect("octopress", source);
  expect(html).toContain(expected);
  expect(html).not.toContain("&lt;");
});

test.each(["a | b", "Use a | b\nor c", "````\n```js\n````", "```md\n```js\n```"])(
  "%j is the same as in CommonMark",
  async (source) => {
    expect((await inDialect("octopress", source)).html).toBe((await render(source)).html);
  },
);

test.each([
  ["octopress", "## 一\n## 二\n## 3 Ways", ["一", "section", "二", "section-1", "3-ways", "ways"]],
  ["hugo", "## A & B\n## A & B\n## C {#own .wide}", ["a--b", "a-b", "a--b-1", "a-b-1", "own"]],
  [
    "hexo",
    "## C++ Intro\n## C++ Intro",
    ["C-Intro", "c-intro", "C-Intro-1", "C-Intro-2", "c-intro-1", "c-intro-2"],
  ],
])("in %s, %j has the ids %j", async (dialect, source, ids) => {
  expect(idsOf((await inDialect(dialect, source)).html)).toEqual(ids);
});

test.each([
  ["> ```\n[\n> 1]\n> ```", "[\n1]"],
  ["1. a\n   ```\nif a:\n  b\n   ```", "if a:\n  b"],
  ["Text\n\n    ```\n    a\n    ```", "a"],
  ["+ a\n\n\n    int b;\n    int c;", "int b;\nint c;"],
  ["{% code lang:js line_number:false first_line:3 %}\n{{ a }}\n{% endcode %}", "{{ a }}"],
])("Hexo's %j has the code %j", async (source, code) => {
  const { content } = await inDialect("hexo", source);
  expect(texts(content.feedHtml, "pre").map((text) => text.trim())).toEqual([code]);
});

test.each([
  [
    "hugo",
    '{{< youtube id="a&b" start="3" title="T" >}}',
    'src="https://www.youtube.com/embed/a&amp;b?start=3" title="T"',
  ],
  ["hugo", "{{< gist me 12 a.js >}}", 'href="https://gist.github.com/me/12#file-a-js"'],
  [
    "hugo",
    '{{< x user="me" id="12" >}} {{< tweet 13 >}}',
    'x.com/me/status/12</a> <a href="https://x.com/i/status/13"',
  ],
  [
    "hugo",
    '{{< figure src="//a.example/a.png" caption="A *b*" >}}',
    "<figcaption>\n<p>A <em>b</em></p>",
  ],
  [
    "hugo",
    '{{< details summary="<S>" >}}\n*a*\n{{< /details >}}',
    "<summary>&lt;S&gt;</summary>\n<p><em>a</em>",
  ],
  ["hugo", '{{< qr text="https://a.example" />}} b', "</a> b"],
  ["hugo", post("colour: Red", '{{% param "Colour" %}}'), "<p>Red</p>"],
  [
    "hugo",
    "{{</* a b */>}} `{{%/* c */%}}` {% raw %} %%d%% ==e==",
    "{{&lt; a b &gt;}} <code>{{% c %}}</code> {% raw %} %%d%% ==e==",
  ],
  [
    "hexo",
    "{% link A <b> https://a.example true T %}",
    '<a href="https://a.example" title="T">A &lt;b&gt;</a>',
  ],
  [
    "hexo",
    "{% post_link hello %} {% post_link hello#a 'B c' %}",
    '>Hello</a> <a href="/blog/2014/03/09/hello/#a">B c</a>',
  ],
  ["hexo", "{% youtube PL1 playlist %}", "embed/videoseries?list=PL1"],
  ["hexo", "{% quote Ada %}\nA\n{% endquote %}", "<strong>Ada</strong>"],
])("in %s, %j has %j", async (dialect, source, expected) => {
  const { html, warnings } = await inDialect(dialect, source);
  expect(html).toContain(expected);
  expect(warnings).toEqual([]);
});

test("a blog's own shortcode is shown and named until a plugin defines it", async () => {
  const source = '{{< video a size="b c" >}}\n*In*\n{{< /video >}}';
  const { html, warnings } = await inDialect("hugo", source);
  expect(html).toMatch(/\{\{&lt; video a .*<em>In<\/em>.*\/video/s);
  expect(warnings.map(({ message }) => message)).toEqual(["Unknown shortcode {{< video >}}"]);
  const plugin = `export default { name: "own", tags: { video: { body: "markdown",
    render: ({ parameters, body }) => [{ html: parameters[0] + parameters.size }, { markdown: body }] } } };`;
  const defined = await render(source, "dialect: hugo\nplugins: [own.js]\n", { "own.js": plugin });
  expect(defined.html).toBe("<p>ab c\n<em>In</em></p>\n");
});

test("in an imported post, a broken formula or graph is shown with a warning", async () => {
  const source = "$\\nope$ and $a\\_1$\n\n```dot\ndigraph {\n```";
  const { html, warnings } = await render(source, "dialect: hugo\nmath: true\ndiagrams: true\n");
  expect(warnings.map(({ line }) => line)).toEqual([1, 4]);
  expect([html.includes("$\\nope$"), elements(html, "msub").length]).toEqual([true, 1]);
});
