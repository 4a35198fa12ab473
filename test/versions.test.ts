// What a new user gets today. These ask the registry, and no lock file of ours holds them back.
import fs from "node:fs";
import semver from "semver";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { listFiles, packageFile } from "../src/base/system/files.ts";
import { ADVISED } from "../src/base/system/peers.ts";
import { Blog, emptyFolder, start } from "./support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "./support/browser.ts";
import { pack, succeed } from "./support/package.ts";
import { current, testWith } from "./support/programs.ts";
import { block, fence } from "./support/snippets.ts";

const manifest = JSON.parse(fs.readFileSync(packageFile("package.json"), "utf8"));
const peers = Object.entries(manifest.peerDependencies);
const npmInstall = (folder, ...words) => succeed(folder, "npm", "install", "--no-audit", ...words);

test.each(peers)("the range of %s has an upper bound, and holds what we advise", (name, range) => {
  expect(semver.satisfies("9999.0.0", range)).toBe(false);
  expect(semver.subset(ADVISED[name], range) || semver.satisfies(ADVISED[name], range)).toBe(true);
});

/** Left to itself, npm prefers the version that is tagged "latest", or that suits this Node. */
async function newest([name, range]) {
  const versions = JSON.parse(
    await succeed(emptyFolder(), "npm", "view", name, "versions", "--json"),
  );
  return `${name}@${semver.maxSatisfying(versions, range)}`;
}

/** One of our posts imports these. */
const REACT = ["react", "react-dom", "@types/react", "@types/react-dom"];
const DIAGRAMS = [
  "flowchart LR\n A[Draft] -->|Drawn| B{Tested}",
  "sequenceDiagram\n Author->>Blog: Drawn",
  "classDiagram\n Post <|-- Drawn",
  "stateDiagram-v2\n [*] --> Drawn",
  "erDiagram\n POST ||--o{ Drawn : has",
  'pie\n "Drawn": 3\n "Other": 1',
  "gantt\n dateFormat YYYY-MM-DD\n Drawn: 2024-01-01, 3d",
  "mindmap\n root\n  Drawn",
];
const SAMPLE = [
  ...DIAGRAMS.map((code) => fence("mermaid", code)),
  block("ts", "const two: number = 2; // => 2"),
  block("ts throws:TS2322", 'const three: number = "3";'),
].join("\n");

