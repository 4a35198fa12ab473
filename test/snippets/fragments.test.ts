import { expect } from "vitest";
import { testWith } from "../support/programs.ts";
import { fence, testBlocks } from "../support/snippets.ts";

const LANGUAGES = [
  {
    language: "js",
    parts: [
      "async render({ a }) {\n  super.render();\n  return this.a;\n}",
      "function f(a, ...rest) { ... }",
      "class A {\n  ...\n  b() {\n    ...\n  }\n}",
      "const o = { a: 1, ... };\nf(...);\nconst x = ...;",
      "name: 'a',\ngreet() {},",
    ],
    broken: [
      "render( {\n  return 1;\n}",
      "function f() { ... return (; }",
      "const = 1;",
      "a b() {}",
    ],
  },
  {
    language: "ts",
    parts: ["private size(n: number): string { ... }", "abstract area(): number;"],
    broken: ["private size(n: ): string {}"],
  },
  {
    language: "jsx",
    parts: ["render() {\n  return <b />;\n}", '<A b="1" ... />'],
    broken: ["render() { return <b>; }"],
  },
  {
    language: "python",
    needs: ["python3"],
    parts: [
      "    def area(self):\n        ...",
      "if done:\n    return total",
      "def f(self, ...):\n    …",
      "def g(...): return {1: 2, ...}",
    ],
    broken: ["def f(:\n    ...", "def f():\nreturn 1"],
  },
  {
    language: "ruby",
    needs: ["ruby"],
    parts: ["class A\n  ...\n  def b\n    ...\n  end\nend", "f(1, ...)\n[1].each { ... }"],
    broken: ["class A\n  ...\n"],
  },
  {
    language: "json",
    parts: ['{ "a": ..., "b": [1, ...],\n  ...\n}', '{\n  ...\n  "a": 1\n}', '"scripts": { ... },'],
    broken: ['{ "a": 1, }', '{ "a" 1, ... }', '"a": 1 "b": 2'],
  },
  { language: "yaml", parts: ["a:\n  ...\n  b: 1"], broken: ["a:\n  ...\n  b: c: d"] },
  {
    language: "sql",
    needs: ["sqlite3"],
    parts: [
      "SELECT ... FROM a WHERE ...;",
      "CREATE TABLE t (\n  a int,\n  ...\n);",
      "SELECT a FROM t ...;",
    ],
    broken: ["SELEC ... FROM a;"],
  },
];

for (const { language, needs = [], parts, broken } of LANGUAGES) {
  testWith(...needs)(
    `${language}: a part of a program parses, and broken code does not`,
    async () => {
      const blocks = [...parts, ...broken].map((code) => fence(`${language} test:syntax`, code));
      const { statuses } = await testBlocks(...blocks);
      expect(statuses.split(", ")).toEqual([
        ...parts.map(() => "passed"),
        ...broken.map(() => "failed"),
      ]);
    },
  );
}

for (const [language, program, code] of [
  ["js", "node", "async load(id) {\n  const a = 1;\n  return a a;\n}"],
  ["python", "python3", "    def size(self):\n        a = 1\n        return a +"],
])
  testWith(program)(`${language}: a broken method is blamed at its own line`, async () => {
    const { report } = await testBlocks(fence(`${language} test:syntax`, code));
    expect(report).toMatch(/> +\d+ \| +return a/);
  });
