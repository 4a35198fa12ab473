import fs from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { listFiles } from "../../src/base/system/files.ts";
import { Blog, elements, PAGE, POST, post, render, texts } from "../support/blog.ts";
import { current, isMissing, JDK, pythonWith, SANDBOX, testWith } from "../support/programs.ts";
import { block, fence, testBlocks } from "../support/snippets.ts";

const DATA = pythonWith(["matplotlib", "pandas"], [current("python")]);
const WITH_DATA = `runners: { python: { command: ${DATA[0]} } }\n`;
const MISSING = "The output is missing, since the code was not run.";
const shows = (info, code) => fence(`${info} show:output`, code);
const figuresIn = (html) => html.match(/<figure class="shown">.*?<\/figure>/gs) ?? [];
const outputsOf = (html) => figuresIn(html).map((figure) => texts(figure, "pre").join("|"));
const drawing = (svg) =>
  `({ [Symbol.for("Jupyter.display")]: () => ({ "image/svg+xml": \`${svg}\` }) })`;
const SQUARE = '<svg width="40" height="30"><rect width="5" height="5"/></svg>';

test.for([
  [
    "js",
    [],
    'console.log("a");\n[1, { b: "c" }];',
    "a\n[ 1, { b: 'c' } ]",
    'process.stdout.write("x");',
  ],
  [
    "ts",
    [],
    "const n: number = 2;\nawait Promise.resolve(n * 3);",
    "6",
    'let y = 1;\nconsole.log("x");\ny = 2;',
  ],
  ["python", ["python3"], 'print("a", end="")\n{"b": 1.0}', "a\n{'b': 1.0}", 'print("x")\n1 + 1;'],
  ["ruby", ["ruby"], 'puts "a"\n[1, :b].first(2)', "a\n[1, :b]", '["x"].each { |y| puts y }'],
  ["php", ["php"], 'echo "a\\n";\nexplode(",", "b,c");', "a\n['b', 'c']", 'print_r("x");'],
  [
    "java",
    [JDK],
    'System.out.println("a");\nList.of(1, 2);',
    "a\n[1, 2]",
    'System.out.println("x");\nint y = 1;',
  ],
  ["c", ["cc"], '#include <stdio.h>\nputs("a");', "a", 'puts("x");'],
  ["sql", ["sqlite3"], "select 1, 'b';", "1|b", "select 'x';"],
  ["console", ["bash"], "$ echo a\n$ echo b", "a\nb", "$ echo x\nx"],
])(
  "%s shows what a block prints, and its last value",
  async ([language, needs, code, shown, effect], { skip }) => {
    skip(isMissing(...needs), `needs ${needs}`);
    const { html, warnings } = await render(shows(language, code) + shows(language, effect));
    expect([outputsOf(html), warnings]).toEqual([[shown, "x"], []]);
  },
);

test("what is shown is not counted as checked, and what is stated beside it is", async () => {
  const { html } = await render(shows("js", "1 + 1;") + shows("js", "2 + 2; // => 4"));
  expect(outputsOf(html)).toEqual(["2", "4"]);
  expect(html.match(/(?<=· )[\w ]+(?=<\/p>)/g)).toEqual(["ran without error", "1 result checked"]);
  expect((await testBlocks(shows("js", "2 + 2; // => 5"))).statuses).toBe("failed");
});

test("text stays text, as a terminal would leave it, and names nothing of the machine", async () => {
  const code = String.raw`console.log("<script>alert(1)</script> &amp; {{ x }} $& \0shown 0 \0");
console.log("\x1b[31mred\x1b[0m", "\n10%\r100%\x07");
console.log(process.cwd() + "/a.txt");
new Error("kept");`;
  const blog = await new Blog({ [POST]: shows("js", code) }).build();
  const shown =
    "<script>alert(1)</script> &amp; {{ x }} $& shown 0\nred\n100%\n~/a.txt\nError: kept";
  expect(outputsOf(blog.get(PAGE))).toEqual([shown]);
  expect(outputsOf(JSON.parse(blog.get("/feed.json")).items[0].content_html)).toEqual([shown]);
});

