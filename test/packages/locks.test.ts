import fs from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { ECOSYSTEMS as MANAGERS } from "../../src/snippets/packages/ecosystems.ts";
import { Blog, post, readTree, texts } from "../support/blog.ts";
import { ECOSYSTEMS, listing, startRegistry, testIn, widgetPost } from "../support/registries.ts";
import { block, fence, passed, testFile } from "../support/snippets.ts";

const registry = await startRegistry();
afterAll(() => registry.close());
registry.stock("npm");

const at = (name) => `content/posts/2026-01-01-${name}.md`;
const locksOf = (blog, name = "") =>
  readTree(blog.path(`content/locks/${name && `posts/2026-01-01-${name}`}`));
const install = (blog, ...words) => blog.run(["install", ...words], registry.env);

describe.each(Object.keys(ECOSYSTEMS))("%s", (ecosystem) => {
  const { name, code } = ECOSYSTEMS[ecosystem];

  testIn(ecosystem)(
    "a longer list keeps the locked versions, and --upgrade keeps only what passes",
    async () => {
      const own = await startRegistry();
      own.publish(
        ecosystem,
        { name: "gear", version: "1.0.0" },
        { name: "extra", version: "1.0.0" },
        "1.0.0",
      );
      const [language, stating] = code("1.0.0");
      const loose = block(language, stating.replace(/ (\/\/|#) =>.*/, ""));
      const blog = new Blog({
        [at("exact")]: listing(ecosystem, [name], block(language, stating)),
        [at("loose")]: listing(ecosystem, [name], loose),
      });
      expect((await blog.run(["install"], own.env)).status).toBe(0);
      const before = locksOf(blog, "exact");

      own.publish(ecosystem, "1.1.0");
      blog.write({
        [at("loose")]: listing(ecosystem, [name, name.replace("widget", "extra")], loose),
      });
      expect((await blog.run(["install"], own.env)).stdout).toContain("Changed 1 lock");
      expect(JSON.stringify(locksOf(blog, "loose"))).toMatch(/^(?!.*1\.1\.0).*extra/);

      const { status, stdout, stderr } = await blog.run(["install", "--upgrade"], own.env);
      own.close();
      expect([status, stdout]).toEqual([
        0,
        expect.stringMatching(
          /exact\.md breaks with the new versions, and keeps its old lock \(\S+ v?1\.0\.0 → v?1\.1\.0\)/,
        ),
      ]);
      expect(stdout).toContain(`Upgraded ${at("loose")}`);
      expect(stderr).toMatch(/exact\.md:\d+: warning: The result is not as stated/);
      expect(locksOf(blog, "exact")).toEqual(before);
      expect(JSON.stringify(locksOf(blog, "loose"))).toContain("1.1.0");
      expect(await testFile(blog, { file: at("exact"), strict: true })).toEqual(passed());
    },
  );
});

test("what is installed needs no registry, and a lock outlasts prose, line ends and a new name", async () => {
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") });
  await install(blog);
  const lock = locksOf(blog, "a");
  const folder = "content/locks/posts/2026-01-01-a";
  for (const [file, text] of Object.entries(lock))
    blog.write({ [`${folder}/${file}`]: text.replaceAll("\n", "\r\n") });
  blog.remove(at("a"));
  blog.write({ [at("b")]: `${widgetPost("npm", "1.0.0")}More words.\n` });
  registry.requests.length = 0;
  expect(await testFile(blog, { file: at("b") })).toEqual(passed());
  expect((await install(blog)).stdout).toContain("were already installed");
  expect([locksOf(blog, "b"), fs.existsSync(blog.path(folder)), registry.requests]).toEqual([
    lock,
    false,
    [],
  ]);

  // An environment that has lost a file is made again, and one that no post has is removed.
  const [old] = fs.readdirSync(blog.path(".cache/packages"));
  blog.remove(`.cache/packages/${old}/node_modules/gear/index.js`);
  await install(blog);
  expect(await testFile(blog, { file: at("b") })).toEqual(passed());
  blog.write({ [at("b")]: widgetPost("npm", "1.1.0") });
  expect((await testFile(blog, { file: at("b") })).statuses).toBe("skipped");
  expect(await install(blog, "--locked")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("b.md:2: Its npm packages have changed since they were locked"),
  });
  await install(blog);
  expect(fs.readdirSync(blog.path(".cache/packages"))).toEqual([expect.not.stringContaining(old)]);

  blog.write({ [at("b")]: block("js", "1;") });
  await install(blog);
  expect(locksOf(blog)).toEqual({});
});

test("a frozen post needs nothing installed, until its lock or its list changes", async () => {
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") });
  await install(blog);
  expect((await blog.run(["freeze"])).status).toBe(0);
  blog.remove(".cache");
  fs.renameSync(blog.path(at("a")), blog.path(at("b")));
  expect((await install(blog)).stdout).toContain("No post needs packages");
  await blog.build({ strict: true });
  expect(texts(blog.get("/blog/2026/01/01/b/"), "p")).toContainEqual(
    expect.stringMatching(/and widget 1\.0 · 1 result checked · as of/),
  );

  blog.write({ [at("b")]: widgetPost("npm", "1.1.0", "1.0.0") });
  expect((await testFile(blog, { file: at("b") })).statuses).toBe("skipped");
  blog.write({ [at("b")]: widgetPost("npm", "1.0.0") });
  expect(await testFile(blog, { file: at("b") })).toEqual(passed());
  const lock = "content/locks/posts/2026-01-01-b/npm/package-lock.json";
  blog.write({ [lock]: blog.read(lock).replace("sha512-", "sha512-x") });
  expect((await testFile(blog, { file: at("b") })).statuses).toBe("skipped");
});

test("a saved pin that the blog's version does not meet is not passed on the blog's", async () => {
  const saving = (range, code) =>
    fence(
      "json file:package.json",
      `{ "type": "module", "dependencies": { "widget": "${range}" } }`,
    ) + code;
  const stating = block(...ECOSYSTEMS.npm.code("1.1.0"));
  const blog = new Blog({
    "node_modules/widget/package.json": '{ "name": "widget", "version": "1.1.0" }',
    "node_modules/widget/index.js": 'exports.version = () => "1.1.0";',
    [at("pinned")]: saving("1.0.0", stating),
    // Released blogs have these, and they need no install.
    [at("met")]: saving("^1", stating),
    [at("shown")]: saving("9", block("js", "1; // => 1")),
    [at("sketch")]:
      fence("json file:package.json", '{ "dependencies": { ... } }') + block("sh", "true"),
    [at("theirs")]: post("packages: [widget]", stating),
  });
  expect((await testFile(blog, { file: at("pinned") })).statuses).toBe("skipped");
  for (const name of ["met", "shown", "sketch", "theirs"])
    expect(await testFile(blog, { file: at(name), strict: true })).toEqual(passed());
  blog.remove(at("met"));
  const { status, stderr } = await install(blog);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/shown\.md:2: warning: npm could not/),
  ]);
  expect((await testFile(blog, { file: at("pinned") })).report).toContain("actual:   '1.0.0'");
});

