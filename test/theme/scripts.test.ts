import axe from "axe-core";
import { expect } from "vitest";
import { Blog, post, SETTINGS } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { testWith } from "../support/programs.ts";

const CALLOUTS = ["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"];
const body = (text) =>
  [
    `${text} \`a.b()\` "${text.slice(0, 4)}" ==${text.slice(0, 4)}==`,
    `- [x] ${text}\n- [ ] ${text}`,
    ...CALLOUTS.map((kind) => `> [!${kind}]\n> ${text}`),
    "```js app.js del:1 ins:2\nlet metres = 700;\nlet metres = 800;\n```",
  ].join("\n\n");
const ARABIC = "مشينا على طول النهر حتى وصلنا إلى الجسر القديم.";
const JAPANESE = "川沿いを歩いて、\n古い橋に着きました。";

async function visiting(language, files, visit) {
  const settings = `${SETTINGS.replace("search: false", `language: ${language}`)}permalink: /:title/\n`;
  const blog = await new Blog({ "content/site.yml": settings, ...files }).build();
  const [host, browser] = await Promise.all([hostFolder(blog.path("_site")), launchBrowser()]);
  try {
    await visit(await browser.newPage(), host.url);
  } finally {
    host.close();
    await browser.close();
  }
}

testWith(CHROMIUM)(
  "Arabic and Japanese posts pass axe, fit a phone and keep code left to right",
  async () => {
    const files = {
      "content/posts/2014-01-01-ar.md": post("title: نزهة", body(ARABIC)),
      "content/posts/2014-01-02-ja.md": post("title: 散歩\nlang: ja", body(JAPANESE)),
    };
    await visiting("ar", files, async (page, url) => {
      const direction = (selector) =>
        page.$eval(selector, (element) => getComputedStyle(element).direction);
      for (const [name, colorScheme, width] of [
        ["ar", "light", 320],
        ["ar", "dark", 1300],
        ["ja", "dark", 320],
        ["ja", "light", 1300],
      ]) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 800 });
        await page.goto(`${url}/${name}/`);
        await page.evaluate(axe.source);
        expect((await page.evaluate("axe.run()")).violations.map(({ id }) => id)).toEqual([]);
        expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(
          width,
        );
        expect(
          await Promise.all([".menu", ".prose", ".prose p code", "pre"].map(direction)),
        ).toEqual(["rtl", name === "ar" ? "rtl" : "ltr", "ltr", "ltr"]);
      }
    });
  },
);

testWith(CHROMIUM)("Chinese and Thai posts are found on an English blog", async () => {
  const files = {
    "content/posts/2014-01-01-zh.md": post("title: Backups", "升级之前请先备份数据库里的文件。"),
    "content/posts/2014-01-02-th.md": post("title: Rivers", "เราเดินไปตามแม่น้ำจนถึงสะพานเก่า"),
  };
  await visiting("en", files, async (page, url) => {
    for (const [query, shown] of [
      ["数据库", "请先备份数据库里的文件"],
      ["สะพาน", "จนถึงสะพานเก่า"],
    ]) {
      await page.goto(`${url}/search/?q=${query}`);
      expect(await page.innerText(".results li")).toContain(shown);
    }
  });
});
