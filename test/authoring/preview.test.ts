import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import { afterEach, expect, test } from "vitest";
import { listFiles } from "../../src/base/system/files.ts";
import { Blog, PAGE, POST } from "../support/blog.ts";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { addressOf, eventually } from "../support/preview.ts";
import { testWith } from "../support/programs.ts";
import { block, fence } from "../support/snippets.ts";

const [OTHER, OTHER_PAGE] = ["content/posts/2015-01-01-other.md", "/blog/2015/01/01/other/"];
const OVERLAY = "#octoproof-problems";

let running: ReturnType<Blog["start"]>;

afterEach(async () => {
  running.child.kill("SIGINT");
  expect((await running.done).status).toBe(0);
});

async function serve(blog) {
  running = blog.start(["serve", "--port", "0"]);
  const address = await addressOf(running);
  const get = async (path) => (await fetch(new URL(path, address))).text();
  const shows = (path, text) => eventually(async () => expect(await get(path)).toContain(text));
  const times = (text) => (running.said.stdout + running.said.stderr).split(text).length - 1;
  return { address, get, shows, times };
}

/** Code that runs until the test makes that file. */
function until(file) {
  return `while (!require("fs").existsSync(${JSON.stringify(file)})) await new Promise((go) => setTimeout(go, 50));`;
}

testWith(CHROMIUM, "python3")("each block shows its state, and each failure its line", async () => {
  const blog = new Blog({ [OTHER]: fence("js", "1;") });
  const markup = "<img src=x onerror=document.title=1>";
  const body = (stated) =>
    [
      block("js timeout:5m", `${until(blog.path(".gate"))}\n[3, 1].sort(); // smallest first`),
      block(
        "ts session:t",
        "type N = number;\n\nfunction used(): N { return 1; }\nfunction idle() {}",
      ),
      block("ts session:t", "used(); // => 1"),
      block("python", "def spare():\n    return 1"),
      block("js", `const long = "${"x".repeat(200)}";\n"${markup}"; // => "${stated}"\nlong;`),
      block("js", "2;"),
      block("js session:b", 'console.log("a\\none");', stated === markup ? "a\none" : "a\ntwo"),
      fence("js run", "3;"),
    ].join("\n");
  blog.write({ [POST]: body("plain") });
  const { address, get } = await serve(blog);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 320, height: 640 } });
    const showsStates = (states) =>
      eventually(async () =>
        expect((await page.locator(".octoproof-state b").allInnerTexts()).join(", ")).toBe(states),
      );
    await page.goto(new URL(PAGE, address).href);
    await showsStates(`${"Running, ".repeat(8)}Unchecked`);
    blog.write({ ".gate": "" });
    await showsStates(
      "Proven, Proven, Proven, Unchecked, Failed, Not run, Failed, Failed, Unchecked",
    );

    const notes = () =>
      page.$$eval(".octoproof-note", (all) =>
        all.map((note) => [note.previousElementSibling.textContent.trim(), note.textContent]),
      );
    await eventually(async () =>
      expect(await notes()).toEqual([
        ["[3, 1].sort(); // smallest first", "Unconfirmed The statement gave: [ 1, 3 ] "],
        ["function idle() {}", expect.stringContaining("Never called")],
        ["def spare():", expect.stringContaining("Never called")],
        [
          `"${markup}"; // => "plain"`,
          expect.stringMatching(`expected: "plain"\nactual: +'${markup}'`),
        ],
        ["two", expect.stringContaining("- two\n+ one")],
        ["3;", expect.stringContaining("Did you mean test:run?")],
      ]),
    );
    expect(await page.locator("img[onerror]").count()).toBe(0);
    expect(await page.locator(`${OVERLAY} a`).allInnerTexts()).toEqual([
      `${POST}:24: The result is not as stated`,
      `${POST}:36: The output is not as stated`,
    ]);
    await page.locator(`${OVERLAY} a`).first().click();
    const note = await page.locator(":target").boundingBox();
    expect(note.x + note.width).toBeLessThanOrEqual(320);
    expect(note.y + note.height).toBeLessThan((await page.locator(OVERLAY).boundingBox()).y);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);

    await page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core") });
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(() => axe.run("[class*=octoproof]"));
      expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
    }

    const isOpen = () => page.locator(OVERLAY).isVisible();
    await page.keyboard.press("Escape");
    expect(await isOpen()).toBe(false);
    await page.reload();
    expect(await isOpen()).toBe(false);
    await page.getByRole("button", { name: "2 errors" }).click();
    expect(await isOpen()).toBe(true);
    await page.getByRole("button", { name: "Close" }).click();
    expect(await isOpen()).toBe(false);
  } finally {
    await browser.close();
  }
  for (const path of ["/", OTHER_PAGE])
    expect(await get(path)).not.toMatch(/octoproof-problems|not as stated/);
  expect(await get(OTHER_PAGE)).toContain("<b>Unchecked</b>");

  // The build shares the preview's cache.
  blog.write({ [POST]: body(markup) });
  await blog.build();
  const texts = listFiles(blog.path("_site")).map((file) => blog.read(`_site/${file}`));
  expect(texts.join()).toContain("Tested with");
  expect(
    texts.filter((text) => /octoproof-(state|note|panel|preview)|Unconfirmed/.test(text)),
  ).toEqual([]);
});

