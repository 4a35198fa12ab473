import fs from "node:fs";
import { expect, test } from "vitest";
import { Blog, emptyFolder, PAGE, POST, writeFiles } from "../support/blog.ts";
import { addressOf, eventually } from "../support/preview.ts";
import { testWith } from "../support/programs.ts";
import { block, testFile } from "../support/snippets.ts";

/** A block that adds a letter to a file each time that it runs. */
function counter(blog) {
  return block(
    "js session:count",
    `require("fs").appendFileSync(${JSON.stringify(blog.path("runs"))}, "x");`,
  );
}

// The post names only the folder, so it is the driver that has to notice the file.
const LOADS = [
  [
    "node",
    "js",
    "mine.mjs",
    "export default VALUE;",
    '(await import("FOLDER" + "/mine.mjs")).default; // => 1',
  ],
  ["node", "js", "mine.cjs", "module.exports = VALUE;", 'require("FOLDER" + "/mine.cjs"); // => 1'],
  [
    "node",
    "js",
    "data",
    "VALUE",
    'import { readFileSync } from "node:fs";\n+readFileSync("FOLDER" + "/data"); // => 1',
  ],
  [
    "python3",
    "python",
    "mine.py",
    "n = VALUE",
    'import sys\nsys.path.append("FOLDER")\nimport mine\nmine.n  # => 1',
  ],
  ["python3", "python", "data", "VALUE", 'int(open("FOLDER" + "/data").read())  # => 1'],
  ["ruby", "ruby", "mine.rb", "N = VALUE", '$: << "FOLDER"\nrequire "mine"\nN # => 1'],
  ["php", "php", "mine.php", "<?php return VALUE;", '(require "FOLDER" . "/mine.php"); // => 1'],
  ["bash", "console", "mine", "#!/bin/sh\necho VALUE", "$ PATH=$PATH:FOLDER\n$ mine\n1"],
  ["bash", "console", "mine.sh", "n=VALUE", "$ cd FOLDER\n$ source ./mine.sh\n$ echo $n\n1"],
  [
    "bash",
    "bash",
    "lib.sh",
    "n=VALUE",
    'folder=FOLDER\nsource "$folder/lib.sh"\necho $n # => 1\ntest $n = 1',
  ],
  ["bash", "console", "run.sh", "echo VALUE", "$ cd FOLDER\n$ bash run.sh\n1"],
];
for (const [program, language, name, contents, code] of LOADS) {
  testWith(program)(
    `a change to ${name}, which ${language} loaded, runs the post again`,
    async () => {
      const folder = emptyFolder();
      const save = (value) =>
        fs.writeFileSync(`${folder}/${name}`, contents.replace("VALUE", value), { mode: 0o755 });
      const blog = new Blog();
      blog.write({ [POST]: counter(blog) + block(language, code.replace("FOLDER", folder)) });
      const after = async (value) => {
        save(value);
        await new Promise((resolve) => setTimeout(resolve, 20));
        return [(await testFile(blog, { cache: true })).statuses, blog.read("runs")];
      };
      expect(await after(1)).toEqual(["passed, passed", "x"]);
      expect(await after(1)).toEqual(["passed, passed", "x"]);
      expect(await after(2)).toEqual(["passed, failed", "xx"]);
    },
  );
}

testWith("bash")("a linked library counts even when a child process loads it", async () => {
  const library = writeFiles(emptyFolder(), {
    "index.js": 'module.exports = require("./n.js");',
    "n.js": "module.exports = 1;",
  });
  const blog = new Blog({ [POST]: block("console", "$ node -p 'require(\"mine\")'\n1") });
  fs.mkdirSync(blog.path("node_modules"));
  fs.symlinkSync(library, blog.path("node_modules/mine"));
  expect((await testFile(blog, { cache: true })).statuses).toBe("passed");
  writeFiles(library, { "n.js": "module.exports = 2;" });
  expect((await testFile(blog, { cache: true })).statuses).toBe("failed");
});

test("build, test and serve each find what another has proved", async () => {
  const blog = new Blog(
    { "plugin.mjs": 'export default { name: "mine" };' },
    "plugins: [./plugin.mjs]\n",
  );
  blog.write({ [POST]: counter(blog) + block("js", "console.log(1);", "1") });
  expect((await blog.run(["test"])).status).toBe(0);
  expect((await blog.run(["build"], { NODE_OPTIONS: "--no-warnings" })).status).toBe(0);
  const server = blog.start(["serve", "--port", "0"]);
  try {
    const address = new URL(PAGE, await addressOf(server));
    await eventually(async () =>
      expect(await (await fetch(address)).text()).toContain("Tested with"),
    );
  } finally {
    server.child.kill("SIGINT");
    await server.done;
  }
  expect((await blog.run(["test"])).status).toBe(0);
  expect(blog.read("runs")).toBe("x");
});

test("a damaged record is not a pass", async () => {
  const blog = new Blog();
  blog.write({ [POST]: counter(blog) });
  await testFile(blog, { cache: true });
  const name = fs.readdirSync(blog.path(".cache/snippets")).find((each) => each.endsWith(".run"));
  fs.truncateSync(blog.path(`.cache/snippets/${name}`), 60);
  expect((await testFile(blog, { cache: true })).statuses).toBe("passed");
  expect(blog.read("runs")).toBe("xx");
});