test("a long output folds, and loses no line", async () => {
  const { html } = await render(shows("js", "for (let n = 1; n <= 100; n++) console.log(n);"));
  const [figure] = figuresIn(html);
  expect(texts(figure, "summary")).toEqual(["80 more lines"]);
  expect(texts(figure, "pre").join("\n").split("\n")).toHaveLength(100);
});

test("an error that is the point is shown, and folded set-up still shows its output", async () => {
  const { html, content } = await render(
    shows("js throws:RangeError", 'console.log("a");\nthrow new RangeError("no");') +
      shows("js hidden:true", "6 * 7;"),
  );
  expect(outputsOf(html)).toEqual(["a|RangeError: no", "42"]);
  expect(html).toMatch(/<\/details>\s*<figure class="shown">/);
  expect(outputsOf(content.feedHtml)).toEqual(["a|RangeError: no", "42"]);
});

test("an object's own HTML and SVG lose every script, and a picture has its alt and title", async () => {
  const table = `<style>#c { background-color: #ff0; position: fixed }</style><table onclick="a()"><tr><th></th><td id="c"><a href="javascript:a()">&lt;b&gt;\0&#7;</a><img src=x onerror=a()><script>a()</script></td></tr></table>`;
  const svg = `<svg width="40" height="30" onload="a()"><script>a()</script><a href=" javascript:a()"><set attributeName="href" to="javascript:a()"/><text>1 &lt; 2</text></a></svg>`;
  const blog = await new Blog({
    [POST]:
      shows("js", `({ outerHTML: ${JSON.stringify(table)} })`) +
      shows('js alt:"A <box> & $&" title:"The <end>"', drawing(svg)),
  }).build();
  const [first, second] = figuresIn(blog.get(PAGE));
  expect(first).toContain(
    '<tr><td></td><td style="background-color:#ff0;color:black">&lt;b&gt;</td></tr>',
  );
  const [{ attribs }] = elements(second, "img");
  expect(attribs).toMatchObject({ alt: "A <box> & $&", width: "40", height: "30" });
  expect(texts(blog.get(PAGE), "figcaption")).toEqual(["The <end>"]);
  expect(blog.get(attribs.src)).toContain("<text>1 &lt; 2</text>");
  expect(blog.get(attribs.src)).not.toMatch(/script|onload|attributeName/);
  expect(blog.get("/atom.xml")).toContain(`https://example.com${attribs.src}`);
});

test.for([
  ["const a = 1;", "prints and draws nothing"],
  ["Math.random();", "What this block shows differs from run to run"],
  ['({ outerHTML: "<div></div><script>draw()</script>" })', "needs a script"],
  [drawing("<svg"), "is damaged"],
])("%s gets a warning", async ([code, message]) => {
  const { warnings } = await render(shows("js", code));
  expect(warnings.map((each) => each.message)).toEqual([expect.stringContaining(message)]);
});

test("a display past the limit is an error", async () => {
  const { report } = await testBlocks(shows("js", '({ outerHTML: "x".repeat(15e6) })'));
  expect(report).toContain("The block displayed more than 10 MB");
});

test("without a run the output is said to be missing, and an old one is never shown", async () => {
  const blog = await new Blog({ [POST]: shows("js", "6 * 7;") }).build();
  expect(outputsOf(blog.get(PAGE))).toEqual(["42"]);
  const isMissingThere = () =>
    [blog.get(PAGE), blog.get("/"), blog.get("/atom.xml")].map(
      (text) => text.includes(MISSING) && !text.includes("samp"),
    );
  await blog.build({ test: false });
  expect(isMissingThere()).toEqual([true, true, true]);
  for (const option of ["needs:no-such-program", "test:skip"]) {
    await blog.write({ [POST]: shows(`js ${option}`, "6 * 7;") }).build();
    expect([isMissingThere(), blog.warnings.length]).toEqual([[true, true, true], 1]);
  }
});

