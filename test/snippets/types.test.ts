import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/base/system/files.ts";
import { isSameType } from "../../src/snippets/results/types.ts";
import { Blog, emptyFolder, PAGE, POST, post, texts, writeFiles } from "../support/blog.ts";
import { testWith } from "../support/programs.ts";
import { block, fence, passed, testFile, updateFile, withPackages } from "../support/snippets.ts";

const blogOf = (...blocks) => withPackages(new Blog({ [POST]: blocks.join("") }));
const run = (...blocks) => testFile(blogOf(...blocks));
const types = (code, language = "ts") => fence(`${language} test:types`, code);
const RENDER = 'import { renderToStaticMarkup as render } from "react-dom/server";';

test("JSX runs in every kind of script, and in saved files", async () => {
  const result = await run(
    fence("tsx file:Tag.tsx", "export const Tag = ({ name }: { name: string }) => <i>{name}</i>;"),
    fence("js file:row.js", "export default () => <hr />;"),
    block(
      "js",
      `${RENDER}\nimport Row from "./row";\nconst Hi = () => <><Row /></>;\nrender(<Hi />); // => "<hr/>"`,
    ),
    block("tsx", 'import { Tag } from "./Tag";'),
    block("ts", 'render(<Tag name="a" />); // => "<i>a</i>"'),
    block("ts", "const same = <T>(value: T) => value;\n<number>same(1); // => 1"),
    block("jsx", '/** @jsx h */\nconst h = (tag) => tag;\n<b />; // => "b"'),
  );
  expect(result).toEqual(passed(5));
});

test("the types of TSX are checked, and a jsx fence that does not ask is only parsed", async () => {
  const { report } = await run(
    block(
      "tsx",
      'const n: number = "three";\nconst A = (props: { size: number }) => <b />;\n<A sise={n} />;',
    ),
  );
  expect(report.match(/:\d+: warning: TS\d+/g)).toEqual([
    ":2: warning: TS2322",
    ":4: warning: TS2322",
  ]);
  const blog = await blogOf(post("test: true", fence("jsx", "<Absent />;"))).build();
  expect(blog.get(PAGE)).toContain("Syntax checked with Babel");
});

test("JSX is made by the library that the post imports", async () => {
  const blog = new Blog({
    "node_modules/tiny/index.js": "",
    "node_modules/tiny/jsx-runtime.js": "exports.jsx = (tag) => 'tiny ' + tag;",
    [POST]: block("jsx", 'import "tiny";\n<b />; // => "tiny b"'),
  });
  expect(await testFile(blog)).toEqual(passed());
});

test("test:types runs nothing, so what is only declared or is merged into a global passes", async () => {
  const result = await run(
    block("ts", "const size = 3;"),
    types('declare function f(size: number): void;\nf(size);\nthrow new Error("run");'),
    types('interface Headers { getAll(name: string): string[] }\nnew Headers().getAll("a");'),
    types("interface Window { build: string }"),
    types("window.build.length;"),
    types(
      "/** @param {number} n */\nconst twice = (n) => [n].map((untyped) => untyped * 2);\ntwice(size);",
      "js",
    ),
    block("js", 'typeof f; // => "undefined"'),
  );
  expect(result).toEqual(passed(7));
  const wrong = await run(
    types("interface Comment { id: number }\nconst own: Comment = { id: 1 };"),
    types('const n: number = "1";'),
    types("nope();", "js"),
  );
  expect([wrong.statuses, wrong.report]).toEqual([
    "passed, failed, failed",
    expect.stringContaining(":6: TS2322"),
  ]);
});

test("a saved tsconfig.json is followed", async () => {
  const code = types("const first: number = [1][0];\nfunction f(untyped) {}");
  const settings =
    '{\n  // Stricter\n  "compilerOptions": { "strict": true, "noImplicitAny": false, "noUncheckedIndexedAccess": true, "outDir": "dist" },\n  "include": ["src"]\n}';
  expect((await run(code)).report.match(/TS\d+/g)).toEqual(["TS7006"]);
  expect(
    (await run(fence("json file:tsconfig.json", settings), code)).report.match(/TS\d+/g),
  ).toEqual(["TS2322"]);
});

// Up to 6 TypeScript is a library, and from 7 a server.
describe.each(["5.4", "7"])("with TypeScript %s", (version) => {
  const folder = version === "7" ? packageFile(".") : emptyFolder();
  beforeAll(() => {
    if (version !== "7")
      execFileSync("npm", ["install", "--prefer-offline", `typescript@${version}`], {
        cwd: writeFiles(folder, { "package.json": "{}" }),
      });
  });
  const blogWith = (...blocks) => {
    const blog = new Blog({ [POST]: blocks.join("") });
    fs.symlinkSync(`${folder}/node_modules`, blog.path("node_modules"));
    return blog;
  };

  test("^? states a type, whole or in part, and a wrong one fails", async () => {
    const blog = blogWith(
      block(
        "ts",
        'let walk = { metres: 800, unit: "m" as "m" | "km" };\n//  ^? let walk: {\n//       metres: number;\n//       unit: \'km\' | \'m\';\n//     }',
      ),
      types(
        'type Unit = typeof walk.unit;\n//   ^? type Unit = "m" | "km"\n   walk.metres;\n//      ^? number\n   walk;\n// ^? { metres: ... }',
      ),
      types(
        "const size = [walk.metres];\n//    ^? string[]\nconst other = 1;\n//                       ^? number",
      ),
    );
    const { statuses, report } = await testFile(blog);
    expect(statuses).toBe("passed, passed, failed");
    expect(report).toMatch(
      /:18: The type is not as stated.*actual: +const size: number\[\].*:20: This points at nothing/s,
    );
  });

  test("--update fills in what ^? asks, and corrects what it states", async () => {
    const blog = blogWith(
      types("const a = [1];\n//    ^?\nconst b = { c: 1 };\n//    ^? {\n//  c: string }"),
    );
    await updateFile(blog);
    expect(blog.read(POST)).toBe(
      types(
        "const a = [1];\n//    ^? const a: number[]\nconst b = { c: 1 };\n//    ^? const b: { c: number }",
      ),
    );
    expect(await testFile(blog)).toEqual(passed());
  });
});

