import { expect, test } from "vitest";
import { applyPatch } from "../../src/base/languages/patch.ts";
import { Blog, PAGE, POST, post, texts } from "../support/blog.ts";
import { CHROMIUM } from "../support/browser.ts";
import { testWith } from "../support/programs.ts";
import { block, fence, passed, testBlocks, testFile } from "../support/snippets.ts";

const FILE = "def a():\n    return 1\n\ndef b():\n    return 1\n";
const SECOND = FILE.replace(/1\n$/, "2\n");
const BOTH = FILE.replaceAll("1", "2");
const GIT = "diff --git a/f b/f\nindex 1a2b3c4..5d6e7f8 100644\n--- a/f\n+++ b/f\n";
const CHANGE = "-    return 1\n+    return 2\n";

test.for([
  ["no header", ` def b():\n${CHANGE}`, SECOND],
  [
    "git's",
    `${GIT}@@ -4,2 +4,2 @@ def a():\n def b():\n${CHANGE}\\ No newline at end of file\n`,
    SECOND,
  ],
  ["wrong numbers", `@@ -1,9 +70,1 @@\n def b():\n${CHANGE}`, SECOND],
  ["a number that chooses", `@@ -5 +5 @@\n${CHANGE}`, SECOND],
  ["a stripped blank line", `     return 1\n\n def b():\n${CHANGE}`, SECOND],
  ["CRLF", ` def b():\n${CHANGE}`.replaceAll("\n", "\r\n"), SECOND],
  ["a space after each sign", "  def b():\n-     return 1\n+     return 2\n", SECOND],
  ["signs typed into the code", `    return 1\n\ndef b():\n${CHANGE}`, SECOND],
  ["two hunks, the last first", ` def b():\n${CHANGE}\n@@\n def a():\n${CHANGE}`, BOTH],
  ["an elision", ` def a():\n${CHANGE} # ...\n def b():\n${CHANGE}`, BOTH],
  ["an insertion by number", "@@ -0,0 +1 @@\n+import os\n", `import os\n${FILE}`],
  ["an addition at the end", " def b():\n     return 1\n+b()\n", `${FILE}b()\n`],
])("a diff applies: %s", ([, diff, expected]) => {
  expect(applyPatch(FILE, diff, "f")).toBe(expected);
});

test.for([
  [CHANGE, 1, "fits f in 2 places, at lines 2, 5"],
  [`@@ -3 +3 @@\n${CHANGE}`, 2, "in 2 places"],
  [
    " def b():\n-    return 3\n",
    2,
    "does not have this line here\nIn its place the file has:     return 1",
  ],
  ["+import os\n", 1, "does not say where"],
  [" def b():\n", 1, "changes nothing"],
  [` def b():\n${CHANGE}@@\n def b():\n${CHANGE}`, 6, "the same lines"],
  [`${GIT} def b():\n${CHANGE}${GIT}`, 8, "a second file"],
])("a diff is refused: %j", ([diff, line, message]) => {
  expect(applyPatch(FILE, diff, "f")).toMatchObject({
    line,
    message: expect.stringContaining(message),
  });
});

/** Saves a file that gives 1, uses it, has a diff make that 2, and uses it again. */
function tutorial(language, name, source, use) {
  const [line] = source.split("\n").filter((each) => each.includes("1"));
  return [
    fence(`${language} file:${name}`, source),
    block(language, use.replace("N", "1")),
    fence(`diff lang="${language}" patch:${name}`, `-${line}\n+${line.replace("1", "2")}`),
    block(language, use.replace("N", "2")),
  ].join("");
}

