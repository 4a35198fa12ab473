import fs from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { afterAll, beforeAll, expect } from "vitest";
import { packageFile } from "../../src/base/system/files.ts";
import { Blog, post } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { eventually } from "../support/preview.ts";
import { isMissing, testWith } from "../support/programs.ts";
import { block, fence } from "../support/snippets.ts";

const test = testWith(CHROMIUM);
const HOSTILE = `<script>window.hacked=1</script><img src=x onerror="window.hacked=1"> 'q' & zebra`;
const CODE = "/* A comment */ class Point extends Base { x = f('text', 1); } // => 2";
const SAMPLER = [
  `## Code\n\n${fence(`js title:${JSON.stringify(HOSTILE)} mark:1`, `${CODE}\n${CODE}`)}`,
  fence("console mark:1-2", "$ echo 'one' \\\n> two # A comment\none two"),
  fence("diff", "@@ -1 +1 @@\n-old\n+new"),
  block("js hidden:true", "const a = 1;") + block("js", "console.log(a);", "1"),
  `## Prose\n\n${"averylongword".repeat(9)} \`${"code".repeat(30)}\`[^1]\n\n|${" Heading |".repeat(12)}\n|${"-|".repeat(12)}\n|${" a |".repeat(12)}\n`,
  '{% blockquote Name https://a.example Title %}Quoted{% endblockquote %}\n\n{% pullquote %}Some {" pulled "} words.{% endpullquote %}\n\n[^1]: A note',
].join("\n");
const PAGES = [
  "/",
  "/sampler/",
  "/value-objects-in-java/",
  "/blog/archives/",
  "/blog/categories/php/",
  "/search/?q=frozen",
  "/subscribe/",
  "/about/",
  "/404.html",
];

let blog: Blog;
let host: Awaited<ReturnType<typeof hostFolder>>;
let browser: Awaited<ReturnType<typeof launchBrowser>>;

beforeAll(async () => {
  if (isMissing(CHROMIUM)) return;
  const matter = `title: ${JSON.stringify(HOSTILE)}\ncategories: [${JSON.stringify(HOSTILE)}]\nseries: ${JSON.stringify(HOSTILE)}\ntoc: true\nupdated: 2026-11-02`;
  blog = new Blog({ "content/posts/2026-11-01-sampler.md": post(matter, SAMPLER) });
  for (const folder of ["content", "public"])
    fs.cpSync(packageFile(folder), blog.path(folder), { recursive: true });
  // The posts' own snippets are tested elsewhere in this suite.
  for (const file of fs
    .readdirSync(blog.path("content/posts"), { recursive: true })
    .filter((name) => /(?<!sampler)\.md$/.test(name))) {
    blog.write({
      [`content/posts/${file}`]: blog
        .read(`content/posts/${file}`)
        .replace(/^(test|browser): true\n| test:types| show:output/gm, ""),
    });
  }
  blog.write({
    "content/site.yml": `${blog.read("content/site.yml").replace("example.com", "example.com/notes")}permalink: /:title/\n`,
  });
  await blog.build({ future: true });
  [host, browser] = await Promise.all([hostFolder(blog.path("_site"), "/notes"), launchBrowser()]);
});

afterAll(async () => {
  host?.close();
  await browser?.close();
});

async function visit(path, options = {}) {
  const page = await browser.newPage(options);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(host.url + path);
  if (path.includes("?q=") && options.javaScriptEnabled !== false)
    await page.waitForSelector(".results li");
  return Object.assign(page, { requested: requests });
}

test.each(["light", "dark"])("axe finds no violation in the %s scheme", async (colorScheme) => {
  for (const path of PAGES) {
    const page = await visit(path, { colorScheme });
    await page.evaluate(
      `${axe.source};document.querySelectorAll("details").forEach((each) => { each.open = true; })`,
    );
    const { violations } = await page.evaluate("axe.run()");
    expect(
      violations.map(
        ({ id, nodes }) => `${path} ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`,
      ),
    ).toEqual([]);
    await page.close();
  }
});

test("nothing overflows at 320 px", async () => {
  for (const path of new Set([...PAGES, ...blog.site.posts.map((each) => each.path)])) {
    const page = await visit(path, { viewport: { width: 320, height: 640 } });
    expect(await page.evaluate("document.documentElement.scrollWidth"), path).toBe(320);
    await page.close();
  }
});

