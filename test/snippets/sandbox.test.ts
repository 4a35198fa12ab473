import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, test } from "vitest";
import { Blog, emptyFolder, POST, post, writeFiles } from "../support/blog.ts";
import { JDK, SANDBOX, testWith } from "../support/programs.ts";
import { block, fence, passed, testFile } from "../support/snippets.ts";

const confined = (...blocks) => new Blog({ [POST]: blocks.join("") }, "sandbox: true\n");
const it = testWith(SANDBOX);

it("a snippet can neither read nor write a file outside, though it can unconfined", async () => {
  const outside = writeFiles(emptyFolder(), { "secret.txt": "SECRET" });
  const code = `cat ${outside}/secret.txt 2>/dev/null || echo hidden\n(echo x > ${outside}/new.txt) 2>/dev/null || true`;
  expect(await testFile(confined(block("sh", code, "hidden")))).toEqual(passed());
  expect(fs.readdirSync(outside)).toEqual(["secret.txt"]);
  expect(await testFile(new Blog({ [POST]: block("sh", code, "SECRET") }))).toEqual(passed());
  expect(fs.readdirSync(outside)).toEqual(["new.txt", "secret.txt"]);
});

it("the blog's packages can be read and not written, and its other files not seen", async () => {
  const blog = confined().write({
    "node_modules/two/index.js": "module.exports = 2;",
    ".env": "SECRET",
  });
  const attempts = `cd ${blog.root}\nls -A\n(echo > node_modules/two/index.js) 2>/dev/null || echo read-only`;
  blog.write({
    [POST]:
      block("js needs:javascript:two", 'import two from "two";\ntwo; // => 2') +
      block("sh", attempts, "node_modules\nread-only"),
  });
  expect(await testFile(blog)).toEqual(passed(2));
});

it("a post cannot open a folder by naming a program in it", async () => {
  const outside = writeFiles(emptyFolder(), { "bin/tool": "#!/bin/sh\n", ".env": "SECRET" });
  fs.chmodSync(`${outside}/bin/tool`, 0o755);
  const code = `cat ${outside}/.env 2>/dev/null || echo hidden`;
  const blog = confined(block(`sh needs:${outside}/bin/tool`, code, "hidden"));
  expect(await testFile(blog)).toEqual(passed());
});

it("a link that a snippet leaves does not lead a saved file out", async () => {
  const outside = writeFiles(emptyFolder(), { "kept.txt": "kept" });
  await testFile(
    confined(block("sh", `ln -s ${outside} out`), fence("text file:out/kept.txt", "lost")),
  );
  expect(fs.readFileSync(path.join(outside, "kept.txt"), "utf8")).toBe("kept");
});

it("a post has a loopback of its own, which its sessions share", async () => {
  let connections = 0;
  const server = net.createServer((socket) => socket.end(`${++connections}\n`));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  const ask = `cat 2>/dev/null < /dev/tcp/127.0.0.1/${port} || echo refused`;
  const listen = `import net from "node:net";\nconst server = net.createServer((socket) => socket.end("own\\n"));\nawait new Promise((resolve) => server.listen(${port}, "127.0.0.1", resolve));\nserver.unref();`;
  try {
    const blog = confined(
      block("sh", `{ ${ask}; } 2>/dev/null`, "refused"),
      block("js", listen),
      block("sh", ask, "own"),
    );
    expect(await testFile(blog)).toEqual(passed(3));
    expect(connections).toBe(0);
    expect(await testFile(new Blog({ [POST]: block("sh", ask, "1") }))).toEqual(passed());
  } finally {
    server.close();
  }
});

it("no post can turn it off, and a verdict from outside does not count inside", async () => {
  const outside = writeFiles(emptyFolder(), { "a.txt": "a" });
  const blog = new Blog({ [POST]: post("sandbox: false", block("sh", `cat ${outside}/a.txt`)) });
  expect(await testFile(blog, { cache: true })).toEqual(passed());
  blog.write({ "content/site.yml": `${blog.read("content/site.yml")}sandbox: true\n` });
  expect((await testFile(blog, { cache: true })).statuses).toBe("failed");
});

it("an endless loop is stopped", async () => {
  const { report } = await testFile(confined(block("js timeout:1s", "for (;;);")));
  expect(report).toContain("did not finish in 1 s");
});

testWith(
  SANDBOX,
  "python3",
  "ruby",
  "php",
  JDK,
  "sqlite3",
  "go",
  "rustc",
  "cc",
)("every language runs inside", async () => {
  const blocks = [
    block("ts", "const n: number = 1;\nn + 1; // => 2"),
    block("python", "1 + 1  # => 2"),
    block("ruby", "1 + 1 # => 2"),
    block("php", "1 + 1; // => 2"),
    block("java", "1 + 1; // => 2"),
    block("sql", "select 1 + 1; -- => 2"),
    ...["go", "rust", "c"].map((language) => block(language, "1 + 1; // => 2")),
  ];
  expect((await testFile(confined(...blocks))).statuses).toBe(passed(blocks.length).statuses);
});

test.each([
  [{}, "bwrap is not installed"],
  [
    { bwrap: "#!/bin/sh\necho 'No permissions to create new namespace' >&2\nexit 1\n" },
    "No permissions",
  ],
])("a sandbox that cannot be had is an error, and nothing runs %#", async (programs, reason) => {
  const [folder, outside] = [writeFiles(emptyFolder(), programs), emptyFolder()];
  for (const name of Object.keys(programs)) fs.chmodSync(path.join(folder, name), 0o755);
  fs.symlinkSync(process.execPath, path.join(folder, "node"));
  const blog = confined(
    block("js", `import fs from "node:fs";\nfs.writeFileSync("${outside}/ran", "");`),
  );
  for (const command of ["build", "test", "freeze"]) {
    const { status, output } = await blog.run([command], { PATH: folder });
    expect([status, fs.readdirSync(outside)], output).toEqual([1, []]);
    expect(output).toMatch(new RegExp(`site.yml:1: .*sandbox cannot be had: ${reason}`));
  }
});

testWith(SANDBOX, "php")("PHP keeps its variables when a class is declared again", async () => {
  const blog = confined(
    block("php", "class A {}\n$n = 1;"),
    block("php", "class A {}\n$n; // => 1"),
  );
  expect(await testFile(blog)).toEqual(passed(2));
});
