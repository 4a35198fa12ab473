import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Blog, emptyFolder, post, readTree } from "../support/blog.ts";
import { isMissing, testWith } from "../support/programs.ts";
import { fence, withPackages } from "../support/snippets.ts";

const fileOf = (name) => `content/posts/2014-03-09-${name}.md`;

/** The first part of each post starts at line 4. */
function blogOf(posts, settings = "exact: true\n") {
  const files = Object.entries(posts).map(([name, parts]) => [
    fileOf(name),
    post(`title: ${name}`, parts.join("\n")),
  ]);
  return new Blog(Object.fromEntries(files), settings);
}

function openings(blog, name) {
  return blog.read(fileOf(name)).match(/(?<=^```).+/gm);
}

function errorsIn({ stdout }) {
  return [...stdout.matchAll(/^content\/posts\/2014-03-09-(\S+)\.md:(\d+): /gm)].map(
    ([, name, line]) => `${name}:${line}`,
  );
}

const pagesOf = (blog) =>
  Object.entries(blog.output())
    .filter(([file]) => file.startsWith("blog/2014/"))
    .map(([, html]) =>
      html
        .replace(/<p class="proof .*?<\/p>/g, "")
        // A result that held is coloured.
        .replace(/<\/?span(?: class="(?:comment|result)")?>/g, ""),
    );

describe.skipIf(isMissing("bwrap", "python3", "sqlite3"))("an old blog", () => {
  const posts = {
    plain: [
      fence("js", "const laps = [1, 2];\nlaps.length; // => 2"),
      fence("js", "function rest() {}"),
      fence("js", "track.record(laps);"),
      fence("js", 'import pad from "left-padded";\nimport "@coach/timer/now";\nimport "fs";'),
      fence("js", "lap -> rest -> lap"),
      fence("js", "const coach = {};\n// ...\ncoach.shout();"),
      fence("json", '{ "laps": 2 }'),
    ],
    sloppy: [fence("js", "laps = 3;\nlaps; // => 3\nlaps + 1; // 5, with the last one")],
    tutorial: [
      fence("python", "# pace.py\ndef pace(km, minutes):\n    return minutes / km"),
      fence("python", "from pace import pace\nprint(pace(10, 55))"),
      "That prints:\n",
      fence("txt", "5.5"),
      "With no distance, it raises `ZeroDivisionError`:\n",
      fence("python", "pace(0, 55)"),
      fence("python", 'print("done")'),
      "My notes for next week:\n",
      fence("txt", "Buy new shoes."),
      fence("python", "def test_pace():\n    assert Watch().pace == 5.5"),
    ],
    versions: [
      fence("sql", "CREATE TABLE lap (metres integer);"),
      fence("sql", "CREATE TABLE lap (metres integer, day text);"),
      fence("sql", "INSERT INTO lap VALUES (400, 'Monday');"),
      fence("sql", "SELECT * FROM runner;"),
    ],
    unsteady: [
      fence("js", "Math.random() < 2; // => true"),
      fence("js", "const today = new Date();"),
      fence("js", "today.getFullYear(); // => 2014"),
    ],
    risky: [
      fence("sh", "rm -rf /var/lib/old-laps"),
      fence("sh", 'rm -rf "$LAPS/"'),
      fence("sh", "mkdir /laps"),
      fence("sh", "launchctl unload laps.plist || true"),
      fence("js", 'fetch("/laps").catch(() => {});'),
      fence("python", 'name = input("Who? ")'),
      fence("console", "$ printf 'b\\na\\n' | sort\na\nb"),
    ],
  };
  const blog = blogOf(posts);
  let before = [];
  let adoption = { stdout: "" };
  beforeAll(async () => {
    before = pagesOf(await blog.build());
    adoption = await blog.run(["adopt", "--write"]);
  });

  test("each block claims the most that is true of it", () => {
    expect(adoption).toMatchObject({ status: 0, stderr: "" });
    expect(errorsIn(adoption)).toEqual([]);
    expect(openings(blog, "plain")).toEqual([
      "js test:run",
      "js test:run",
      "js test:syntax",
      "js test:syntax",
      "js",
      "js test:syntax",
      "json test:syntax",
    ]);
    expect(openings(blog, "sloppy")).toEqual(["js test:run"]);
  });

  test("it saves a file, pairs an output and names an error that the post shows", () => {
    expect(openings(blog, "tutorial")).toEqual([
      'python test:run file:pace.py title:""',
      "python test:run",
      "txt output:true",
      "python test:run throws:ZeroDivisionError",
      "python test:run",
      "txt",
      "python test:syntax",
    ]);
  });

  test("a second version starts a session, and later blocks go on in it", () => {
    expect(openings(blog, "versions")).toEqual([
      "sql test:run",
      "sql test:run session:v2",
      "sql test:run session:v2",
      "sql test:syntax",
    ]);
  });

  test("a result that rests on chance or the clock is neither claimed nor called wrong", () => {
    expect(openings(blog, "unsteady")).toEqual(["js test:syntax", "js test:run", "js test:syntax"]);
  });

  test("code that would pass in the sandbox and might do harm outside it is only parsed", () => {
    expect(openings(blog, "risky").map((line) => line.split(":")[1])).toEqual([
      ...Array(6).fill("syntax"),
      "run",
    ]);
  });

  test("the summary counts what stands in the way, and packages are only proposed", () => {
    expect(adoption.stdout).toContain("1 block needs a table that the post never creates (runner)");
    expect(adoption.stdout).toContain("1 block only defines what the post never calls");
    expect(adoption.stdout).toContain("2 blocks depend on the clock");
    expect(adoption.stdout).toContain('packages: { npm: ["@coach/timer", left-padded] }');
    expect(adoption.stdout).toMatch(/^These crash too.*\n.*plain.md:27: TypeError: coach.shout/);
    expect(adoption.stdout).toMatch(/sloppy.md:7: it says 5, with the last one, .* gave 4/);
    expect(adoption.stdout).toContain("11 of 26 blocks proven");
    expect(blog.read(fileOf("plain"))).not.toContain("packages");
  });

  test("the blog then builds strictly, and its pages differ only by the marks", async () => {
    await blog.build({ strict: true });
    expect(blog.get("/blog/2014/03/09/tutorial/")).toContain("1 result checked");
    expect(pagesOf(blog)).toEqual(before);
  });

  test("a second run changes nothing", async () => {
    const adopted = readTree(blog.path("content"));
    const { stdout } = await blog.run(["adopt", "--write"]);
    expect(stdout).toContain("There is nothing to add.");
    expect(readTree(blog.path("content"))).toEqual(adopted);
  });
});

testWith(
  "bwrap",
  "python3",
  "sqlite3",
)("a mistake is listed first, with its line, and its block gets no option", async () => {
  const blog = blogOf({
    arrow: [fence("js", "const laps = 2;\nlaps * 400; // => 900"), fence("js", "laps; // => 2")],
    beside: [
      fence("python", "import time\nstart = time.time()\n6 * 7  # 41"),
      fence("pycon", ">>> object()\n<thing object at 0x10e4c2f40>"),
    ],
    crash: [
      fence("python", "laps: tuple[int, ...] = (1,)\nlaps[1]  # errors are handled below"),
      "This no longer raises `IndexError`.\n",
    ],
    json: [
      fence("js", "console.log(JSON.stringify([1]));"),
      "If you run it, it prints:\n",
      fence("json", "[2]"),
    ],
    other: [fence("python", "int('x')  # raises KeyError")],
    rows: [fence("sql", "SELECT 1 AS lap;"), fence("text", "| lap |\n|-----|\n| 2   |")],
    shell: [fence("console", "$ echo one\ntwo")],
    slip: [fence("python", "metres = 400\nprint(metrse)")],
    tested: [fence("js test:run", "1 + 1; // => 3"), fence("js", "2; // => 2")],
  });
  const before = readTree(blog.path("content"));
  const adoption = await blog.run(["adopt", "--write"]);
  expect(adoption.stdout).toMatch(/^10 likely errors:\n/);
  expect(errorsIn(adoption).join(" ")).toBe(
    "arrow:6 beside:7 beside:11 crash:6 json:11 other:5 rows:9 shell:5 slip:6 tested:5",
  );
  expect(adoption.stdout).toContain("expected: 900\n  actual:   800");
  expect(adoption.stdout).toContain("0 of 12 blocks proven");
  expect(readTree(blog.path("content"))).toEqual(before);

  blog.write({ [fileOf("arrow")]: blog.read(fileOf("arrow")).replace("900", "800") });
  await blog.run(["adopt", "--write", fileOf("arrow")]);
  expect(openings(blog, "arrow")).toEqual(["js test:run", "js test:run"]);
});

testWith(
  "bwrap",
  "psql",
  "chromium",
)("it finds that a post needs PostgreSQL, a browser or only a type checker", async () => {
  const blog = blogOf({
    page: [
      fence("html", "<p id=lap>One</p>"),
      fence("js", 'document.querySelector("#lap").textContent; // => "One"'),
      fence("js", 'document.querySelector("#map").remove();'),
    ],
    server: ["In Postgres:\n", fence("sql", "SELECT '2'::int + 1; -- => 3")],
    typed: [fence("ts", "const half = (laps: number): number => laps / 2;")],
  });
  const before = readTree(withPackages(blog).path("content"));
  const { stdout } = await blog.run(["adopt"]);
  expect(stdout.match(/^\+(?!\+).*/gm)).toEqual([
    "+browser: true",
    "+```html test:run",
    "+```js test:run",
    "+```js test:syntax",
    "+services: [postgres]",
    "+```sql test:run",
    "+```ts test:types",
  ]);
  expect(stdout).toContain("Add --write to change 3 posts.");
  expect(readTree(blog.path("content"))).toEqual(before);
});