testWith(current("sqlite3"), "python3", CHROMIUM)(
  "our blog builds and works in a browser with the newest version that each range allows",
  async () => {
    const blog = Blog.at(emptyFolder());
    for (const name of ["content", "public", "eleventy.config.ts"])
      fs.cpSync(packageFile(name), blog.path(name), { recursive: true });
    // A post in another language meets no package of ours that could be newer.
    for (const file of listFiles(blog.path("content/posts")).map((name) => `content/posts/${name}`))
      if (file.endsWith(".md") && !/^```([jt]s|python|sql)/m.test(blog.read(file)))
        blog.write({ [file]: blog.read(file).replace("test: true\n", "") });
    blog.write({
      "package.json": '{ "type": "module" }',
      "content/pages/sample.md": SAMPLE,
      "content/site.yml": `${blog.read("content/site.yml")}runners: { sql: { command: ${current("sqlite3")} } }\n`,
    });
    await npmInstall(blog.root, await pack(), ...REACT, ...(await Promise.all(peers.map(newest))));
    const octoproof = (...words) =>
      start(blog.path("node_modules/.bin/octoproof"), words, { cwd: blog.root }).done;
    const strict = process.env.REQUIRE_ALL_PROGRAMS ? ["--strict"] : [];
    const built = await octoproof("build", "--future", ...strict);
    expect(built.status, built.output).toBe(0);
    expect(built.output).not.toContain("not been tried");

    const [host, browser] = await Promise.all([hostFolder(blog.path("_site")), launchBrowser()]);
    try {
      const page = await browser.newPage();
      const missed = [];
      page.on("response", (reply) => reply.status() >= 400 && missed.push(reply.url()));
      page.on(
        "request",
        (ask) => /^http(?!:\/\/127\.0\.0\.1)/.test(ask.url()) && missed.push(ask.url()),
      );
      await page.goto(`${host.url}/sample/`);
      const drawn = page.locator(".diagram > .light svg", { hasText: "Drawn" });
      await expect.poll(() => drawn.count(), { timeout: 60_000 }).toBe(DIAGRAMS.length);
      // The theme's rules for its own classes must not reach the diagrams.
      const sizes = await drawn
        .locator("text")
        .evaluateAll((all) =>
          all.map((text) => Number.parseFloat(getComputedStyle(text).fontSize)),
        );
      expect(Math.max(...sizes)).toBeLessThan(26);
      expect(await page.innerText("main")).toContain("types checked");

      for (const slug of [
        "value-objects-in-python",
        "value-objects-in-postgresql",
        "renumber-rows-in-one-statement",
      ]) {
        const file = listFiles(blog.path("_site")).find((each) =>
          each.endsWith(`${slug}/index.html`),
        );
        await page.goto(`${host.url}/${file}`);
        const source = listFiles(blog.path("content/posts")).find((each) => each.includes(slug));
        // It says why, if there is no button.
        if ((await page.locator("[data-run]").count()) === 0)
          expect.fail((await octoproof("playground", `content/posts/${source}`)).output);
        // Its run includes all the blocks before it.
        const last = page.locator("figure:has([data-run]):visible").last();
        await last.getByRole("button", { name: "Run", exact: true }).click();
        await expect
          .poll(() => last.locator(".status").textContent(), { timeout: 90_000 })
          .toContain("As the post says");
      }
      expect(missed).toEqual([]);
    } finally {
      host.close();
      await browser.close();
    }
    const buttons = await octoproof(
      "playground",
      "content/posts/2026-06-08-renumber-rows-in-one-statement.md",
    );
    // The last two are for MySQL.
    expect(buttons.stdout).toMatch(/^(\S+ runs\n)+(\S+ no button.*\n){2}$/);
    blog.write({ "content/pages/sample.md": fence("mermaid", "graph TD\n A --> B\n B --> -->") });
    expect((await octoproof("build")).stderr).toContain("sample.md:4: This diagram cannot be read");
  },
  900_000,
);

testWith("git", ["git", "-C", packageFile("."), "rev-parse", "HEAD"])(
  "pnpm installs as the README says, and every range suits the oldest Node of each line",
  async () => {
    const tools = Blog.at(emptyFolder()).write({ "package.json": "{}" });
    await npmInstall(tools.root, "pnpm@12");
    const pnpm = (folder, ...words) =>
      succeed(folder, tools.path("node_modules/.bin/pnpm"), ...words);

    const tarball = await pack();
    for (const line of manifest.engines.node.split("||")) {
      const { root } = Blog.at(emptyFolder()).write({
        "package.json": "{}",
        "pnpm-workspace.yaml": `engineStrict: true\nnodeVersion: ${semver.minVersion(line)}\n`,
      });
      await pnpm(root, "add", "--allow-build=esbuild", tarball);
    }

    const blog = Blog.at(emptyFolder()).write({ "package.json": "{}" });
    const [, command] = /^pnpm (add .*)/m.exec(fs.readFileSync(packageFile("README.md"), "utf8"));
    const address = `file://${fs.realpathSync(packageFile("."))}`;
    await pnpm(
      blog.root,
      ...command.replaceAll("https://HOST/PATH/octoproof.git", address).split(" "),
    );
    expect(await pnpm(blog.root, "exec", "octoproof", "init", "second")).toContain("pnpm install");

    // A new blog installs, and passes the steps of its own workflow.
    await pnpm(blog.path("second"), "install");
    const { jobs } = parse(blog.read("second/.github/workflows/blog.yml"));
    const steps = jobs.build.steps.filter(({ run }) => run?.startsWith("pnpm "));
    for (const { run } of steps) await pnpm(blog.path("second"), ...run.split(" ").slice(1));
    expect(blog.read("second/_site/index.html")).toContain("Hello");
  },
  900_000,
);
