import fc from "fast-check";
import { expect, test } from "vitest";
import { Blog, elements, PAGE, POST, post, render, texts } from "../support/blog.ts";

const ON = "math: true\n";
const formulas = (html) => elements(html, "math").map(({ attribs }) => attribs.alttext);
const problems = (source) => new Blog({ [POST]: source }, ON).problems();

test.each([
  ["$a*b*c$ and $x_1$, $y_2$", ["a*b*c", "x_1", "y_2"]],
  ["\\(a\\) \\[b=1\\] $`c`$ $$d$$", ["a", "b=1", "c", "d"]],
  ["The $n$th H$_2$O, 5$\\mu$m and $ a + b $", ["n", "_2", "\\mu", "a + b"]],
  ["It costs $5, and $x$ is $6", ["x"]],
  ["the $p_i$s, $a_i$th and $n+1$st", ["p_i", "a_i", "n+1"]],
  ["|a|b|\n|-|-|\n| $|x|$ | $P(a|b)$ |\n|$5|$6|", ["|x|", "P(a|b)"]],
  ["$\\text{a\\dots b}$", ["\\text{a\\dots b}"]],
  ["设$x$为实数", ["x"]],
  ["$\\text{if $x$}$", ["\\text{if $x$}"]],
  ["$$\na\n= b\n- c\n$$", ["a\n= b\n- c"]],
  ["$$\n\na\n\n$$", ["a"]],
  ["So $$\na\n$$\nand\n$$b$$", ["a", "b"]],
  ["- a\n\n  $$\n  b\n  $$\n\n> $$\n> c\n> $$", ["b", "c"]],
  ["| a |\n| - |\n| $b$ |\n\nA[^1]\n\n[^1]: $c$", ["b", "c"]],
  ['<div title="$t$">\n$$a &lt; b$$ <code>$c$</code>\n</div>', ["a < b"]],
  ["```math\na\n```\n\n```math render:false\nb\n```", ["a"]],
  ["$$\r\na\r\n$$\r\n", ["a"]],
])("%j has the formulas %j", async (source, expected) => {
  const { html, warnings } = await render(source, ON);
  expect(formulas(html)).toEqual(expected);
  expect(warnings).toEqual([]);
});

test.each([
  "$5-$10 or $20,000 and $30,000",
  `$PATH:$HOME and $HOME/$USER and \${A}:\${B} and $(pwd)/$(date)`,
  "5$ or 6$, 5$-10$, US$5, $5 (or 4$), $$$ and $$",
  "$? and $!, $1,$2",
  "Use $ or ^ to anchor, and $ again.",
  "Anchor with ^foo$ and ^bar$, or ^\\d+$ and ^\\w+$ here.",
  "In R, df$a^2 + df$b",
  "Price $$ - cheap; $$ - also cheap.",
  "Use $(document).ready($) ok",
  "Match \\[a-z\\] or \\[a, b\\] here",
  "$HOME\\bin;$PATH",
  "\\$a\\$ `$b$` <code>$c$</code>",
  "\\[1\\] and \\[citation needed\\]\n\n\\[Update\\] Done.",
  "    $$\n    a",
])("%j is the same with maths as without", async (source) => {
  expect((await render(source, ON)).html).toBe((await render(source)).html);
});

test.each([
  ["A\n\n$$\na\n\nB\n\n$$\nb\n$$", /:3: The formula that opens with \$\$ is never closed/],
  ["A\nB $\\alpha + 1 is", /:2: .*never closed/],
  ["A\n\\(x + 1", /:2: .*never closed/],
  ["\\begin{align}\na", /:1: .*never closed/],
  ["$a\nb$ and\n$\\nope$", /:3: This formula cannot be read: .*\\nope/],
  ["$$\na\n\\nope\n$$", /:3: .*\\nope/],
  ["```math\na\n\\nope\n```", /:3: .*\\nope/],
  ["A\n\nSee \\eqref{x}.", /:3: No numbered equation has the label "x"/],
])("%j is an error at its line", async (source, expected) => {
  expect(await problems(source)).toMatch(expected);
});

test("headings, summaries, excerpts and feeds have their formulas", async () => {
  const source = "So $E=mc^2$ and $\\frac{a+b}{2}$.\n\n<!--more-->\n\n## On $x_1$\n";
  const { content } = await render(source, ON);
  expect(content.summary).toBe("So E = mc² and (a+b)/2.");
  expect(content.headings).toEqual([{ level: 2, id: "on-x_1", text: "On x₁" }]);
  expect((await render(source)).content.headings[0].id).toBe("on-x_1");
  expect(formulas(content.excerpt)).toHaveLength(2);
  expect(elements(content.excerpt, "link")).toHaveLength(1);
  expect(content.feedHtml).toContain('<math xmlns="http://www.w3.org/1998/Math/MathML"');
  expect(elements(content.feedHtml, "link")).toEqual([]);
});

