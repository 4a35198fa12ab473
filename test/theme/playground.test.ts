import fs from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { afterAll, beforeAll, expect } from "vitest";
import { packageFile } from "../../src/base/system/files.ts";
import { Blog, post } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { isMissing, testWith } from "../support/programs.ts";
import { block, fence } from "../support/snippets.ts";

const NEEDS = [CHROMIUM, "python3", "sqlite3"];
const test = testWith(...NEEDS);
const SAMPLE = [
  fence("js file:rates.mjs", "export const perMetre = 3;"),
  block("js hidden:true", 'import { perMetre } from "./rates.mjs";'),
  block(
    "js timeout:2s",
    "const metres = 800;\nconsole.log(metres, 'm');\nmetres * perMetre; // => 2400",
    "800 m",
  ),
  block("ts", "const twice: number = metres * 2; // => 1600"),
  block("python", "price = 3\nprice * 2  # => 6"),
  block("sql", "SELECT 1 + 1; -- => 2"),
].join("\n");

let blog: Blog;
let host: Awaited<ReturnType<typeof hostFolder>>;
let browser: Awaited<ReturnType<typeof launchBrowser>>;

beforeAll(async () => {
  if (isMissing(...NEEDS)) return;
  blog = new Blog({ "content/posts/2020-01-01-sample.md": post("title: Sample", SAMPLE) });
  for (const folder of ["content", "public"])
    fs.cpSync(packageFile(folder), blog.path(folder), { recursive: true });
  // Only the posts that have something for readers to run need their tests.
  for (const name of fs
    .readdirSync(blog.path("content/posts"))
    .filter((each) => each.endsWith(".md"))) {
    const text = blog.read(`content/posts/${name}`);
    if (
      !/^```(js|python|sql)/m.test(text) ||
      /^```(php|console)/m.test(text.replace("console needs:tsc", ""))
    )
      blog.write({ [`content/posts/${name}`]: text.replace("test: true\n", "") });
  }
  fs.symlinkSync(packageFile("node_modules"), blog.path("node_modules"));
  blog.write({
    "content/site.yml": `${blog.read("content/site.yml").replace("example.com", "example.com/notes")}permalink: /:title/\nsearch: false\n`,
  });
  await blog.build({ future: true });
  [host, browser] = await Promise.all([hostFolder(blog.path("_site"), "/notes"), launchBrowser()]);
});

afterAll(async () => {
  host?.close();
  await browser?.close();
});

async function visit(path, options = {}) {
  const context = await browser.newContext(options);
  const requests = [];
  await context.route(/^https?:/, (route) => {
    requests.push(route.request().url());
    return route.request().url().startsWith(`${host.url}/`) ? route.continue() : route.abort();
  });
  const page = await context.newPage();
  await page.goto(host.url + path);
  return { page, requests, figure: (position) => page.locator("figure:has(.play)").nth(position) };
}

const press = (figure, name) => figure.getByRole("button", { name, exact: true }).click();

/** What the block says once it has stopped. */
async function outcome(figure) {
  await figure
    .locator(".status p", { hasNotText: /^(Running|Loading)/ })
    .first()
    .waitFor({ timeout: 90_000 });
  return figure.locator(".status").textContent();
}

async function run(figure, code) {
  if (code !== undefined) {
    await press(figure, "Edit");
    await figure.getByRole("textbox").fill(code);
  }
  await press(figure, "Run");
  return outcome(figure);
}

test("our posts stay light, and every Run button gives the stated results", {
  timeout: 600_000,
}, async () => {
  let total = 0;
  for (const { path } of blog.site.posts.filter(({ content }) =>
    content.html.includes("data-run"),
  )) {
    const { page, requests } = await visit(path, { timezoneId: "America/Lima", locale: "fr-FR" });
    const sizes = requests
      .map((url) => url.slice(host.url.length))
      .filter((each) => /(\/|\.css|\.js)$/.test(each))
      .map((each) => gzipSync(blog.get(each)).length);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(30_000);
    for (const summary of await page.locator(".setup summary").all()) await summary.click();
    for (const figure of await page.locator("figure:has([data-run])").all()) {
      expect(await run(figure), `${path} ${await figure.locator("code").textContent()}`).toMatch(
        /As the post says|ran without error/,
      );
      total++;
    }
    expect(requests.filter((url) => !url.startsWith(`${host.url}/`))).toEqual([]);
    await page.context().close();
  }
  expect(total).toBeGreaterThan(65);
});

test("nothing loads before the first click, and there is no button without a script or on paper", async () => {
  const { page, requests, figure } = await visit("/sample/");
  await figure(2).getByRole("button", { name: "Run" }).waitFor();
  expect(requests.filter((url) => url.includes("playground"))).toEqual([]);
  await page.emulateMedia({ media: "print" });
  expect(await page.locator(".play button:visible").count()).toBe(0);
  const plain = await visit("/sample/", { javaScriptEnabled: false });
  expect(await plain.page.locator(".play:visible").count()).toBe(0);
  expect(blog.get("/atom.xml") + blog.get("/")).not.toContain('class="play"');
});

