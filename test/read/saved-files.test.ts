import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Blog, PAGE, POST, post, render, SETTINGS } from "../support/blog.ts";

const SOURCE = post(
  "title: Café – “menu”\ncategories: [Crème]",
  "Déjà vu €5.\n\n```js\nlet é = 1;\n```\n",
);
const SITE = SETTINGS.replace("Field Notes", "Café – notes");

describe.each([
  ["a BOM", (text) => `\uFEFF${text}`, false],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n"), false],
  ["CR", (text) => text.replaceAll("\n", "\r"), false],
  ["blank lines first", (text) => `\n \n${text}`, false],
  ["UTF-16", (text) => iconv.encode(text, "utf-16le", { addBOM: true }), false],
  ["big-endian UTF-16", (text) => iconv.encode(text, "utf-16be", { addBOM: true }), false],
  ["UTF-16 with no BOM", (text) => iconv.encode(text, "utf-16le"), true],
  ["Windows-1252", (text) => iconv.encode(text, "windows-1252"), true],
])("saved with %s", (_name, save, isGuess) => {
  test("a post and site.yml give the same site", async () => {
    const clean = await new Blog({ [POST]: SOURCE, "content/site.yml": SITE }).build();
    const saved = await new Blog({ [POST]: save(SOURCE), "content/site.yml": save(SITE) }).build();
    expect(saved.output()).toEqual(clean.output());
    expect(saved.warnings.filter(({ message }) => message.includes("guess"))).toHaveLength(
      isGuess ? 2 : 0,
    );
  });
});

test.each([
  ["gbk", "我们在这个博客里写一些关于程序设计的文章，每一段代码都是可以运行的。"],
  ["shift_jis", "このブログでは、プログラムについての記事を書いています。"],
  ["windows-1251", "В этом блоге мы пишем о программировании, и каждый пример можно запустить."],
])("a post in %s is read, and the guess is reported", async (encoding, text) => {
  const { html, warnings } = await render(iconv.encode(text, encoding));
  expect([html, warnings.length]).toEqual([`<p>${text}</p>\n`, 1]);
});

test.each([
  ["Ruby: a tour", "Ruby: a tour"],
  ["1984", "1984"],
  ["1.10", "1.10"],
  ["No", "No"],
  ["null", "null"],
  ["Q &amp; A", "Q & A"],
  ["AT&T &copy", "AT&T &copy"],
  ["Style #2", "Style #2"],
  ["Style # a comment", "Style"],
  ["[ANN] *nix `tools`", "[ANN] *nix `tools`"],
  ['"Quoted" words', '"Quoted" words'],
  ["'It''s'", "It's"],
  ['"Wrapped by an\neditor"', "Wrapped by an editor"],
  [">-\n  Folded\n  text", "Folded text"],
  ["! 'Tagged: by Psych'", "Tagged: by Psych"],
  ["", "Hello"],
])("title: %s", async (written, title) => {
  expect((await render(post(`title: ${written}`))).title).toBe(title);
});

test.each([
  ["categories: [a b, c]", ["a b", "c"]],
  ["categories:\n- a\n- 1.10", ["a", "1.10"]],
  ["categories:\n\t- a", ["a"]],
  ["categories: a b", ["a", "b"]],
  ["categories: a b, c", ["a b", "c"]],
  ["categories: 2014", ["2014"]],
  ["categories:", []],
  ["categories: [Ruby, ruby, ]", ["Ruby"]],
  ["category: Open source", ["Open source"]],
])("%s", async (written, names) => {
  expect((await render(post(written))).categories.map(({ name }) => name)).toEqual(names);
});

test("only posts are posts, and a skipped Markdown file is named", async () => {
  const blog = await new Blog({
    "content/posts/2014/2014-03-09-hello.MD": "Text",
    "content/posts/2014-03-09-hello.md~": "Backup",
    "content/posts/.#2014-03-09-hello.md": "Lock",
    "content/posts/2014-03-09-photo.png": "Picture",
    "content/posts/_footer.md": "Partial",
    "content/posts/2012-01-01-old.textile": "h1. Old",
  }).build();
  expect(blog.site.posts.map(({ path }) => path)).toEqual([PAGE]);
  expect(blog.warnings.map(({ file }) => file)).toEqual([
    "content/posts/2012-01-01-old.textile",
    "content/posts/_footer.md",
  ]);
});

test("all problems are reported in one run, and the last good site stays", async () => {
  const blog = await new Blog({ [POST]: "Text" }).build();
  const before = blog.output();
  blog.write({
    "content/site.yml": `${SETTINGS}timezone: Mars/Olympus\npermalnk: /x/\n`,
    [POST]: post("title: A\npublished: perhaps", "\n```js test:rnu\n1\n```\n"),
    "content/posts/2014-03-10-open.md": "\n---\ntitle: B\n",
    "content/posts/2014-03-11-yaml.md": post("title: C\ntags: [a, b\nslug: c"),
    "content/posts/2014-03-12-wrong.md": "```js test:run\n1 + 1; // => 3\n```\n",
  });
  const { status, stderr } = await blog.run(["build"]);
  expect(status).toBe(1);
  expect(stderr.match(/^content\S+/gm)).toEqual([
    "content/site.yml:4:",
    "content/site.yml:5:",
    `${POST}:3:`,
    `${POST}:6:`,
    "content/posts/2014-03-10-open.md:2:",
    "content/posts/2014-03-11-yaml.md:4:",
    "content/posts/2014-03-12-wrong.md:2:",
  ]);
  expect(stderr).toContain('Did you mean "permalink"?');
  expect(stderr).toContain("expected: 3\n  actual:   2");
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(blog.output()).toEqual(before);
});

test.each([
  ["url: https://example.com", 'site.yml:1: "title" is missing'],
  ["title: A\nurl: example.com", 'site.yml:2: "url" cannot be "example.com"'],
  [`${SETTINGS}permalink: /:yaer/:title/`, 'Did you mean ":year"?'],
  [`${SETTINGS}deploy: { to: git, brnach: x }`, 'Did you mean "branch"?'],
  [`${SETTINGS}dialect: octopres`, 'Did you mean "octopress"?'],
  ["- a list", "The YAML has no keys"],
])("bad settings: %s", async (settings, message) => {
  expect(await new Blog({ "content/site.yml": settings }).problems()).toContain(message);
});

test.each([
  ["slug: ../../etc", "cannot be an address"],
  ["permalink: /a/../../b/", '"permalink" cannot be'],
  ["discussion: javascript:alert(1)", "Use a full address"],
  ["a: &a [*a]", "Invalid YAML"],
  [
    Array.from(
      { length: 12 },
      (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : "x")}]`,
    ).join("\n"),
    "alias count",
  ],
])("bad front matter %#", async (frontMatter, message) => {
  expect(await new Blog({ [POST]: post(frontMatter) }).problems()).toContain(message);
});

test("a post over 5 MB is refused", async () => {
  expect(await new Blog({ [POST]: "x".repeat(5 * 1024 * 1024 + 1) }).problems()).toContain(
    "larger than 5 MB",
  );
});

test("a misspelt key that would publish a post holds it back", async () => {
  expect((await render(post("publised: false"))).warnings).toMatchObject([
    { line: 2, remedy: expect.stringContaining('Did you mean "published"?') },
  ]);
});