test.each([
  ["\\overline{A}", "A\u0305"],
  ["\\frac{1}{2n}", "1/(2n)"],
  ["\\frac{1}{2}n", "1/2 n"],
  ["x^{qy}", "x^(qy)"],
  ["x^q y", "x^q y"],
])("in a summary, %s reads as %s", async (tex, text) => {
  expect((await render(`So $${tex}$`, ON)).content.summary).toBe(`So ${text}`);
});

test("a reference has its number in a summary", async () => {
  const source = "See \\eqref{a} now.\n\n\\begin{equation}a\\label{a}\\end{equation}";
  expect((await render(source, ON)).content.summary).toMatch(/^See \(1\) now/);
});

test("a colour is turned over in the dark scheme, and stays as it is in feeds", async () => {
  const { content } = await render("$\\color{blue}x \\colorbox{yellow}{y}$", ON);
  expect(content.html.match(/light-dark/g).length).toBeGreaterThan(1);
  expect(content.feedHtml).not.toContain("light-dark");
});

test("commands last for their post, and equations are numbered for feeds too", async () => {
  const source = String.raw`See \eqref{b}. $\newcommand{\R}[1]{\mathbf{#1}}$

\begin{align} \R{a} &= 1 \\ b &= 2 \label{b} \end{align}

$$c \\ d$$`;
  const { html, content } = await render(source, ON);
  expect(texts(html, "a")).toEqual(["(2)"]);
  expect(html).toContain(`id="${elements(html, "a")[0].attribs.href.slice(1)}"`);
  expect(texts(content.feedHtml, "mtr")).toEqual(["𝐚=1(1)", "b=2(2)", "c", "d"]);
  const other = { "content/posts/2014-01-01-a.md": "$\\def\\mine{1}$", [POST]: "$\\mine$" };
  expect(await new Blog(other, ON).problems()).toContain("\\mine");
});

test("a percent sign that swallows the rest is named", async () => {
  expect((await render("$p = 50% + x$", ON)).warnings[0].remedy).toBe("Write \\%.");
});

test("only a blog and a page with maths get the font", async () => {
  const files = { [POST]: post("math: true", "$a$"), "content/pages/about.md": "$a$" };
  const blog = await new Blog(files).build();
  const [{ attribs }] = elements(blog.get(PAGE), "link").filter((link) =>
    /math/.test(link.attribs.href),
  );
  const [, font] = /url\((\S+woff2)\)/.exec(blog.get(attribs.href));
  expect(blog.has(`/assets/generated/${font}`)).toBe(true);
  expect(blog.get("/about/")).not.toContain("math");
  await blog.write({ [POST]: "None." }).build();
  expect(blog.has(`/assets/generated/${font}`)).toBe(false);
});

test("without the setting a formula is named with it, unless the post has declined", async () => {
  for (const source of ["$$\na\n$$", "```math\na\n```", post("dialect: octopress", "$$a$$")])
    expect((await render(source)).warnings[0].remedy).toContain('"math: true"');
  const declined = await render(post("math: false", "$$a$$"), ON);
  expect([declined.html, declined.warnings]).toEqual(["<p>$$a$$</p>\n", []]);
});

test("old posts have kramdown's forms", async () => {
  const { html } = await render("A $$a$$ and \\\\(b\\_1\\\\).", `${ON}dialect: octopress\n`);
  expect(formulas(html)).toEqual(["a", "b_1"]);
  expect(html).not.toContain('display="block"');
});

test("prose made of prices and variables never becomes a formula", async () => {
  const word = fc.constantFrom(
    "$5",
    "$1,000.50",
    "US$3",
    "$HOME",
    "$foo_bar",
    `\${x}`,
    "and",
    "$this->a",
  );
  const gap = fc.constantFrom(" ", ", ", "-", "/", ":", "\n");
  const lines = fc.sample(fc.array(fc.tuple(word, gap), { minLength: 2 }), {
    seed: 1,
    numRuns: 300,
  });
  const source = lines.map((line) => line.flat().join("")).join("\n\n");
  expect(formulas((await render(source, ON)).html)).toEqual([]);
});

test.each([
  ["\\pmatrix{a & b \\cr c & d \\cr}", 2, "(abcd)"],
  ["\\displaylines{a = 1 \\\\ b = \\matrix{2 \\cr 3}}", 4, "a=1b=23"],
  ["\\eqalign{a &= 1 \\cr b &= 2}", 2, "a=1b=2"],
  ["\\bbox[yellow, 5px, border: 1px solid red]{x^2}", 0, "x2"],
  ["\\def\\matrix#1{[#1]} \\matrix{a}", 0, "[a]"],
])("MathJax's %s is typeset", async (tex, rowCount, text) => {
  const { html } = await render(`$$${tex}$$`, ON);
  expect(elements(html, "mtr")).toHaveLength(rowCount);
  expect(texts(html, "math")[0].replace(/[\s\u2061]/g, "")).toBe(text);
});