test("a post has only its own packages, with their programs and their types", async () => {
  const blog = new Blog({
    "node_modules/other/index.js": "",
    [at("a")]: listing(
      "npm",
      ["widget@1.0.0"],
      block("console needs:widget", "$ widget\n1.0.0"),
      block(
        "ts throws:TS2322",
        'import { version } from "widget";\nconst count: number = version();',
      ),
      block('js throws:"Cannot find"', 'require("other");'),
    ),
    [at("b")]: post("packages: { npm: widget }", block(...ECOSYSTEMS.npm.code("1.0.0"))),
  });
  await install(blog);
  expect(await testFile(blog, { file: at("a") })).toEqual(passed(3));
  expect((await testFile(blog, { file: at("b") })).report).toContain(
    'Its "packages" is only passed to layouts',
  );
});

testIn("cargo")(
  "a crate has the features that the list names, and is compiled once, by the first test",
  async () => {
    const count = `${registry.folder}/compiled`;
    registry.publish("cargo", { name: "tool", version: "1.0.0", script: count });
    const text = post(
      "test: true\npackages: { cargo: [tool@1/loud] }",
      fence("rust", "tool::shout(); // => 11"),
    );
    const blog = new Blog({
      [at("a")]: text,
      [at("b")]: text,
      [at("c")]: text.replace("/loud", ""),
    });
    await install(blog);
    expect(fs.existsSync(count)).toBe(false);
    const tested = await Promise.all(["a", "b"].map((name) => testFile(blog, { file: at(name) })));
    expect([tested, fs.readFileSync(count, "utf8")]).toEqual([[passed(), passed()], "x"]);
    expect((await testFile(blog, { file: at("c") })).statuses).toBe("failed");
  },
);