describe("with no sandbox", () => {
  const environment = () => {
    const folder = emptyFolder();
    fs.symlinkSync(process.execPath, path.join(folder, "node"));
    fs.writeFileSync(path.join(folder, "bwrap"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    return { PATH: `${folder}:${process.env.PATH}` };
  };

  test("it only parses, unless it is told to run", async () => {
    const blog = blogOf({ a: [fence("js", "1 + 1; // => 2")] });
    const parsed = await blog.run(["adopt", "--write"], environment());
    expect(parsed.stderr).toContain("no sandbox on this machine");
    expect(openings(blog, "a")).toEqual(["js test:syntax"]);
    await blog.run(["adopt", "--write", "--retry", "--run-without-sandbox"], environment());
    expect(openings(blog, "a")).toEqual(["js test:run"]);
  });

  test("a kill in the middle of a write loses nothing", async () => {
    const blog = blogOf({ a: [fence("json", "[1]")] });
    const before = blog.read(fileOf("a"));
    const cutShort = `
      const fs = require("node:fs"), write = fs.writeFileSync;
      fs.writeFileSync = (to, data, ...rest) => {
        if (!String(data).includes("test:syntax")) return write(to, data, ...rest);
        write(to, data.slice(0, 9));
        process.kill(process.pid, "SIGKILL");
      };`;
    blog.write({ "cut-short.cjs": cutShort });
    const NODE_OPTIONS = `--require ${blog.path("cut-short.cjs")}`;
    const killed = await blog.run(["adopt", "--write"], { ...environment(), NODE_OPTIONS });
    expect([killed.status, blog.read(fileOf("a"))]).toEqual([null, before]);
    await blog.run(["adopt", "--write"], environment());
    expect(readTree(blog.path("content/posts"))).toEqual({
      "2014-03-09-a.md": before.replace("json", "json test:syntax"),
    });
  });
});

test("test --explain offers output:true for a fence that shows what was printed", async () => {
  const parts = (shown) => [
    fence("js test:run", "console.log(4);"),
    "That prints:\n",
    fence("txt", shown),
  ];
  const blog = blogOf({ a: [...parts("4"), ...parts("5")] });
  const { stdout } = await blog.run(["test", "--explain"]);
  expect(stdout).toMatch(/line 10 .*it is what the block above printed\. Add output:true/);
  expect(stdout).toMatch(/line 20 .*it is not what the block above printed\. Add output:true/);
});

testWith("bwrap", "python3")(
  "nothing is proven by a passing mention or by a stale name",
  async () => {
    const blog = blogOf({
      bare: [fence("python", "print(1 + 1)"), "That prints:\n", fence("", "2")],
      mention: [fence("python", "print(1 / 0)  # guard against ZeroDivisionError")],
      meant: [fence("python", "print(1 / 0)  # => ZeroDivisionError")],
      stale: [
        fence("python", "names = [1, 2]"),
        fence("python", "names = sorted(others)"),
        fence("pycon", ">>> names\n[1, 2]"),
      ],
      typed: [fence("pycon", ">>> for n in [1]\n...     print(n)\n1")],
    });
    const adoption = await blog.run(["adopt", "--write"]);
    expect(errorsIn(adoption)).toEqual(["mention:5", "typed:5"]);
    expect(["bare", "mention", "meant", "stale"].map((name) => openings(blog, name))).toEqual([
      ["python test:run", " output:true"],
      ["python"],
      ["python test:run throws:ZeroDivisionError"],
      ["python test:run", "python test:syntax", "pycon test:syntax"],
    ]);
  },
);
