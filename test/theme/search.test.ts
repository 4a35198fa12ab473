// A large blog's index is in parts. Its results are held to those of one index of the same posts.
import * as pagefind from "pagefind";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Blog, emptyFolder, post, writeFiles } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { testWith } from "../support/programs.ts";

const COMMON = "table window server index record reader format address".split(" ");
const RARE = {
  3: "zebra",
  40: "zebras zebra",
  77: "geohash",
  120: "geo",
  121: "geo",
  200: "okapi",
  ...{ 30: "WebAssembly", 31: "WebAssembly", 32: "WebAssembly" },
  ...{ 10: "invisible", 11: "in", 12: "in", 13: "in", 14: "in" },
  ...{ 20: "notifications", 21: "notify", 22: "notify", 23: "notify", 24: "not", 25: "not" },
};
const QUERIES = [
  ...["table", "zebra", "zebra table", "zebra okapi", "geohash", "geoh", "geo", "geohashes table"],
  ...[
    '"table window"',
    "okapis",
    "okapix",
    "quaggalike",
    "invisibl",
    "webassem",
    "invisibl table",
    "notifications",
    "reader's format,",
  ],
];

const fileOf = (number) => `content/posts/2020-01-01-p${number}.md`;
const textOf = (number) =>
  `${COMMON.filter((_, bit) => (number >> bit) % 2).join(" ")} ${RARE[number] ?? (number % 9 ? "" : "web")} ${"filler ".repeat(number % 30)}`;
const NUMBERS = [...Array(300).keys()];

let blog: Blog;
const stops = [];

beforeAll(async () => {
  const posts = NUMBERS.map((number) => [fileOf(number), post("title: Note", textOf(number))]);
  blog = await new Blog({
    ...Object.fromEntries(posts),
    "content/site.yml": "title: A\nurl: https://example.com/notes\npermalink: /:title/\n",
  }).build();
});

afterAll(() => Promise.all(stops.map((stop) => stop())));

async function oneIndex() {
  const folder = writeFiles(emptyFolder(), { "search/index.html": '<html lang="en">' });
  const { index } = await pagefind.createIndex();
  for (const number of NUMBERS)
    await index.addCustomRecord({
      url: `/p${number}/`,
      content: `Note. ${textOf(number)}`,
      language: "en",
      meta: { title: "Note", path: `/p${number}/` },
    });
  await index.writeFiles({ outputPath: `${folder}/pagefind` });
  await pagefind.close();
  return folder;
}

testWith(CHROMIUM)(
  "the parts find what one index finds, and the search page shows it",
  async () => {
    const browser = await launchBrowser();
    stops.push(() => browser.close());
    const page = await browser.newPage();
    const found = [];
    for (const folder of [await oneIndex(), blog.path("_site")]) {
      const host = await hostFolder(folder, "/notes");
      stops.push(host.close);
      await page.goto(`${host.url}/search/?q=zebra+table`);
      const pathsFor = (query) =>
        page.evaluate(`import("/notes/pagefind/pagefind.js")
        .then((engine) => engine.search(${JSON.stringify(query)}))
        .then(({ results }) => Promise.all(results.map(async ({ data }) => (await data()).meta.path)))`);
      const byQuery = {};
      for (const query of QUERIES) byQuery[query] = (await pathsFor(query)).sort();
      found.push({ ...byQuery, ranked: await pathsFor("zebra") });
    }
    expect(found[1]).toEqual(found[0]);
    expect(found[1].ranked).toEqual(["/p40/", "/p3/"]);
    await page.waitForSelector(".results mark");
    expect(await page.locator(".results a").getAttribute("href")).toBe("/notes/p3/");
  },
);

test("an edit changes one part, and gives the bytes of a fresh build", async () => {
  const before = blog.output();
  const after = (await blog.write({ [fileOf(5)]: post("title: Note", "quagga") }).build()).output();
  const changed = Object.keys(after).filter(
    (file) => /entry\.json$/.test(file) && after[file] !== before[file],
  );
  expect([blog.has("/pagefind/1/pagefind-entry.json"), changed.length]).toEqual([true, 1]);
  expect((await blog.build({ cache: false }, "fresh")).output("fresh")).toEqual(after);
});

test("a file of the blog's own at an address of the index is an error", async () => {
  const own = new Blog({ [fileOf(1)]: "A", "public/pagefind/pagefind.js": "1" }, "");
  own.write({ "content/site.yml": "title: A\nurl: https://example.com\n" });
  expect(await own.problems()).toContain("public/pagefind/pagefind.js:1: Its address");
});
