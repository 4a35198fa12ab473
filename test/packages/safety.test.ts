import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { Blog, emptyFolder, post, readTree, writeFiles } from "../support/blog.ts";
import { testWith } from "../support/programs.ts";
import {
  ECOSYSTEMS,
  listing,
  startRegistry,
  TOKEN,
  testIn,
  widgetPost,
} from "../support/registries.ts";
import { block, fence, passed, testFile } from "../support/snippets.ts";

const registry = await startRegistry();
afterAll(() => registry.close());
registry.stock("npm");

const at = (name) => `content/posts/2026-01-01-${name}.md`;
const install = (blog, env = {}) => blog.run(["install"], { ...registry.env, ...env });
const leftovers = (blog) =>
  ["content/locks", ".cache/packages"].flatMap((folder) =>
    fs.existsSync(blog.path(folder)) ? fs.readdirSync(blog.path(folder)) : [],
  );

for (const ecosystem of ["npm", "pip", "composer", "gem"]) {
  testIn(ecosystem)(
    `${ecosystem}: a package's install script runs only if the settings allow that package's`,
    async () => {
      const marks = emptyFolder();
      registry.publish(ecosystem, { name: "eager", version: "1.0.0", script: `${marks}/eager` });
      const { name, code } = ECOSYSTEMS[ecosystem];
      const eager = name.replace("widget", "eager");
      const files = { [at("a")]: listing(ecosystem, [eager], block(code("")[0], "1;")) };
      const { stderr } = await install(
        new Blog(files, `install_scripts: { ${ecosystem}: [other] }\n`),
      );
      expect(fs.readdirSync(marks)).toEqual([]);
      expect(stderr).toContain(`install_scripts: { ${ecosystem}: [`);
      expect(
        await install(new Blog(files, `install_scripts: { ${ecosystem}: [${eager}] }\n`)),
      ).toMatchObject({ status: 0 });
      expect(fs.readdirSync(marks)).toEqual(["eager"]);
    },
  );
}

test("an alias does not get the leave of the name that it takes, and a post's own scripts never run", async () => {
  const marks = emptyFolder();
  registry.publish("npm", { name: "sly", version: "1.0.0", script: `${marks}/sly` });
  const manifest = {
    dependencies: { trusted: "npm:sly@1" },
    scripts: { preinstall: `touch ${marks}/own` },
  };
  const text =
    fence("json file:package.json", JSON.stringify(manifest)) + block("js", 'require("trusted");');
  const blog = new Blog({ [at("a")]: text }, "install_scripts: { npm: [trusted] }\n");
  expect([(await install(blog)).status, fs.readdirSync(marks)]).toEqual([0, []]);
});

test.each([
  ["npm", "--registry=http://127.0.0.1:1", "cannot be a package"],
  ["pip", "six\n--index-url http://127.0.0.1:1", "cannot be a package"],
  ["gem", 'a", "1"; system("true"); gem "b', "cannot be a package"],
  ["cargo", "a --git x", "cannot be a package"],
  ["pip", "<2", "Put quotes around"],
  ["go", "all", "cannot be a package"],
  ["npm", "../mine", "A lock holds only packages"],
  ["npm", `a@https://me:${TOKEN}@example.com/a.tgz`, "holds a password"],
])("%s: %j is refused at its line", async (ecosystem, spec, message) => {
  const blog = new Blog({ [at("a")]: listing(ecosystem, [spec], block("js", "1;")) });
  const { status, stderr } = await install(blog);
  expect([status, stderr, leftovers(blog)]).toEqual([
    1,
    expect.stringMatching(`^${at("a")}:3: [^]*${message}`),
    [],
  ]);
  expect(stderr).not.toContain(TOKEN);
});

test("under the sandbox, a post cannot lead a tool to a file or to code", async () => {
  const own = writeFiles(emptyFolder(), { "package.json": '{ "name": "a", "version": "1.0.0" }' });
  const saving = (ecosystem, text) =>
    fence(`text file:${ECOSYSTEMS[ecosystem].manifest("")[0]}`, text) +
    block(...ECOSYSTEMS[ecosystem].code(""));
  const texts = [
    listing("npm", [`widget@file:${own}`], block("js", "1;")),
    listing("npm", ["widget@a.tgz"], block("js", "1;")),
    listing("pip", [`widget @ file://${own}`], block("js", "1;")),
    listing("pip", [own], block("js", "1;")),
    saving("npm", `{ "dependencies": { "widget": "1" }, "overrides": { "gear": "${own}" } }`),
    saving("cargo", `[dependencies]\nwidget = { path = "${own}" }`),
    saving("cargo", `[dependencies]\nwidget = "1"\n[patch.crates-io]\ngear = { path = "${own}" }`),
    saving(
      "composer",
      `{ "require": { "acme/widget": "*" }, "repositories": [{ "type": "path", "url": "${own}" }] }`,
    ),
    saving("gem", `gem "widget"\nFile.write("${own}/ran", "")`),
    saving("gem", `gem "widget", "#{File.write('${own}/ran', '')}"`),
    saving("gem", `gem "widget", path: "${own}"`),
  ];
  const blog = new Blog(
    Object.fromEntries(texts.map((text, index) => [at(index), text])),
    "sandbox: true\n",
  );
  const { status, stderr } = await install(blog);
  expect(stderr.match(/\.md:\d+: (warning: )?With "sandbox: true"/g)).toHaveLength(texts.length);
  expect([status, fs.readdirSync(own), leftovers(blog)]).toEqual([1, ["package.json"], []]);
});