testIn("pip")(
  "an index that lacks what only Windows needs still gives a lock, and says so",
  async () => {
    registry.publish("pip", {
      name: "tool",
      version: "1.0.0",
      needs: 'absent; sys_platform == "win32"',
    });
    const blog = new Blog({ [at("a")]: listing("pip", ["tool"], block("python", "import tool")) });
    expect(await install(blog)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("only for this system"),
    });
    expect(await testFile(blog, { file: at("a") })).toEqual(passed());
  },
);

testIn("composer")(
  "a post's classes load as its composer.json says, and a package's with no require",
  async () => {
    registry.stock("composer");
    const manifest =
      '{ "require": { "acme/widget": "1.0.0" }, "autoload": { "psr-4": { "App\\\\": "src/" } } }';
    const blog = new Blog({
      [at("a")]:
        fence("json file:composer.json", manifest) +
        fence("php file:src/Shop.php", "<?php namespace App; class Shop { const OPEN = 9; }") +
        block("php", "App\\Shop::OPEN; // => 9\nclass A {}") +
        block("php", "class A {}\nAcme\\Widget\\About::version(); // => '1.0.0'"),
    });
    await install(blog);
    expect(await testFile(blog, { file: at("a") })).toEqual(passed(2));
  },
);

test("a renamed post never gets another's lock, and a published draft takes its own along", async () => {
  const text = (stated) => listing("npm", ["widget@1"], block(...ECOSYSTEMS.npm.code(stated)));
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") });
  await install(blog);
  for (const [file, lock] of Object.entries(locksOf(blog, "a")))
    blog.write({
      [`content/locks/posts/2026-01-01-a/${file}`]: lock.replace(
        '"widget": "1.0.0"',
        '"widget": "1"',
      ),
    });
  blog.write({
    [at("a")]: text("1.0.0"),
    [at("b")]: text("1.1.0"),
    "content/drafts/d.md": text("1.1.0"),
  });
  await install(blog);
  const { stdout: published } = await blog.run(["publish", "d"]);
  expect(
    fs.existsSync(
      blog.path(published.trim().replace("content/", "content/locks/").replace(".md", "/npm")),
    ),
  ).toBe(true);

  for (const name of ["a", "b"]) fs.renameSync(blog.path(at(name)), blog.path(at(`${name}2`)));
  expect(await install(blog)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("may have been renamed from any of these"),
  });
  fs.renameSync(blog.path(at("a2")), blog.path("content/posts/2025-05-05-a.md"));
  expect((await install(blog, "--locked")).stderr).toMatch(
    /^(?!.*No post has).*b2\.md:1: warning: Its lock is still in content\/locks\/posts\/2026-01-01-b\/npm/s,
  );
  for (const file of ["content/posts/2025-05-05-a.md", at("b2")])
    expect(await testFile(blog, { file })).toEqual(passed());
});

test("a manifest that is saved in a folder counts too", async () => {
  const [name, manifest] = ECOSYSTEMS.npm.manifest("1.0.0");
  const blog = new Blog({
    [at("a")]: fence(`json file:app/${name}`, manifest) + block(...ECOSYSTEMS.npm.code("1.0.0")),
  });
  await install(blog);
  expect(await testFile(blog, { file: at("a") })).toEqual(passed());
});

test("each tool's manifest is the same for the same list, since that is how a lock is known to fit", async () => {
  const manifests = {};
  for (const { name, load } of MANAGERS)
    manifests[name] = (await load()).manager.order([ECOSYSTEMS[name].spec("1.0.0")]).manifest;
  expect(manifests).toMatchInlineSnapshot(`
    {
      "cargo": "[package]
    name = "octoproof-post"
    version = "0.0.0"
    edition = "2021"
    build = false

    [lib]
    path = "lib.rs"

    [workspace]
    [dependencies.widget]
    version = "=1.0.0"
    ",
      "composer": "{
      "require": {
        "acme/widget": "1.0.0"
      }
    }
    ",
      "gem": "source "https://rubygems.org"
    gem "widget", "1.0.0"
    ",
      "go": "example.com/widget@v1.0.0
    ",
      "npm": "{
      "name": "post",
      "private": true,
      "dependencies": {
        "widget": "1.0.0"
      }
    }
    ",
      "pip": "widget==1.0.0
    ",
    }
  `);
});