test("every post is at most 30 KB gzipped with its styles and scripts, and asks nothing of others", async () => {
  for (const { path } of blog.site.posts) {
    const page = await visit(path);
    expect(
      page.requested.filter((url) => !url.startsWith(host.url) || url.includes("pagefind")),
    ).toEqual([]);
    const texts = page.requested
      .map((url) => new URL(url).pathname.slice("/notes".length))
      .filter((each) => !each.endsWith(".svg"))
      .filter((each) => !(blog.get(path).includes("<math") && /math.*\.(css|woff2)$/.test(each)));
    expect(texts).toHaveLength(3);
    expect(
      texts.reduce((sum, each) => sum + gzipSync(blog.get(each)).length, 0),
      path,
    ).toBeLessThanOrEqual(30_000);
    await page.close();
  }
});

test("without JavaScript, set-up, series and contents open, and no dead control shows", async () => {
  const page = await visit("/entities-in-javascript/", {
    javaScriptEnabled: false,
    viewport: { width: 600, height: 800 },
  });
  await page.getByText("Set-up").click();
  expect(await page.locator(".setup pre").isVisible()).toBe(true);
  await page.getByText("On this page").click();
  await page.locator(".contents a").first().click();
  expect(page.url()).toContain("#one-thing-fixed");
  await page.getByText(/^Part 4 of \d+/).click();
  await page.locator(".series").getByRole("link", { name: "Equality and aliasing" }).click();
  expect([await page.innerText("h1"), await page.locator("button:visible").count()]).toEqual([
    "Equality and aliasing",
    0,
  ]);
});

test("copying leaves out line numbers, prompts and what a command printed", async () => {
  const page = await visit("/sampler/", { permissions: ["clipboard-read", "clipboard-write"] });
  const copy = async (position) => {
    await page.locator(".copy").nth(position).click();
    await eventually(async () =>
      expect(await page.locator(".copy").nth(position).innerText()).toBe("Copied"),
    );
    return page.evaluate("navigator.clipboard.readText()");
  };
  expect(await copy(0)).toBe(`${CODE}\n${CODE}`);
  expect(await copy(1)).toBe("echo 'one' \\\ntwo # A comment");
  const selected = await page.evaluate(
    'getSelection().selectAllChildren(document.querySelector("pre")), String(getSelection())',
  );
  expect(selected.trimEnd()).toBe(`${CODE}\n${CODE}`);
});

test("the scheme follows the system, and the switch overrides it from page to page", async () => {
  const page = await visit("/", { colorScheme: "dark" });
  const paper = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const dark = await paper();
  await page.getByRole("button", { name: "Dark mode", pressed: true }).click();
  await page.goto(`${host.url}/about/`);
  expect(await paper()).not.toBe(dark);
  await page.getByRole("button", { name: "Dark mode", pressed: false }).click();
  expect(await paper()).toBe(dark);
  await page.emulateMedia({ media: "print" });
  expect([await paper(), await page.locator(".menu").isVisible()]).toEqual([
    "rgb(255, 255, 255)",
    false,
  ]);
});

test("search loads when it is used, and works by keyboard under a sub-path", async () => {
  const page = await visit("/search/");
  expect(page.requested.join()).not.toContain("pagefind");
  await page.keyboard.type("geohash");
  await page.waitForSelector(".results mark");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${host.url}/value-objects-in-java/`);
  await page.goto(`${host.url}/search/?q=the`);
  await page.getByRole("button", { name: "More results" }).click();
  await eventually(async () => expect(await page.locator(".results li").count()).toBe(20));
});

test("markup in a title, category or caption stays text everywhere", async () => {
  const category = blog.site.categories.find(({ name }) => name === HOSTILE).path;
  for (const path of [
    "/",
    "/sampler/",
    category,
    "/blog/archives/",
    "/subscribe/",
    "/moving-from-wordpress-or-octopress/",
    "/search/?q=zebra",
  ]) {
    const page = await visit(path);
    expect(
      [await page.evaluate("window.hacked"), await page.locator("[onerror]").count()],
      path,
    ).toEqual([undefined, 0]);
    expect(await page.innerText("main"), path).toContain(HOSTILE);
    await page.close();
  }
  const page = await visit("/sampler/");
  expect([
    await page.innerText("figcaption span"),
    await page.getAttribute('[property="og:title"]', "content"),
    JSON.parse(await page.textContent('[type="application/ld+json"]')).headline,
  ]).toEqual([HOSTILE, HOSTILE, HOSTILE]);
});