const PLOTS = [
  block(
    "python",
    'import matplotlib.pyplot as plt, pandas as pd\nframe = pd.read_csv(*__import__("glob").glob("*.csv"))',
  ),
  shows("python", "frame"),
  block("python", 'figure, axes = plt.subplots()\naxes.set_title("Sales")'),
  shows(
    "python",
    'axes.plot(frame["day"], frame["sold"])\nfigure.savefig("unlinked.png")\naxes.get_xlim()',
  ),
  shows(
    'python alt:"Two plots"',
    'print("a")\nframe.plot()\nplt.show()\nprint("b")\nplt.imshow([[0, 0], [0, 3]], cmap="Blues")\nplt.axis("off")',
  ),
  block("python", 'plt.title("Left over")'),
  shows("python", 'plt.plot([1])\nplt.ylabel("Fresh")\nframe["sold"].sum()'),
  block("python", 'plt.bar(["a"], [1])\nplt.savefig("bar.svg")\nplt.savefig("bar.pdf")'),
  "![Bars](bar.svg) [PDF](bar.pdf)",
].join("");
const FOLDER = "content/posts/2014-03-09-hello";
const plotting = (settings = "") =>
  new Blog(
    {
      [`${FOLDER}/index.md`]: post("title: A", PLOTS),
      [`${FOLDER}/sales.csv`]: "day,sold\n1,3\n2,5\n",
    },
    WITH_DATA + settings,
  );

testWith(DATA, SANDBOX)(
  "plots and tables appear, with the same bytes in a sandbox and from a freeze",
  async () => {
    const blog = await plotting().build();
    const [table, built, two, sum] = figuresIn(blog.get(PAGE));
    expect(blog.warnings).toEqual([]);
    expect([texts(table, "th"), texts(table, "td")]).toEqual([
      ["day", "sold", "0", "1"],
      ["", "1", "3", "2", "5"],
    ]);
    expect(table).not.toMatch(/<style|border=/);
    const [{ attribs: plot }] = elements(built, "img");
    expect([plot.alt, plot.class, texts(built, "pre")]).toEqual(["Sales", "plot drawing", []]);
    const { width } = await sharp(blog.path(`_site${plot.src}`)).metadata();
    expect(Math.round(width / 2)).toBe(Number(plot.width));
    // A heat map keeps its colours in the dark scheme.
    expect(two.match(/(?<=<samp>)[^<]*|(?<=class=")plot[^"]*/g)).toEqual([
      "a",
      "plot drawing",
      "b",
      "plot",
    ]);
    expect(texts(sum, "pre")).toEqual([expect.stringMatching(/^(np\.int64\()?8\)?$/)]);
    expect(elements(sum, "img").map(({ attribs }) => attribs.alt)).toEqual(["Fresh"]);
    expect(blog.get(`${PAGE}bar.pdf`)).toMatch(/^%PDF/);

    const confined = plotting("sandbox: true\n");
    expect((await confined.run(["freeze"])).stdout).toContain("content/results/; commit both");
    confined.write({
      "content/site.yml": blog.read("content/site.yml").replace(DATA[0], "no-python"),
    });
    await confined.build({ strict: true });
    const undated = (text) => text.replace(/ \S+ as of [\d-]+/g, "");
    for (const file of Object.keys(blog.output()).filter((each) => !each.startsWith(".")))
      expect(undated(confined.output()[file]), file).toBe(blog.output()[file]);
  },
);

test("a frozen result that is missing or damaged is an error, and other line endings are not", async () => {
  const blog = new Blog({ [POST]: shows("js", `console.log("a");\n${drawing(SQUARE)}`) });
  await blog.run(["freeze"]);
  const [listing, picture] = [".json", ".svg"].map(
    (ending) =>
      `content/results/${listFiles(blog.path("content/results")).find((file) => file.endsWith(ending))}`,
  );
  const whole = blog.read(listing);
  expect(JSON.parse(whole).version).toBe(1);
  await blog.write({ [listing]: whole.replaceAll("\n", "\r\n") }).build();
  expect(outputsOf(blog.get(PAGE))).toEqual(["a"]);
  expect(
    Object.keys(blog.output()).filter(
      (file) => file.includes("results/") && file.endsWith(".json"),
    ),
  ).toEqual([]);
  blog.write({ [listing]: whole.replace('"a"', '"b"') });
  expect(await blog.problems()).toMatch(/\.json:1.*It is damaged/);
  blog.write({ [listing]: whole }).remove(picture);
  expect(await blog.problems()).toMatch(/\.svg:1.*It is missing/);

  await blog.write({ [POST]: shows("js", "1;") }).run(["freeze"]);
  expect(fs.readdirSync(blog.path("content/results"))).toHaveLength(1);
});