test("a broken post keeps its page, and holds up no other", async () => {
  const fresh = "content/posts/2016-01-01-fresh.md";
  const blog = new Blog({ [POST]: "First", [OTHER]: "One" });
  const { get, shows } = await serve(blog);
  blog.write({ [POST]: `Second\n\n${fence("js test:<b>", "1;")}` });
  await shows(PAGE, `${POST}:3: &quot;test:&lt;b&gt;&quot; is not valid`);
  expect(await get(PAGE)).toMatch(/Second.*<b>Not run<\/b> since the post has an error/s);

  blog.write({ [POST]: `${">".repeat(500)} Third`, [OTHER]: "Two", [fresh]: ">".repeat(500) });
  await shows(OTHER_PAGE, "Two");
  await shows(PAGE, "The page shows an earlier save");
  await shows("/", `${fresh}:`);
  expect(await get(PAGE)).toContain("Second");
  expect(await get(OTHER_PAGE)).not.toContain("octoproof-problems");
  expect(await get("/")).not.toContain(`${POST}:`);
});

test("a saved post waits for no other, and the terminal says what is true, once", async () => {
  const blog = new Blog({ [POST]: "Nothing yet" });
  // The first takes turns for ports, as the saved post does.
  const slow = Array.from({ length: os.availableParallelism() + 2 }, (_, at) => {
    const file = `content/posts/2013-01-01-slow-${at}.md`;
    blog.write({
      [file]: block("js timeout:5m", `"${at || "port"}";\n${until(blog.path(".gate"))}`),
    });
    fs.utimesSync(blog.path(file), 1000 - at, 1000 - at);
    return file;
  });
  const { get, shows, times } = await serve(blog);
  await eventually(() => expect(times(`Waiting for the tests of ${slow[0]}`)).toBe(1));

  const save = async (value, tally, count) => {
    blog.write({
      [POST]: fence("js foo=1", "") + block("js", `const port = ${value};\nport; // => 1`),
    });
    await eventually(() => expect(times(`${POST}: ${tally} blocks proven.`)).toBe(count));
  };
  await save(2, "0 of 2", 1);
  await save(3, "0 of 2", 2);
  await shows(PAGE, "actual:   3");
  expect(times("The errors are gone.")).toBe(0);
  await save(1, "1 of 2", 1);
  await eventually(() => expect(times("The errors are gone.")).toBe(1));
  expect([`Waiting for the tests of ${POST}`, "foo=1 means", "not as stated"].map(times)).toEqual([
    3, 1, 2,
  ]);
  expect(times(slow.at(-1))).toBe(0);

  // An open page is not reloaded for the verdicts of other posts.
  await get(PAGE);
  const version = await get("/.octoproof/version");
  blog.write({ ".gate": "" });
  await eventually(() => expect(times(`${slow[0]}: 1 of 1 block proven.`)).toBe(1));
  expect(await get("/.octoproof/version")).toBe(version);
});
