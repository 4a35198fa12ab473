import fs from "node:fs";
import { expect, test } from "vitest";
import { Blog, PAGE, POST, post } from "../support/blog.ts";
import { testWith } from "../support/programs.ts";
import { block, fence } from "../support/snippets.ts";

/** For each tested block, "runs" or the reason why not. */
async function verdicts(...blocks) {
  const { status, stdout, output } = await new Blog(
    { [POST]: blocks.join("") },
    "playground: true\n",
  ).run(["playground"]);
  expect(status, output).toBe(0);
  return stdout
    .trim()
    .split("\n")
    .map((line) => line.replace(/^\S+ (no button\. )?/, ""));
}

test("what a browser can do gets a button", async () => {
  const blocks = [
    fence("ts file:lib/two.ts", "export const two: number = 2;"),
    block("ts", 'import { two } from "./lib/two.js";\ntwo; // => 2'),
    block("js", "class A { #n; constructor(n) { this.#n = n; } }\nnew A(1); // => new A(1)"),
    block(
      "js",
      'setTimeout(() => console.log("b"), 5);\nconsole.log(await Promise.resolve("a"));',
      "a\nb",
    ),
    block("js", "Promise.resolve(1).then((n) => console.log(n)); // 1"),
    block("js throws:TypeError", "null.a;"),
    block("js", 'new Headers({ a: "b" }).get("a"); // => "b"'),
    block("js", "> new Map([[1, { a: 2 }]])\nMap(1) { 1 => { a: 2 } }"),
    block("js session:sloppy", "const o = Object.freeze({ a: 1 });\no.a = 2;\no.a; // => 1"),
  ];
  expect(await verdicts(...blocks)).toEqual(Array(8).fill("runs"));
});

test.each([
  ['import fs from "node:fs";\nfs.readdirSync(".");', "Cannot find module 'node:fs'"],
  ["process.version;", "process is not defined"],
  ['Buffer.from("a");', "Buffer is not defined"],
  ["setTimeout(() => {}, 1).unref();", "unref is not a function"],
  ["new Date(0).getHours(); // => 0", "not as stated"],
  ["(1234.5).toLocaleString(); // => '1,234.5'", "not as stated"],
  ['new Date("2024-03-10").getDate(); // => 10', "not as stated"],
  ["console.log(Promise.resolve(1));", "prints something else"],
  ["const sum = (n) => n && n + sum(n - 1);\nsum(8000);", "RangeError"],
  ['console.log(new URLSearchParams("a=1"));', "prints something else"],
  ["new SharedArrayBuffer(1);", "not defined"],
  ['try { new URL("a"); } catch (e) { e.message; // => "Invalid URL"\n}', "word otherwise"],
  ["1 + 1; // -> 3", "without a doubt"],
])("%j gets none", async (code, reason) => {
  expect(await verdicts(block("js", code))).toEqual([expect.stringContaining(reason)]);
});

test("after a block that cannot run, only one that does as it did with it", async () => {
  expect(
    await verdicts(
      block("js", "const list = [];"),
      block("js", "list.push(1); process.pid;"),
      block("js", "list.length; // => 1"),
      block("js", "console.log(list);\n1; // => 1"),
      block("js", "console.log(2);"),
      block("js", "console.log(Math.random());"),
      block("sh", "true"),
    ),
  ).toEqual([
    "runs",
    expect.stringContaining("process"),
    expect.stringContaining("not as stated: 0"),
    expect.stringContaining("prints something else"),
    "runs",
    expect.stringContaining("follows a block"),
    expect.stringContaining("Only JavaScript"),
  ]);
});

test("a doubt costs only its own block the buttons", async () => {
  expect(
    await verdicts(block("js", "const a = 1; // -> 2"), block("js", "console.log(a, Date.now());")),
  ).toEqual([expect.stringContaining("doubt"), "runs"]);
});

testWith("python3", "sqlite3")("Python and SQL are tried in their own runtimes", async () => {
  expect(
    await verdicts(
      fence("python file:money.py", "TWO = 2"),
      block(
        "python",
        "from money import TWO\nprint(TWO)  # 2\ndef test_two():\n    assert TWO == 2",
      ),
      block("pycon", ">>> TWO / 4\n0.5"),
      block("python", 'print(TWO, end=" ")', "2"),
      block("python", 'import subprocess\nsubprocess.run(["true"])'),
      block("sql", ".mode column\nSELECT 1.0 AS a, NULL AS b;", "a    b\n---  -\n1.0"),
      block("sql", ".tables"),
    ),
  ).toEqual([
    "runs",
    "runs",
    "runs",
    expect.stringContaining("OSError"),
    "runs",
    expect.stringContaining("sqlite3 shell"),
  ]);
});

test("it is off by default, a post can turn it on, and its verdict is cached", async () => {
  const source = block("js", "1; // => 1");
  const blog = await new Blog({ [POST]: source }).build();
  expect(Object.keys(blog.output()).join() + blog.get(PAGE)).not.toMatch(/playground|data-run/);
  expect(
    (await blog.write({ [POST]: post("playground: true", source) }).build()).get(PAGE),
  ).toContain('data-block="0"');

  const [record] = fs
    .readdirSync(blog.path(".cache/snippets"))
    .filter((name) => name.endsWith(".playground"));
  const stamp = () => fs.statSync(blog.path(`.cache/snippets/${record}`)).mtimeMs;
  const before = stamp();
  await blog.write({ [POST]: post("playground: true", fence("text", "a") + source) }).build();
  expect([stamp(), blog.get(PAGE)]).toEqual([before, expect.stringContaining('data-block="1"')]);
});
