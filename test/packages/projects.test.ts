// The packages of the blog, and of the project around a README.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { Blog, emptyFolder, POST, readTree, start, texts, writeFiles } from "../support/blog.ts";
import { isMissing, testWith } from "../support/programs.ts";
import { ECOSYSTEMS, startRegistry, testIn } from "../support/registries.ts";
import { block, fence, passed, testFile } from "../support/snippets.ts";

const registry = await startRegistry();
afterAll(() => registry.close());

/** Each library's `answer` is 42, in the file that comes first. */
const LIBRARIES = {
  npm: [
    {
      "src/index.js": "export const answer = () => 42;",
      "src/old.cjs": 'module.exports = require("./index.js");',
      "src/typed.ts": 'export { answer } from "./index.js";',
      "cli.js":
        '#!/usr/bin/env node\nimport { answer } from "./src/index.js";\nconsole.log(answer());',
      "package.json":
        '{ "name": "@acme/deep", "version": "2.1.0", "type": "module", "exports": "./src/index.js", "bin": "cli.js" }',
    },
    block("js", 'import { answer } from "@acme/deep";\nanswer(); // => 42'),
    block("js", 'import * as own from "./src/index.js";\nown.answer(); // => 42'),
    block("cjs", 'require("./src/old.cjs").answer(); // => 42'),
    block("ts", 'import * as typed from "./src/typed.ts";\ntyped.answer(); // => 42'),
    block("js", 'require("fs").readdirSync("."); // => []'),
    block("console", "$ deep\n42"),
  ],
  pip: [
    {
      "src/deep/__init__.py": "def answer(): return 42",
      "helper.py": "size = 3",
      "pyproject.toml": '[project]\nname = "deep"\nversion = "2.1.0"',
    },
    block("python", "from deep import answer\nanswer()  # => 42"),
    block("pycon", ">>> import helper\n>>> helper.size\n3"),
  ],
  cargo: [
    {
      "src/lib.rs": "pub fn answer() -> u8 { 42 }",
      "Cargo.toml": '[package]\nname = "deep-thought"\nversion = "2.1.0"\nedition = "2021"',
    },
    block("rust", "use deep_thought::answer;\nanswer(); // => 42"),
  ],
  go: [
    {
      "deep.go": "package deep\nfunc Answer() int { return 42 }",
      "go.mod": "module example.com/deep\n\ngo 1.19\n",
      "vendor/autoload.php": "",
    },
    block("go", 'import "example.com/deep"\ndeep.Answer() // => 42'),
  ],
  composer: [
    {
      "src/Thought.php": "<?php namespace Deep; class Thought { const ANSWER = 42; }",
      "extra.php": "<?php return __DIR__;",
      "composer.json": '{ "name": "acme/deep", "autoload": { "psr-4": { "Deep\\\\": "src/" } } }',
    },
    block("php", "require 'vendor/autoload.php';\nDeep\\Thought::ANSWER; // => 42"),
    block("php", "is_file((require __DIR__ . '/extra.php') . '/composer.json'); // => true"),
  ],
  gem: [
    {
      "lib/deep.rb": "def answer = 42",
      "examples/size.rb": "SIZE = 3",
      Gemfile: "gemspec",
      "deep.gemspec":
        'Gem::Specification.new("deep", "2.1.0") { |s| s.summary = "A"; s.authors = ["Tests"] }',
    },
    block("ruby", 'require "deep"\nanswer # => 42'),
    block("ruby", 'require_relative "examples/size"\nSIZE # => 3'),
  ],
};

/** How an author gives a blog widget 1.0.0 with the ecosystem's own tool. */
const SET_UP = {
  npm: [["npm", "install"]],
  pip: [
    ["uv", "venv", "--python", "python3"],
    ["uv", "pip", "install", "-r", "requirements.txt"],
  ],
  cargo: [],
  go: [
    ["go", "mod", "download", "all"],
    ["go", "get", "example.com/widget@v1.0.0"],
  ],
  composer: [["composer", "install"]],
  gem: [
    ["bundle", "config", "set", "--local", "path", "vendor/bundle"],
    ["bundle", "install"],
  ],
};