for (const [program, language, name, source, use] of [
  ["node", "js", "n.mjs", "export const n = 1;", 'import { n } from "./n.mjs";\nn; // => N'],
  ["node", "js", "n.cjs", "exports.n = 1;", 'require("./n.cjs").n; // => N'],
  ["python3", "python", "n.py", "n = 1", "from n import n\nn  # => N"],
  ["ruby", "ruby", "n.rb", "def n() = 1", 'require_relative "n"\nn # => N'],
  [
    "php",
    "php",
    "n.php",
    "<?php\nfunction n() { return 1; }",
    'require_once "n.php";\nn(); // => N',
  ],
  ["bash", "bash", "n.sh", "echo 1", "sh n.sh # => N"],
  ["cc", "c", "n.h", "#define VALUE 1", '#include "n.h"\nprintf("%d", VALUE); // => N'],
  [
    "rustc",
    "rust",
    "n.rs",
    "pub const VALUE: u8 = 1;",
    'mod n;\nprintln!("{}", n::VALUE); // => N',
  ],
])
  testWith(program)(`later blocks see a change to ${name}`, async () => {
    expect(await testBlocks(tutorial(language, name, source, use))).toEqual(passed(2));
  });

test("types are checked against the changed file", async () => {
  const use = 'import { n } from "./n.ts";\nconst seen: N = n;';
  expect(await testBlocks(tutorial("ts", "n.ts", "export const n = 1;", use))).toEqual(passed(2));
});

testWith(CHROMIUM)(
  "a page sees the change, and an error in the file is put at the diff",
  async () => {
    const use = 'import { n } from "./n.js";\nn; // => N';
    const body = [
      tutorial("js", "n.js", "export const n = 1;", use),
      fence("diff patch:n.js", " export const n = 2;\n+setTimeout(() => null.x);"),
      fence("js", 'import "./n.js";'),
    ];
    const { statuses, report } = await testFile(
      new Blog({ [POST]: post("browser: true", body.join("")) }),
    );
    expect(statuses).toBe("passed, passed, failed");
    expect(report).toMatch(/hello.md:19: TypeError.*line 2 of n.js, as this diff leaves it/s);
  },
);

test("a diff that does not fit fails at its line, and what follows is not run", async () => {
  const saved = fence("text file:a.txt", "one\ntwo");
  const [wrong, later] = [fence("diff patch:a.txt", " one\n-three"), block("js", "1;")];
  const { statuses, report } = await testBlocks(saved, wrong, later);
  expect(statuses).toBe("failed, not run");
  expect(report).toMatch(/hello.md:7: The diff does not apply.*> 7 \| -three/s);
  expect((await testBlocks(saved, wrong)).statuses).toBe("failed");
  expect((await testBlocks(saved, fence("diff patch:a.tx", "-one"))).report).toContain(
    "Did you mean patch:a.txt?",
  );
  expect((await testBlocks(saved, block("diff patch:a.txt", "-one"))).report).toContain(
    "cannot have test:run",
  );
  const edit = block("bash", "echo more >> a.txt");
  expect((await testBlocks(saved, edit, fence("diff patch:a.txt", "-one"))).report).toContain(
    "has changed or removed a.txt",
  );
});

test("the page, the playground, the cache and a frozen proof follow the diff", async () => {
  const body = tutorial(
    "js",
    "n.mjs",
    "export const n = 1;",
    'import { n } from "./n.mjs";\nn; // => N',
  );
  const source = post("test: true\nplayground: true", body).replaceAll("\n", "\r\n");
  const blog = await new Blog({ [POST]: source }).build();
  expect(blog.warnings).toEqual([]);
  const figures = blog.get(PAGE).split("<figure").slice(1);
  expect(texts(blog.get(PAGE), "figcaption")).toEqual(["n.mjs", "n.mjs"]);
  expect(figures.map((html) => html.includes('class="proof'))).toEqual([false, true, false, true]);
  expect(figures.map((html) => html.includes("data-edit"))).toEqual([false, true, false, true]);

  expect((await blog.run(["test"])).stdout).toContain("Tests  3 passed (3)");
  expect((await blog.run(["freeze", POST])).status).toBe(0);
  blog.write({ [POST]: source.replace("+export const n = 2", "+export const n = 3") });
  expect(await blog.problems()).toContain("actual:   3");
});
