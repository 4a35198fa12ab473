import { expect, test } from "vitest";
import { formatDiagnostics } from "../../src/base/model/diagnostic.ts";
import { parseFenceOptions } from "../../src/markdown/fence-options.ts";
import { Blog, POST, post } from "../support/blog.ts";
import { CHROMIUM } from "../support/browser.ts";
import { JDK, testWith } from "../support/programs.ts";
import { block, fence, testBlocks, testFile } from "../support/snippets.ts";

const SET_UP = /leaves \$?total(\(\))? out on purpose.*hidden:true.*test:syntax/;

/** Code that fails, and what its remedy has to say. */
const CURES = [
  [
    "node",
    "js",
    [
      ['import "./a.js";', /add file:a\.js to its block.*A title does not save/],
      ['require("@acme/deep/part");', /packages: \{ npm: \["@acme\/deep"\] \}.*octoproof install/],
      ["total + 1;", SET_UP],
      ['document.querySelector("p");', /browser: true/],
      ['await fetch("http://127.0.0.1:2/");', /services: \[postgres\]/],
      ["null.x;", /add throws:TypeError/],
      ["load() {}", /only part of a program, add test:syntax/],
    ],
  ],
  ["node", "ts test:types", [["total + 1;", SET_UP]]],
  [
    "python3",
    "python",
    [
      ["total + 1", /hidden:true.*only what session:s0 has/],
      ["import absent_lib.part", /pip: \[absent_lib\].*file:/],
      ['open("data.csv")', /file:data\.csv/],
      ["input()", /gets no input/],
    ],
  ],
  [
    "ruby",
    "ruby",
    [
      ["total + 1", SET_UP],
      ["1 / 0", /add throws:ZeroDivisionError/],
      ['require "absent_lib"', /gem: \[absent_lib\]/],
    ],
  ],
  [
    "php",
    "php",
    [
      ["echo $total;", SET_UP],
      ["intdiv(1, 0);", /add throws:DivisionByZeroError/],
      ['require "a.php";', /file:a\.php/],
    ],
  ],
  [JDK, "java", [["int n = total + 1;", SET_UP]]],
  [
    "go",
    "go",
    [
      ["n := total + 1", SET_UP],
      ['import "example.com/absent"\nabsent.F()', /go: \["example.com\/absent"\]/],
    ],
  ],
  ["rustc", "rust", [["let n = total + 1;", SET_UP]]],
  ["cc", "c", [["int n = total + 1;", SET_UP]]],
  [
    "sqlite3",
    "sql",
    [
      ["SELECT * FROM users;", /Create users in a block with hidden:true/],
      ["SELECT now()::date;", /services: \[postgres\]/],
      ["CREATE TABLE t (a);\nCREATE TABLE t (b);", /session:NAME/],
    ],
  ],
];

async function expectCures(info, cases, matter = "") {
  const asked = info.includes("test:") ? info : `${info} test:run`;
  const blocks = cases.map(([code], index) => fence(`${asked} session:s${index}`, code));
  const { report } = await testFile(new Blog({ [POST]: post(matter, blocks.join("")) }));
  const remedies = report.split(/\n(?=\S)/).map((failure) => failure.split("\n").at(-1));
  expect(remedies).toEqual(cases.map(([, cure]) => expect.stringMatching(cure)));
}

for (const [program, info, cases] of CURES)
  testWith(program)(`a failure in ${info} names its cure`, () => expectCures(info, cases));

testWith(CHROMIUM)("a failure in a page names its cure", () =>
  expectCures(
    "js",
    [
      ['import "./a.js";', /file:a\.js/],
      ['import "absent-lib";', /npm: \[absent-lib\]/],
    ],
    "browser: true",
  ),
);

test.for([
  ["js {test:run}", "test:run"],
  ["js{test:syntax}", "test:syntax"],
  ["js test", "test:run"],
  ["js run", "test:run"],
  ["js,run", "test:run"],
  ["js test=run", "test:run"],
  ['js {test="run"}', "test:run"],
  ['js file="a.js"', "file:a.js"],
  ["js run the server", undefined],
  ["js run test:run", undefined],
  ["js file", undefined],
])("the fence %j is told what it may mean", ([info, meant]) => {
  const said = [];
  parseFenceOptions(info, { file: "a.md", line: 1 }, (each) => said.push(each));
  expect(said.map(({ severity, remedy }) => [severity, remedy.split("?")[0]])).toEqual(
    meant ? [["warning", `Did you mean ${meant}`]] : [],
  );
});

testWith("python3", "cc")("a title that is taken for a saved file is named", async () => {
  const { report } = await testBlocks(
    ...["util.py", "run.sh", "a.h"].map((name) => fence(`text title="${name}"`, "")),
    block("python", "import util"),
    block("console", "$ sh run.sh"),
    block("c", '#include "a.h"'),
    block("js", '"util.py".x.y;'),
  );
  expect(report.match(/Add file:\S+/g)).toEqual([
    "Add file:util.py",
    "Add file:run.sh",
    "Add file:a.h",
  ]);
});

test("a failing command shows only its own output", async () => {
  const { report } = await testBlocks(
    block("console", '$ echo first\nfirst\n$ sh -c "echo second; exit 3"'),
    block("js", '> console.log("first")\nfirst\n> console.log("second"), null.x'),
  );
  expect(report.match(/It printed:\n.*\n {2}\S/g)?.map((text) => text.split(/\s+/)[2])).toEqual([
    "second",
    "second",
  ]);
});

test("a file that is only saved is no test, and one that cannot be saved fails", async () => {
  const body = fence("text file:a", "") + block("js", "1;");
  const blog = new Blog({ [POST]: body });
  // The second answer comes from the cache.
  for (const _ of [1, 2])
    expect((await blog.run(["test"])).stdout).toContain("Tests  1 passed (1)");
  blog.write({ [POST]: body + fence("text file:a/b", "") });
  expect(await blog.run(["test"])).toMatchObject({
    status: 1,
    output: expect.stringContaining("cannot be saved"),
  });
});

test("a link to a scheduled post is warned of, and a like warning names each file", async () => {
  const link = (name) => `Text\n\n[a]({% post_url ${name} %})\n\n${fence("js foo=1", "")}`;
  const blog = await new Blog({
    [POST]: link("2999-01-01-one"),
    "content/posts/2015-01-01-back.md": link("2014-03-09-hello"),
    "content/posts/2999-01-01-one.md": "One",
    "content/posts/2999-01-02-two.md": link("2999-01-01-one"),
  }).build({ future: true });
  const report = formatDiagnostics(blog.warnings);
  expect(report.match(/.*links to.*/g)).toEqual([
    `${POST}:3: warning: This links to content/posts/2999-01-01-one.md, which is scheduled`,
  ]);
  expect(report).toMatch(
    /hello.md:5: .*\(3 times\)\n.*Also at \S+back.md:5\n.*Also at \S+two.md:5/,
  );
  blog.write({ "content/posts/2999-01-01-one.md": post("date: 2016-01-01") });
  expect(formatDiagnostics((await blog.build()).warnings)).not.toContain("links to");
});
