import fs from "node:fs";
import { afterAll, describe, expect } from "vitest";
import { Blog, emptyFolder, post, readTree, texts } from "../support/blog.ts";
import { isMissing } from "../support/programs.ts";
import {
  ECOSYSTEMS,
  listing,
  startRegistry,
  TOKEN,
  testIn,
  widgetPost,
} from "../support/registries.ts";
import { block, fence } from "../support/snippets.ts";

const registry = await startRegistry();
afterAll(() => registry.close());

const at = (name) => `content/posts/2026-01-01-${name}.md`;
const environments = (blog) =>
  fs.readdirSync(blog.path(".cache/packages")).filter((name) => !name.endsWith(".compiled"));

describe.each(Object.keys(ECOSYSTEMS))("%s", (ecosystem) => {
  const { name, manifest, code } = ECOSYSTEMS[ecosystem];
  const marksOn = (blog, slug) =>
    texts(blog.get(`/blog/2026/01/01/${slug}/`), "p").filter((text) => text.startsWith("Tested"));

  testIn(ecosystem)(
    "posts pass on two versions of one package, also from a fresh clone and in the sandbox",
    async () => {
      registry.stock(ecosystem);
      const [file, text] = manifest("1.0.0");
      const blog = new Blog({
        [at("old")]: widgetPost(ecosystem, "1.0.0"),
        [at("new")]: widgetPost(ecosystem, "1.1.0"),
        [at("saved")]: post(
          "title: Saved",
          fence(`text file:${file}`, text) + block(...code("1.0.0")),
        ),
        "content/posts/2026-01-01-beside/index.md": post("title: Beside", block(...code("1.0.0"))),
        [`content/posts/2026-01-01-beside/${file}`]: `\uFEFF${text.replaceAll("\n", "\r\n")}`,
      });
      expect(await blog.run(["install"], registry.env)).toMatchObject({
        status: 0,
        output: expect.stringContaining("Changed 4 locks"),
      });
      expect(environments(blog)).toHaveLength(2);
      expect(await blog.run(["build", "--strict"])).toMatchObject({ status: 0, stderr: "" });
      for (const [slug, version] of Object.entries({
        old: "1.0",
        new: "1.1",
        saved: "1.0",
        beside: "1.0",
      }))
        expect(marksOn(blog, slug)).toEqual([
          expect.stringContaining(` and ${name} ${version} · 1 result checked`),
        ]);

      const locks = readTree(blog.path("content/locks"));
      for (const secret of [TOKEN, "127.0.0.1", blog.root])
        expect(JSON.stringify(locks)).not.toContain(secret);
      expect(Object.keys(blog.output()).filter((each) => /lock|\.sum$/.test(each))).toEqual([]);

      // A newer version of what it rests on must not get in.
      registry.publish(ecosystem, { name: "gear", version: "1.5.0" });
      const clone = Blog.at(emptyFolder());
      fs.cpSync(blog.path("content"), clone.path("content"), { recursive: true });
      if (!isMissing("bwrap")) fs.appendFileSync(clone.path("content/site.yml"), "sandbox: true\n");
      const early = await clone.run(["build", "--strict"]);
      expect([early.status, early.stderr]).toEqual([
        1,
        expect.stringContaining(`Run "octoproof install ${at("old")}".`),
      ]);
      expect(await clone.run(["install", "--locked"], registry.env)).toMatchObject({ status: 0 });
      expect(readTree(clone.path("content/locks"))).toEqual(locks);
      expect(await clone.run(["build", "--strict"])).toMatchObject({ status: 0, stderr: "" });
      expect(clone.output()).toEqual(blog.output());
    },
  );

  testIn(ecosystem)("a misspelt package is an error at its line, and leaves nothing", async () => {
    registry.publish(ecosystem, { name: "other", version: "1.0.0" });
    const blog = new Blog({
      [at("slip")]: listing(ecosystem, [name.replace("widget", "wigdet")], block(...code("1.0.0"))),
    });
    const { status, stderr } = await blog.run(["install"], registry.env);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(
        /slip\.md:3: \w+ could not install its packages\n.*wigdet.*Check their names/s,
      ),
    ]);
    expect(stderr).not.toContain(TOKEN);
    expect([fs.existsSync(blog.path("content/locks")), environments(blog)]).toEqual([false, []]);
  });
});
