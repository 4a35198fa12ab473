import axe from "axe-core";
import { expect } from "vitest";
import { Blog, PAGE, POST, SETTINGS } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { photo } from "../support/pictures.ts";
import { testWith } from "../support/programs.ts";

const SUM = [..."abcdefghijklmnopqrstuvwxyz"].join("+");
const SOURCE = String.raw`A root $\sqrt{${SUM}}$ and a sum $${SUM}$.

\begin{align} x &= ${SUM} \label{a} \\ y &= \left(\frac{1}{2}\right) \end{align}

$$${SUM}$$

See \eqref{a}.

~~~dot
digraph { rankdir=LR; a -> b -> c -> d -> e -> f -> g; b [style=filled, fillcolor=yellow] }
~~~

~~~mermaid alt:"A leads to B"
graph LR
 A -->|go| B
~~~

![](/a.jpg)
`;

testWith(CHROMIUM)("figures fit a phone and paper, pass axe and follow the scheme", async () => {
  const blog = await new Blog({
    "content/site.yml": `${SETTINGS.replace(".com", ".com/notes")}math: true\ndiagrams: true\n`,
    [POST]: SOURCE,
    "content/pages/about.md": "Plain.",
    "public/a.jpg": await photo().jpeg({ quality: 95 }).toBuffer(),
  }).build();
  const [host, browser] = await Promise.all([
    hostFolder(blog.path("_site"), "/notes"),
    launchBrowser(),
  ]);
  try {
    for (const [colorScheme, media, width, address, ink] of [
      ["light", "screen", 1100, PAGE, "rgb(36, 34, 31)"],
      ["dark", "screen", 320, PAGE, "rgb(227, 224, 217)"],
      ["dark", "screen", 320, "/", "rgb(227, 224, 217)"],
      ["dark", "print", 700, PAGE, "rgb(36, 34, 31)"],
    ]) {
      const page = await browser.newPage({ viewport: { width, height: 3000 } });
      await page.emulateMedia({ colorScheme, media });
      await page.goto(host.url + address, { waitUntil: "networkidle" });
      const drawn = page.getByRole("img", { name: "A leads to B" });
      const shown = await drawn.evaluate(({ parentElement }) => parentElement.className);
      expect(shown).toBe(media === "print" ? "light" : colorScheme);
      const facts = await page.evaluate(() => ({
        width: document.documentElement.scrollWidth,
        ink: getComputedStyle(document.querySelector(".diagram text")).fill,
        fonts: [...document.fonts].map(({ status }) => status),
        photo: document.querySelector("img").currentSrc.replace(/.*-/, ""),
      }));
      expect(facts).toEqual({
        width,
        ink,
        fonts: ["loaded"],
        photo: width === 320 ? "400.webp" : "800.webp",
      });
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate("axe.run()");
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    }

    const page = await browser.newPage();
    const loaded = [];
    page.on("request", (request) => loaded.push(request.url()));
    await page.goto(`${host.url}/about/`, { waitUntil: "networkidle" });
    expect(loaded.filter((url) => /generated|mermaid/.test(url))).toEqual([]);
    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(host.url + PAGE);
    expect(await plain.innerText(".diagram pre")).toContain("A -->|go| B");
  } finally {
    host.close();
    await browser.close();
  }
});