test("an edit changes its block and those after it, and Reset takes it back", async () => {
  const { page, figure } = await visit("/sample/");
  await press(figure(0), "Edit");
  await figure(0).getByRole("textbox").fill("export const perMetre = 5;");
  expect(await figure(0).locator(".keyword").first().textContent()).toBe("export");
  expect(await run(figure(2))).toContain("Line 3: 4000");
  expect(await figure(2).locator(".live").getAttribute("data-value")).toBe("→ 4000");
  expect(await figure(2).locator(".printed").textContent()).toBe("800 m\n");

  await press(figure(2), "Edit");
  await figure(2).getByRole("textbox").fill("const metres = 1;");
  expect(await figure(2).getByText("Tested with").isVisible()).toBe(false);
  await press(figure(3), "Edit");
  await page.keyboard.press("Control+Enter");
  expect(await outcome(figure(3))).toContain("Line 1: 2");
  await page.keyboard.press("Tab");
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Run");

  await press(figure(0), "Reset");
  await press(figure(2), "Reset");
  expect(await figure(3).locator(".status").textContent()).toBe("");
  expect(await run(figure(2))).toContain("As the post says");
});

test("an error points to its line, in whichever block it is, and output stays text", async () => {
  const { page, figure } = await visit("/sample/");
  const hostile = "<img src=x onerror=window.hacked=1>";
  expect(await run(figure(2), `console.log("${hostile}");\nmissing();`)).toContain(
    "Line 2: ReferenceError: missing is not defined",
  );
  expect(await figure(2).locator(".line.failed").textContent()).toContain("missing");
  expect(await figure(2).locator(".printed").textContent()).toBe(`${hostile}\n`);
  expect(await page.locator(".played img").count()).toBe(0);
  expect(await run(figure(3))).toContain("An earlier block failed: ReferenceError");
  expect(await run(figure(2), "name;")).toContain("name is not defined");
  expect(await run(figure(2), "1;\nconst = 2;")).toContain("Line 2: SyntaxError");
});

test("an endless loop is stopped by the button, the clock or its output, and the next run works", async () => {
  const { figure } = await visit("/sample/");
  expect(await run(figure(2), "for (;;);")).toBe("Stopped after 2 s.");
  expect(await run(figure(2), "for (;;) console.log('x'.repeat(999));")).toContain(
    "printed too much",
  );
  await figure(2).getByRole("textbox").fill("const metres = 800;");
  await press(figure(3), "Edit");
  await figure(3).getByRole("textbox").fill("console.log('in'); for (;;);");
  await press(figure(3), "Run");
  await figure(3).locator(".printed", { hasText: "in" }).waitFor();
  await press(figure(3), "Stop");
  expect(await outcome(figure(3))).toBe("Stopped.");
  await press(figure(3), "Reset");
  expect(await run(figure(3))).toContain("As the post says");
});

test("Python shows its size as it loads, and each run starts afresh; SQL runs too", async () => {
  const { figure } = await visit("/sample/");
  await press(figure(4), "Run");
  await figure(4)
    .getByRole("progressbar", { name: /Loading 1\d\.\d MB/ })
    .waitFor();
  expect(await outcome(figure(4))).toContain("As the post says");
  expect(await run(figure(4), "1\nprice")).toContain("Line 2: NameError");
  expect(await run(figure(5), "SELECT 1 + 2; -- => 2")).toContain("Line 1: 3");
});

test.for(["light", "dark"])(
  "on a phone, axe passes while editing in the %s scheme",
  async (colorScheme) => {
    const phone = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true };
    const { page, figure } = await visit("/sample/", { ...phone, colorScheme });
    await run(figure(2), "console.log(1);\n1 + 1; // => 3\nmissing();");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  },
);

test("a reader's run draws a block's picture again, in the place of the published one", async () => {
  const { page } = await visit("/shuffle-after-the-fetch/");
  const figure = page.locator("figure.code:has(+ .shown)");
  const published = page.locator(".shown img");
  expect(await published.isVisible()).toBe(true);
  await run(figure, "barChart({ Mine: { A: 2500 } });");
  const drawn = await figure.locator(".pictures img").getAttribute("src");
  expect([decodeURIComponent(drawn), await published.isVisible()]).toEqual([
    expect.stringMatching(/>Mine<.*>25%</),
    false,
  ]);
  await press(figure, "Reset");
  expect([await figure.locator("img").count(), await published.isVisible()]).toEqual([0, true]);
  await page.context().close();
});
