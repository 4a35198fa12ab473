import { expect, test } from "vitest";
import { listFiles } from "../../src/base/system/files.ts";
import {
  Blog,
  elements,
  emptyFolder,
  PAGE,
  POST,
  post,
  texts,
  writeFiles,
} from "../support/blog.ts";
import { SANDBOX, testWith } from "../support/programs.ts";
import { block } from "../support/snippets.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>';
const DRAW = `echo '${SVG}' > plot.svg`;
const published = (blog) =>
  Object.keys(blog.output()).flatMap((file) => file.split("hello/").slice(1));
const messages = (blog) => blog.warnings.map(({ message }) => message);

test("the files that a post shows or links to are published, and no others", async () => {
  const code = `${DRAW}\nmkdir out\necho 1,2 > "out/all données.csv"\necho no > other.txt\necho 1 > notes.md`;
  const prose =
    "![A plot](./plot.svg)\n\n<a href='out/all%20données.csv?x#y'>Data</a> [Notes](notes.md) `[no](other.txt)`";
  const blog = await new Blog({ [POST]: block("sh", code) + prose }).build();
  expect([published(blog), blog.warnings]).toEqual([
    ["index.html", "notes.md", "out/all données.csv", "plot.svg"],
    [],
  ]);
  expect(elements(blog.get(PAGE), "img")[0].attribs).toMatchObject({ width: "40", height: "30" });
  expect(blog.get("/atom.xml")).toContain(`https://example.com${PAGE}plot.svg`);
  expect((await blog.run(["check"])).status).toBe(0);

  await blog.write({ [POST]: block("sh", code) }).build();
  expect(published(blog)).toEqual(["index.html"]);
});

test("two posts whose addresses share a folder each get their own file", async () => {
  const writing = (text) => `${block("sh", `echo ${text} > a.txt`)}[a](a.txt)`;
  const blog = await new Blog(
    {
      "content/posts/2014-01-01-one.md": writing(1),
      "content/posts/2014-01-02-two.md": writing(2),
    },
    "permalink: /:year/:title.html\n",
  ).build();
  const linked = ["one", "two"].map((name) =>
    blog.get(/href="([^"]*a\.txt)"/.exec(blog.get(`/2014/${name}.html`))[1]),
  );
  expect(linked).toEqual(["1\n", "2\n"]);
});

testWith(SANDBOX).for([false, true])(
  "a link cannot lead outside (sandbox: %s)",
  async (sandbox) => {
    const outside = writeFiles(emptyFolder(), { "a.txt": "SECRET" });
    const code = `ln -s ${outside}/a.txt a.txt\nln -s ${outside} out\necho 1 > real\nln -s real b.txt\nmkfifo c.txt`;
    const source = `${block("sh", code)}[a](a.txt) [b](out/a.txt) [c](b.txt) [d](c.txt) [e](../tmp/x.txt)`;
    const problems = await new Blog({ [POST]: source }, `sandbox: ${sandbox}\n`).problems();
    expect(problems.match(/\S+(?= is a link that leads out of the scratch folder)/g)).toEqual([
      "a.txt",
      "out/a.txt",
    ]);
  },
);

test("a file over the limit is an error at the line that names it", async () => {
  const blog = new Blog({
    [POST]: `${block("sh", "true\nhead -c 11000000 /dev/zero > big.bin")}[a](big.bin)`,
  });
  expect(await blog.problems()).toMatch(
    /hello\.md:3.*big\.bin has 10\.5 MB, and a file that code writes may have 10/,
  );
});

test("a written file passes the decision on what is public, and a private one is not frozen", async () => {
  const code = `mkdir private\necho SECRET > private/a.txt\nprintf -- '-----BEGIN %s KEY-----' PRIVATE > id.pem\necho 1 > b.txt`;
  const blog = new Blog({
    [POST]: `${block("sh", code)}[a](private/a.txt) [b](id.pem) [c](b.txt)`,
    "content/drafts/idea.md": `${block("sh", DRAW)}![](plot.svg)`,
  });
  await blog.build();
  expect(published(blog)).toEqual(["b.txt", "index.html"]);
  expect(messages(blog).sort()).toEqual([
    expect.stringMatching(/^id\.pem is not published, since it holds a private key/),
    expect.stringMatching(/^private\/a\.txt is not published/),
  ]);
  expect(Object.keys(blog.output()).join()).not.toContain(".svg");

  await blog.run(["freeze", POST]);
  const frozen = listFiles(blog.path("content/results")).filter((file) => file.endsWith(".data"));
  expect(frozen.map((file) => blog.read(`content/results/${file}`))).toEqual(["1\n"]);
  const held = 'defaults:\n  "posts/2014-03-09-hello/b.txt": { published: false }\n';
  await blog.write({ "content/site.yml": blog.read("content/site.yml") + held }).build();
  expect(published(blog)).toEqual(["index.html"]);
});

test("without a run a picture is said to be missing, and the old one goes", async () => {
  const blog = await new Blog({ [POST]: `${block("sh", DRAW)}![A plot](plot.svg)` }).build();
  await blog.build({ test: false });
  expect(published(blog)).toEqual(["index.html"]);
  expect(texts(blog.get(PAGE), "em")).toEqual([
    "A plot · The output is missing, since the code was not run.",
  ]);
  expect(messages(blog)).toEqual([
    "plot.svg is missing, since the code that writes it has not passed",
  ]);
});

test("a link that is added to a frozen post says to freeze it again", async () => {
  const blog = new Blog({ [POST]: block("sh", DRAW) });
  await blog.run(["freeze"]);
  await blog.write({ [POST]: `${block("sh", DRAW)}![](plot.svg)` }).build();
  expect(messages(blog)).toEqual(["plot.svg is missing, since the post was frozen without it"]);
});

test("a saved copy wins, and the author is told when the code writes another", async () => {
  const folder = "content/posts/2014-03-09-hello";
  const blog = await new Blog({
    [`${folder}/index.md`]: post("title: A", `${block("sh", DRAW)}![](plot.svg)`),
    [`${folder}/plot.svg`]: SVG.replace("40", "50"),
  }).build();
  expect(blog.get(`${PAGE}plot.svg`)).toContain('width="50"');
  expect(messages(blog)).toEqual([
    "The code writes plot.svg, but readers get the saved copy, which differs",
  ]);
  await blog.write({ [`${folder}/plot.svg`]: `${SVG}\n` }).build();
  expect(messages(blog)).toEqual([]);
});

test("a picture that the code names and does not write gets a warning, and fails the check", async () => {
  const blog = await new Blog({
    [POST]: `${block("sh", `cd "$TMPDIR"\n${DRAW}`)}![](plot.svg)`,
  }).build();
  expect(messages(blog)).toEqual(["The post shows plot.svg, but its code does not write it"]);
  expect((await blog.run(["check"])).status).toBe(1);
});

test("a file that differs from run to run is named", async () => {
  const code = "echo $RANDOM$RANDOM$RANDOM > a.txt\necho 1 > b.txt";
  const blog = await new Blog({ [POST]: `${block("sh", code)}[a](a.txt) [b](b.txt)` }).build();
  expect(messages(blog)).toEqual([
    expect.stringMatching(/^The file a\.txt, .* differs from run to run/),
  ]);
});
