import fs from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { holdBrowser } from "../../src/snippets/runners/browser/chromium.ts";
import { Blog, elements, PAGE, POST, post, readTree } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { isMissing } from "../support/programs.ts";
import { fence, withPackages } from "../support/snippets.ts";

const FAR = "Words.\n\n".repeat(80);
const COUNTER = post(
  "browser: true",
  FAR +
    fence("html", '<h2>Steps</h2><div id="root"></div>') +
    fence("css", "button { width: 100px; }") +
    fence("tsx file:label.tsx", "export const Label = ({ n }: { n: number }) => <b>{n}</b>;") +
    fence(
      'jsx demo:true alt:"A <counter> at 0"',
      'import { useState } from "react";\nimport { createRoot } from "react-dom/client";\nimport { Label } from "./label";\nlocalStorage.n = 1; // => 1\nalert("</script>");\nfunction Counter() {\n  const [n, set] = useState(0);\n  return <><button onClick={() => set(n + 1)}><Label n={n} /></button>{n > 0 && <p style={{ height: 300 }}>More</p>}</>;\n}\ncreateRoot(root).render(<Counter />);',
    ) +
    fence("js", 'document.querySelector("button").click();'),
);

describe.skipIf(isMissing(CHROMIUM))("demos", () => {
  const blog = withPackages(new Blog({ [POST]: COUNTER }, "playground: true\n"));
  const world = {};
  const release = holdBrowser();
  beforeAll(async () => {
    await blog.build({ url: "https://example.com/notes" });
    Object.assign(world, {
      browser: await launchBrowser(),
      host: await hostFolder(blog.path("_site"), "/notes"),
    });
  });
  afterAll(async () => {
    world.host?.close();
    await Promise.all([world.browser?.close(), release()]);
  });

  async function visit(options = {}) {
    const page = await (await world.browser.newContext(options)).newPage();
    const fetched = [];
    page.on("request", (request) => fetched.push(request.url().replace(world.host.url, "")));
    page.on("dialog", (dialog) => fetched.push("a dialog") && dialog.dismiss());
    await page.goto(world.host.url + PAGE, { waitUntil: "networkidle" });
    const reveal = async () => {
      await page.locator(".demo").scrollIntoViewIfNeeded();
      await page.locator("iframe[data-ready]").waitFor();
    };
    return { page, fetched, reveal, frame: page.frameLocator("iframe") };
  }

  test("a demo loads when it comes into view, works, fits, and cannot reach the blog", async () => {
    const { page, fetched, reveal, frame } = await visit();
    const weight = fetched.reduce(
      (sum, path) => sum + gzipSync(blog.get(path.split("?")[0])).length,
      0,
    );
    expect(blog.warnings).toEqual([]);
    expect(fetched.filter((path) => /\.(json|png)$/.test(path))).toEqual([]);
    expect(weight).toBeLessThan(30_000);

    await reveal();
    const heightOf = async () => (await page.locator("iframe").boundingBox()).height;
    expect([await frame.locator("button").textContent(), await heightOf()]).toEqual([
      "0",
      expect.toSatisfy((height) => height < 120),
    ]);
    await frame.locator("button").click();
    await expect.poll(heightOf).toBeGreaterThan(380);
    const reach = () => [
      origin,
      ...[() => parent.document, () => document.cookie].map((look) => {
        try {
          return look();
        } catch ({ name }) {
          return name;
        }
      }),
    ];
    expect(await frame.locator("body").evaluate(reach)).toEqual([
      "null",
      "SecurityError",
      "SecurityError",
    ]);
    expect(fetched.filter((path) => !path.startsWith("/"))).toEqual([]);

    await page.evaluate(axe.source);
    expect(
      await page.evaluate(
        "axe.run({ iframes: false }).then(({ violations }) => violations.map(({ id }) => id))",
      ),
    ).toEqual([]);
  });

  test("editing the HTML, the CSS, a saved file or the JSX changes it, and a fault is said", async () => {
    const { page, frame } = await visit();
    const change = async (index, from, to) => {
      const figure = page.locator("figure.code").nth(index);
      await figure.getByRole("button", { name: "Edit" }).click();
      const editor = figure.locator("textarea");
      await editor.fill((await editor.inputValue()).replace(from, to));
    };
    await change(0, "Steps", "Strides");
    await change(1, "100px", "150px");
    await change(2, "{n}</b>", "{n}!</b>");
    await change(3, "useState(0)", "useState(7)");
    const state = () =>
      frame
        .locator("button")
        .evaluate((button) => [
          document.querySelector("h2").textContent,
          button.offsetWidth,
          button.textContent,
        ])
        .catch(String);
    await expect.poll(state, { timeout: 30_000 }).toEqual(["Strides", 150, "7!"]);

    const status = () => page.locator(".demo p").textContent();
    await change(3, "alert(", "while (true) void (");
    await expect.poll(status, { timeout: 30_000 }).toContain("A loop ran");
    await change(3, "while (true)", "while (");
    await expect.poll(status, { timeout: 30_000 }).toContain("SyntaxError");
    await page.locator("figure.code").nth(3).getByRole("button", { name: "Reset" }).click();
    await expect.poll(state, { timeout: 30_000 }).toEqual(["Strides", 150, "0!"]);
  });

  test("feeds, print and a page without JavaScript get a picture and its text", async () => {
    const feed = JSON.parse(blog.get("/feed.json")).items[0].content_html;
    const [{ attribs }] = elements(feed, "img");
    expect(attribs).toMatchObject({
      alt: "A <counter> at 0",
      src: expect.stringMatching(/^https:\/\/example.com\/notes\/assets\/demos\/\w+\.png$/),
    });
    expect(feed).not.toMatch(/iframe|<script|\0/);

    const { page: plain } = await visit({ javaScriptEnabled: false });
    expect(await plain.getByAltText("A <counter> at 0").isVisible()).toBe(true);
    const { page } = await visit();
    await page.emulateMedia({ media: "print" });
    expect(await page.locator(".demo img").isVisible()).toBe(true);
  });

  test("on a hidden block a demo is not folded away, and its own words describe it", async () => {
    const own = await new Blog({
      [POST]: post("browser: true", fence("html hidden:true demo:true", "<p>Hi &lt;you&gt;</p>")),
    }).build();
    expect(own.get(PAGE)).toMatch(
      /<\/details>\n<figure>.*<img [^>]*alt="The demo, which reads: Hi &lt;you&gt;"/,
    );
  });

  test("a frame makes room for a menu and for what is fixed, and is readable in the dark", async () => {
    const menu =
      "<style>:root { color-scheme: light dark } ul { display: none; position: absolute; height: 200px } nav:hover ul { display: block }</style><nav>Menu<ul></ul></nav>";
    const toast = '<p style="position: fixed; bottom: 0">Saved</p>';
    const own = new Blog({
      [POST]: post(
        "browser: true",
        fence("html demo:true", menu) + fence("html demo:true session:b", toast),
      ),
    });
    await own.build();
    const host = await hostFolder(own.path("_site"), "");
    const page = await (await world.browser.newContext({ colorScheme: "dark" })).newPage();
    await page.goto(host.url + PAGE);
    const frame = page.locator("iframe[data-ready]").first();
    await page.locator(".demo").first().scrollIntoViewIfNeeded();
    await frame.contentFrame().locator("nav").hover();
    await expect.poll(async () => (await frame.boundingBox()).height).toBeGreaterThan(200);
    const backdrop = await frame.evaluate((each) => getComputedStyle(each).backgroundColor);
    const pictureHeight = await page.locator(".demo img").last().getAttribute("height");
    host.close();
    expect([backdrop, pictureHeight]).toEqual(["rgb(18, 18, 18)", "480"]);
  });

  test("a cached, a fresh and a frozen build give the same demo, the last with no browser", async () => {
    const demosIn = (out) => readTree(blog.path(`${out}/assets/demos`));
    await blog.build({ cache: false }, "fresh");
    expect(demosIn("fresh")).toEqual(demosIn("_site"));
    expect((await blog.run(["freeze"])).stdout).toContain("content/results/");
    blog.remove(".cache");
    blog.remove("node_modules");
    fs.appendFileSync(
      blog.path("content/site.yml"),
      "runners: { chromium: { command: absent } }\n",
    );
    await blog.build({ strict: true }, "frozen");
    expect(demosIn("frozen")).toEqual(demosIn("_site"));

    const picture = fs
      .readdirSync(blog.path("content/results"))
      .find((name) => name.endsWith(".png"));
    blog.write({ [`content/results/${picture}`]: "" });
    expect(await blog.problems()).toContain(`content/results/${picture}:1: It is damaged`);
  });
});