test("under the sandbox, neither can a lock that was edited", async () => {
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") }, "sandbox: true\n");
  await install(blog);
  const file = "content/locks/posts/2026-01-01-a/npm/package-lock.json";
  const lock = JSON.parse(blog.read(file));
  lock.packages["node_modules/gear"].resolved = `file:${emptyFolder()}/a.tgz`;
  expect((await install(blog.write({ [file]: JSON.stringify(lock) }))).stderr).toContain(
    "this part of its lock could lead elsewhere",
  );
});

testIn("cargo", "bwrap")("under the sandbox, a crate's build script is confined", async () => {
  const marks = emptyFolder();
  registry.publish("cargo", { name: "eager", version: "1.0.0", script: `${marks}/eager` });
  const blog = new Blog(
    { [at("a")]: listing("cargo", ["eager"], block("rust", 'eager::version(); // => "1.0.0"')) },
    "sandbox: true\n",
  );
  await install(blog);
  expect([await testFile(blog, { file: at("a") }), fs.readdirSync(marks)]).toEqual([passed(), []]);
});

for (const settings of ["", "sandbox: true\n"])
  testWith("bwrap")(
    `an environment is read-only, and has none of the blog's settings for the tool ${settings}`,
    async () => {
      const write = (name) =>
        block(
          "js throws:EROFS",
          `require("fs").writeFileSync(require.resolve("widget").replace("index.js", "${name}"), "");`,
        );
      const blog = new Blog(
        { [at("a")]: listing("npm", ["widget@1.0.0"], write("index.js"), write("new.js")) },
        settings,
      );
      // Only the blog's own .npmrc has the token.
      const { npm_config_userconfig: theirs } = registry.env;
      blog.write({
        ".npmrc": fs.readFileSync(theirs, "utf8").replace(/^cache=.*/m, `cache=${emptyFolder()}`),
      });
      expect(await install(blog, { npm_config_userconfig: `${emptyFolder()}/none` })).toMatchObject(
        { status: 0 },
      );
      expect(await testFile(blog, { file: at("a") })).toEqual(passed(2));
      expect(JSON.stringify(readTree(blog.path(".cache/packages")))).not.toContain(TOKEN);
    },
  );

test("a missing tool and a registry that does not answer are clear errors, and leave nothing", async () => {
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") });
  const bare = emptyFolder();
  fs.symlinkSync(process.execPath, path.join(bare, "node"));
  expect(await install(blog, { PATH: bare })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.md:2: Its npm packages need npm, which is not installed"),
  });
  const gone = await startRegistry();
  gone.close();
  expect(await install(blog, gone.env)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/ECONNREFUSED.*can reach its registry/s),
  });
  expect(leftovers(blog)).toEqual([]);
});

testWith("ps")("a kill ends the tool too, and leaves nothing", async () => {
  const stalled = await startRegistry();
  stalled.isStalled = true;
  const blog = new Blog({ [at("a")]: widgetPost("npm", "1.0.0") });
  const { child, done } = blog.start(["install"], stalled.env);
  await expect.poll(() => stalled.requests, { timeout: 60_000 }).not.toEqual([]);
  const tools = execFileSync("ps", ["-o", "pid=", "--ppid", String(child.pid)], {
    encoding: "utf8",
  })
    .trim()
    .split(/\s+/);
  child.kill("SIGKILL");
  await done;
  const isAlive = (pid) =>
    /^\d+ \(.*\) [^Z]/.test(
      fs.existsSync(`/proc/${pid}`) ? fs.readFileSync(`/proc/${pid}/stat`, "utf8") : "",
    );
  await expect
    .poll(() => [...tools.filter(isAlive), ...leftovers(blog)], { timeout: 60_000 })
    .toEqual([]);
  stalled.close();
});

test("a draft that cannot be installed holds up no other post", async () => {
  const blog = new Blog({
    [at("a")]: widgetPost("npm", "1.0.0"),
    "content/drafts/b.md": post("packages: { npm: [wigdet] }", block("js", "1;")),
  });
  expect(await install(blog)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("b.md:2: warning: npm could not"),
  });
});

test("under the sandbox a link is not followed, and no lock is ever written through one", async () => {
  const own = writeFiles(emptyFolder(), { secret: "hidden-words\n" });
  const blog = new Blog(
    {
      "content/posts/2026-01-01-a/index.md": block("python", "1"),
      [at("b")]: widgetPost("npm", "1.0.0"),
    },
    "sandbox: true\n",
  );
  fs.symlinkSync(`${own}/secret`, blog.path("content/posts/2026-01-01-a/requirements.txt"));
  fs.mkdirSync(blog.path("content/locks/posts/2026-01-01-b/npm"), { recursive: true });
  fs.symlinkSync(
    `${own}/secret`,
    blog.path("content/locks/posts/2026-01-01-b/npm/package-lock.json"),
  );
  const { stderr } = await install(blog);
  expect(stderr).toMatch(
    /^(?!.*hidden-words).*a manifest cannot be a link.*package-lock.json is a link/s,
  );
  expect(readTree(own)).toEqual({ secret: "hidden-words\n" });
});

testIn("composer")(
  "under the sandbox, a lock cannot have Composer make a program of another file",
  async () => {
    registry.stock("composer");
    const blog = new Blog({ [at("a")]: widgetPost("composer", "1.0.0") }, "sandbox: true\n");
    await install(blog);
    const file = "content/locks/posts/2026-01-01-a/composer/composer.lock";
    const lock = JSON.parse(blog.read(file));
    lock.packages[0].bin = ["../../../../../../content/site.yml"];
    expect((await install(blog.write({ [file]: JSON.stringify(lock) }))).stderr).toContain(
      "could lead elsewhere",
    );
  },
);