describe.each(Object.keys(ECOSYSTEMS))("%s", (ecosystem) => {
  testIn(ecosystem)(
    "a README imports its project, runs again when that changes, and writes nothing in it",
    async () => {
      const [files, ...blocks] = LIBRARIES[ecosystem];
      const project = Blog.at(
        writeFiles(emptyFolder(), { ...files, "README.md": blocks.join("") }),
      );
      if (files["cli.js"]) fs.chmodSync(project.path("cli.js"), 0o755);
      const ownFiles = () =>
        Object.keys(readTree(project.root)).filter((file) => !file.startsWith(".cache/"));
      const before = ownFiles();
      expect(await testFile(project, { file: "README.md", cache: true })).toEqual(
        passed(blocks.length),
      );
      expect(ownFiles()).toEqual(before);

      const [[source, code]] = Object.entries(files);
      project.write({ [source]: code.replace("42", "41") });
      expect((await testFile(project, { file: "README.md", cache: true })).report).toContain(
        "actual:   41",
      );
    },
  );

  testIn(ecosystem)(
    "a post with no packages of its own has the blog's, also in the sandbox",
    async () => {
      registry.stock(ecosystem);
      const { manifest, code, name } = ECOSYSTEMS[ecosystem];
      const [file, text] = manifest("1.0.0");
      const blog = new Blog(
        { [file]: `${text}\n`, [POST]: block(...code("1.0.0")) },
        isMissing("bwrap") ? "" : "sandbox: true\n",
      );
      const env = {
        ...registry.env,
        GOMODCACHE: `${registry.folder}/modules`,
        GOFLAGS: "-modcacherw",
      };
      for (const [program, ...words] of SET_UP[ecosystem])
        expect(await start(program, words, { cwd: blog.root, env }).done).toMatchObject({
          status: 0,
        });
      expect(await blog.run(["build", "--strict"], env)).toMatchObject({ status: 0, stderr: "" });
      expect(texts(blog.get("/blog/2014/03/09/hello/"), "p")).toContainEqual(
        expect.stringContaining(` and ${name} 1.0 ·`),
      );
    },
  );
});

testWith(
  "ruby",
  "go",
  "rustc",
  "php",
)("manifests of a blog's that were never installed take nothing from a post", async () => {
  const blog = new Blog({
    Gemfile: 'source "https://rubygems.org"\ngem "jekyll-absent"\n',
    "go.mod": "module theme\n\nrequire example.com/absent v1.0.0\n",
    "Cargo.toml": '[dependencies]\nabsent = "1"\n',
    "composer.json": "{",
    [POST]:
      block("ruby", 'require "set"\nSet[1].size # => 1') +
      block("go", "1 + 1 // => 2") +
      block("rust", "1 + 1; // => 2") +
      fence("text file:go.mod", "module demo\n\nrequire own v0.0.0\nreplace own => ./own") +
      block("php", "count(spl_autoload_functions()); // => 0"),
  });
  expect(await testFile(blog, { strict: true })).toEqual(passed(4));
});

testWith(["/usr/bin/python3", "-c", "import feedparser"])(
  "the machine's libraries stand behind those of a blog's .venv",
  async () => {
    const blog = new Blog({
      [POST]: block(
        "python needs:python:feedparser",
        "import sys, feedparser\nsys.prefix.endswith('.venv')  # => True",
      ),
    });
    execFileSync("/usr/bin/python3", ["-m", "venv", "--without-pip", ".venv"], { cwd: blog.root });
    expect(
      await blog.run(["build", "--strict"], { PATH: `/usr/bin:${process.env.PATH}` }),
    ).toMatchObject({ status: 0, stderr: "" });
  },
);

test("a README with nothing marked fails in CI, and the repository stays clean", async () => {
  const project = Blog.at(writeFiles(emptyFolder(), { "README.md": fence("js", "1;") }));
  expect(await project.run(["test", "README.md"], { CI: "1" })).toMatchObject({
    status: 1,
    output: expect.stringMatching(/^No block asks to be tested\..*\n$/),
  });
  expect(fs.readdirSync(project.root)).toEqual(["README.md"]);

  project.write({ "README.md": block("js", "1;") });
  execFileSync("git", ["init", "-q"], { cwd: project.root });
  expect((await project.run(["test", "README.md"], { CI: "1" })).status).toBe(0);
  expect(execFileSync("git", ["status", "--short"], { cwd: project.root, encoding: "utf8" })).toBe(
    "?? README.md\n",
  );
});