test("Twoslash's errors and cuts are honoured, and the page shows the type and the error", async () => {
  const code =
    "// @errors: 2322\ndeclare const hidden: Set<string>;\n// ---cut---\nconst shown = hidden;\n//    ^?\nconst n: number = shown;\n// ---cut-after---\nhidden.clear();";
  const blog = await blogOf(fence("ts twoslash test:types", code)).build();
  expect(texts(blog.get(PAGE), "figure")[0].replace(/\n+/g, "\n")).toMatch(
    /^\nconst shown = hidden;\n\/\/ {4}\^\? const shown: Set<string>\nconst n: number = shown;TS2322: Type 'Set<string>' is not assignable to type 'number'.\nTypes checked with TypeScript \d+\.\d+, not run · 1 result checked$/,
  );
  expect(blog.get("/atom.xml")).not.toContain("declare");
  expect(await run(block("ts throws:TS2322", '// @errors: 2322\nconst n: number = "";'))).toEqual(
    passed(),
  );
  const wrong = await run(
    types("// @errors: 2322\nconst n = 1;"),
    types('// @errors: 2322\nconst m: number = "";\nnope;'),
  );
  expect(wrong.report.match(/:\d+: [^:\n]*/g)).toEqual([
    ":2: The block has no error TS2322",
    ":8: TS2304",
  ]);
});

test.each([
  ["A | B[]", "B[] | A", true],
  ["(A | B)[]", "A | B[]", false],
  ["{ a: 1, b?: 'x' }", '{ a: 1; b?: "x"; }', true],
  ['"a b"', '"ab"', false],
  ["(...rest: A) => B", "(...rest: C, d: A) => B", false],
  ["[A, B]", "[B, A]", false],
])("%s and %s are one type: %s", (stated, actual, expected) => {
  expect(isSameType(stated, actual)).toBe(expected);
});

describe.each(["mypy", "pyright"])("Python, with %s", (checker) => {
  testWith("python3", ...(checker === "mypy" ? ["mypy"] : []))(
    "types are checked, and reveal_type states one",
    async () => {
      const blocks = [
        block("python", "def half(n: int) -> int:\n    return n // 2"),
        types(
          "from __future__ import annotations\ndef half(n: int) -> float | None: return n\nnever = 1 / 0",
          "python",
        ),
        types(
          'reveal_type(half(1))  # => None | float\nreveal_type([half])  # a list of functions\nreveal_type({"a": len("a")})',
          "python",
        ),
        types('half("1")', "python"),
        types("reveal_type(str(1))  # revealed: int", "python"),
      ];
      const blog = new Blog({ [POST]: blocks.join("") });
      if (checker === "pyright") withPackages(blog);
      const path = process.env.PATH;
      process.env.PATH = path.replaceAll(packageFile("node_modules/.bin"), "/absent");
      const { statuses, report } = await updateFile(blog).finally(() =>
        Object.assign(process.env, { PATH: path }),
      );
      expect(statuses).toBe("passed, passed, passed, failed, failed");
      expect(report).toMatch(
        checker === "mypy"
          ? /:16: Type error: .*\[arg-type\]/
          : /:16: Type error: .*\[reportArgumentType\]/s,
      );
      expect(blog.read(POST)).toMatch(
        /len\("a"\)\}\) {2}# => dict\[str, int\]\n.*str\(1\)\) {2}# => str\n/s,
      );
    },
  );
});

test("a block that cannot be parsed does not keep the others from being checked", async () => {
  const result = await run(
    fence("ts test:types throws:SyntaxError", "const a = 1 2;"),
    types("// @errors: 2451\nlet b = 1;\nlet b = 2;"),
    types('const c: number = "";'),
  );
  expect(result.statuses).toBe("passed, passed, failed");
});

test("a type and a value may share a name, in one block or far apart", async () => {
  const result = await run(
    types("type User = { id: number };\ninterface Team { size: number }\nconst Rank = 1;"),
    types("const User = { make: (): User => ({ id: 1 }) };"),
    types("// @errors: 2322\nconst apart: string = 1;"),
    types("function Team(team: Team) { return team.size; }\ntype Rank = typeof Rank;"),
    types(
      "// @errors: 2322\nconst all: [User, Team, Rank] = [User.make(), { size: Team({ size: 1 }) }, 2];",
    ),
  );
  expect(result).toEqual(passed(5));
});

test("a comment that the checker does not read gets a warning", async () => {
  const { report } = await run(types("const a = 1 + 1; // => 3\nconst b = 2; // ^? string"));
  expect(report.match(/\d+: warning: .*/g)).toEqual([
    '2: warning: "=>" comments are not checked under test:types',
    '3: warning: This "^?" is not checked',
  ]);
});
