import { describe, expect, test } from "vitest";
import { Blog, POST, post } from "../support/blog.ts";
import { testWith } from "../support/programs.ts";
import { block, fence, passed, testBlocks, testFile, updateFile } from "../support/snippets.ts";

const COMPILERS = { go: "go", rust: "rustc", c: "cc", cpp: "c++" };
const SLOW = 180_000;

/** Posts whose every block passes: the fence's options, its code, and its output. */
const SOUND = {
  go: {
    "a program": [
      [
        "",
        'package main\n\nimport "fmt"\n\nfunc main() {\n\tx := 2\n\tfmt.Println(x) // 2\n\tprintln("b")\n\tfmt.Println("c")\n}',
        "2\nb\nc",
      ],
    ],
    "values, with variables and declarations carried": [
      [
        "",
        "type Money struct{ Cents int }\nfunc (m Money) Twice() Money { return Money{m.Cents * 2} }\nm := Money{2} // => {2}\nm.Twice() // => Money{Cents: 4}",
      ],
      [
        "",
        'm == Money{2} // => true\nstrconv.Atoi("7") // => 7, <nil>\nstrings.ToUpper("a") // => "A"\nm.Cents++ // => 3',
      ],
    ],
    "a crash that later blocks survive": [
      ["", "a := []int{1}"],
      [
        'throws:"index out of range"',
        'fmt.Println("before")\nfmt.Println(a[len(a)])',
        "before\npanic: runtime error: index out of range [1] with length 1\n\ngoroutine 1 [running]:",
      ],
      ['throws:"mismatched types"', 'a[0] += "x" + a[0]'],
      ["", "len(a) // => 1"],
    ],
    "a type declared again, and a method that comes late": [
      ["", "type T struct{ A int }\nfunc (t T) Get() int { return t.A }\nfmt.Println(T{1})", "{1}"],
      ["", 'func (t T) String() string { return "T" }\nfmt.Println(T{1})', "T"],
      ["", "type T struct{ A, B int }\nT{1, 2}.Get() // => 1"],
    ],
    "a variable that a function uses, and defer": [
      ["", 'var count int\nfunc bump() { count++ }\ndefer fmt.Println("late")\nbump()', "late"],
      ["", "bump()\nfmt.Println(count)\n// Output: 2"],
    ],
    "what go test prints, with and without -v": [
      [
        "",
        'func TestSum(t *testing.T) {\n\tt.Log("adding")\n}',
        "=== RUN   TestSum\n    sum_test.go:8: adding\n--- PASS: TestSum (0.01s)\nPASS\nok  \texample.com/sum\t0.002s",
      ],
      ["", 'func TestSum(t *testing.T) {\n\tt.Log("adding")\n}', "PASS"],
      ["", "func TestSum(t *testing.T) {}", "ok  \texample.com/sum\t0.002s"],
    ],
    "tests and examples": [
      [
        "",
        'package money\n\nimport "testing"\n\nfunc Add(a, b int) int { return a + b }\n\nfunc TestAdd(t *testing.T) {\n\tif Add(1, 1) != 2 {\n\t\tt.Fail()\n\t}\n}',
      ],
      [
        "",
        "func ExampleAdd() {\n\tfmt.Println(Add(1, 2))\n\tfmt.Println(1)\n\t// Unordered output:\n\t// 1\n\t// 3\n}",
      ],
      ["", "func main() { fmt.Println(Add(2, 2)) }", "4"],
    ],
  },
  rust: {
    "a program, whose warnings are no output": [
      [
        "",
        'fn main() {\n    let unused = 1;\n    println!("a");\n    eprintln!("b");\n    println!("{}", 1 + 1); // => 2\n}',
        "a\nb\n2",
      ],
    ],
    "values, with variables and declarations carried": [
      [
        "",
        "use std::collections::{HashMap, HashSet};\n#[derive(Debug, PartialEq)]\nstruct Money { cents: i64 }\nimpl Money {\n    fn twice(&self) -> i64 { self.cents * 2 }\n}\nlet m = Money { cents: 2 }; // => Money { cents: 2 }",
      ],
      [
        "",
        'use std::collections::HashSet;\nm.twice(); // => 4\nHashSet::from([1]).len(); // => 1\nlet (a, b) = (1.0, "x"); // => (1.0, "x")\nprintln!("{m:?}"); // Money { cents: 2 }',
      ],
    ],
    "errors that later blocks survive": [
      ["", 'let s = String::from("a");'],
      [
        "throws:E0382",
        'let t = s;\nprintln!("{s}");',
        "error[E0382]: borrow of moved value: `s`\n --> src/main.rs:4:15",
      ],
      ['throws:"out of bounds"', "s.as_bytes()[s.len()];"],
      ["", 's; // => "a"'],
    ],
    "hidden lines, ? and the end of a scope": [
      [
        "",
        '# struct Loud;\n# impl Drop for Loud { fn drop(&mut self) { println!("gone") } }\nlet _loud = Loud;\nlet n: i32 = "4".parse()?; // => 4\n# Ok::<(), std::num::ParseIntError>(())',
        "gone",
      ],
      ["", "fn half(n: i32) -> i32 {\n    n / 2 // => 2\n}\nhalf(4);"],
    ],
    "rustdoc's options": [
      [",should_panic", 'panic!("no");'],
      [",compile_fail,E0384", "let a = 1;\na = 2;"],
    ],
    "a derive that takes the place of an impl, and tests": [
      [
        "",
        "struct P(i32);\nimpl PartialEq for P { fn eq(&self, _: &P) -> bool { true } }\nP(1) == P(2); // => true",
      ],
      ["", "#[derive(PartialEq)]\nstruct P(i32);\nP(1) == P(2); // => false"],
      [
        "",
        "#[cfg(test)]\nmod tests {\n    use super::*;\n    #[test]\n    fn differs() { assert!(P(1) != P(2)); }\n    #[test]\n    #[should_panic]\n    fn panics() { panic!() }\n}",
      ],
    ],
  },
  c: {
    "a program, with its streams in order": [
      [
        "",
        '#include <stdio.h>\nint main(void) {\n  printf("a\\n");\n  fprintf(stderr, "b\\n");\n  int n = 6 * 7; // => 42\n  puts("c");\n}',
        "a\nb\nc",
      ],
    ],
    "values, with variables and declarations carried": [
      [
        "",
        "#define TWO 2\ntypedef struct { int x; } Point;\nint calls = 0;\nint twice(Point p) {\n  calls++;\n  return p.x * TWO; // => 4\n}\nPoint p = {2};\nint n = twice(p); // => 4",
      ],
      ["throws:SIGSEGV", "int *nowhere = NULL;\n*nowhere = n;"],
      [
        "",
        'calls; // => 1\nn > 3; // => true\nsqrt(2.25); // => 1.5\nchar name[] = "ab"; // => "ab"\nfor (int i = 0; i < 2; i++) printf("%d\\n", i);',
        "0\n1",
      ],
    ],
    "a type declared again": [
      ["", "struct p { int x; };\nint get(struct p v) { return v.x; }"],
      ["", "struct p { int y, x; };\nstruct p v = {1, 2};\nget(v); // => 2"],
    ],
  },
  cpp: {
    "values, with variables and declarations carried": [
      [
        "",
        'struct Money {\n  int cents;\n  bool operator==(const Money&) const = default;\n};\nstd::ostream& operator<<(std::ostream& out, Money m) { return out << m.cents << "c"; }\ntemplate <class T> T twice(T x) { return x + x; }\nstd::vector<int> v{1, 2}; // => {1, 2}\nMoney m{3}; // => 3c',
      ],
      ["throws:std::out_of_range", "v.at(5);"],
      [
        "",
        'm == Money{3}; // => true\ntwice(std::string("a")); // => "aa"\nstd::cout << v.size() << "\\n"; // 2',
      ],
    ],
  },
};

/** The fence's options, its code, and the line and words of the failure. */
const BROKEN = {
  go: [
    ["", "a := 1\na + 1 // => 3", ":3: The result is not as stated"],
    ["", "a := 1\nfmt.Println(b, a)", ":3: compile error: undefined: b"],
    ["", "package main\n\nfunc main() {\n\tx := 1 // => 1\n}", ":5: compile error: "],
    ["", "package main\n\nfunc main() {\n\tfmt.Println(1)\n}", ":5: compile error: undefined: fmt"],
    ["", "var m map[int]int\nm[1] = 1", ":3: panic: assignment to entry in nil map"],
    ["", 'func TestA(t *testing.T) {\n\tt.Error("no")\n}', ":3: test failure: TestA: no"],
    [
      "",
      "func Example() {\n\tfmt.Println(1)\n\t// Output: 2\n}",
      ":4: The result is not as stated",
    ],
    ["", "func main() {\n\tfmt.Println(1)\n\t// Output: 2\n}", ":4: The result is not as stated"],
    ["", "os.Exit(0)\n1 // => 1", ":3: This stated result was never reached"],
    ["throws:panic", "panic(missing)", "does not compile"],
  ],
  rust: [
    ["", 'let a = "1";\na; // => 1', ":3: The result is not as stated"],
    ["", "let a = 1;\na = 2;", ":3: compile error [E0384]"],
    ["", "let a: Option<i32> = None;\na.unwrap();", ":3: panic: called `Option::unwrap()`"],
    ["throws:E0382", "let a: i32 = missing;", "does not compile"],
    ["throws:E0382", "let a = 1;", "raised none"],
    [
      "",
      "#[test]\nfn wrong() {\n    assert_eq!(1, 2);\n}",
      ":4: test failure: wrong: panic: assertion",
    ],
    ["", "fn main() { std::process::exit(3) }", "exit status 3"],
  ],
  c: [
    ["", "int a = 1;\na + 1; // => 3", ":3: The result is not as stated"],
    ["", "int a = 1;\nb = a;", ":3: compile error: "],
    ["", "int main(void) { return 2; }", "exit status 2"],
    ["", "int a = 1;\nassert(a == 2);", ":3: SIGABRT: Assertion"],
    ["", "int missing(void);\nmissing();", "compile error: undefined reference"],
  ],
  cpp: [
    ["", 'int a = 1;\nthrow std::runtime_error("no");', "std::runtime_error: no"],
    [
      "",
      "struct A {};\nstd::vector<A> v(2);\nstd::sort(v.begin(), v.end());",
      ":4: compile error: ",
    ],
  ],
};

const APPEND = {
  go: 'f, _ := os.OpenFile("log", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)\nf.WriteString("x")',
  rust: 'use std::io::Write;\nlet mut f = std::fs::OpenOptions::new().create(true).append(true).open("log").unwrap();\nf.write_all(b"x").unwrap();',
  c: 'FILE *f = fopen("log", "a");\nfputs("x", f);\nfflush(f);',
};
const PROGRAM = { go: "func main() {}", rust: "fn main() {}", c: "int main(void) {}" };
const LATER = {
  go: ["later()", "func later() {}"],
  rust: ["later();", "fn later() {}"],
  cpp: ["later();", "void later() {}"],
};

describe.concurrent.each(Object.entries(COMPILERS))("%s", (language, compiler) => {
  const it = testWith(compiler);

  it.for(Object.entries(SOUND[language]))(
    "%s",
    { timeout: SLOW },
    async ([, blocks], { expect }) => {
      const fences = blocks.map(([options, code, output]) =>
        block(
          options.startsWith(",") ? language + options : `${language} ${options}`,
          code,
          output,
        ),
      );
      expect(await testBlocks(...fences)).toEqual(passed(blocks.length));
    },
  );

  it.for(BROKEN[language])(
    "fails %#",
    { timeout: SLOW },
    async ([options, code, message], { expect }) => {
      const result = await testBlocks(block(`${language} ${options}`, code));
      expect(result.report).toContain(message);
      expect(result.statuses).toBe("failed");
    },
  );

  if (APPEND[language])
    it("no statement's effects happen twice", { timeout: SLOW }, async ({ expect }) => {
      const codes = [APPEND[language], "1 + 1; // => 2", PROGRAM[language], "2 + 2; // => 4"];
      const blocks = codes.map((code) =>
        block(language, language === "go" ? code.replace("; //", " //") : code),
      );
      expect(await testBlocks(...blocks, block("sh", "cat log", "x"))).toEqual(passed(5));
    });

  if (LATER[language])
    it("a block cannot use what comes after it", { timeout: SLOW }, async ({ expect }) => {
      const { statuses } = await testBlocks(
        ...LATER[language].map((code) => block(language, code)),
      );
      expect(statuses).toBe("failed, not run");
    });
});

testWith("go", "rustc")("test:syntax parses, and looks up no name", { timeout: SLOW }, async () => {
  const { statuses, report } = await testBlocks(
    fence("go test:syntax", "x := unknown(1)"),
    fence("go test:syntax", "x := 1\nif {"),
    fence("rust test:syntax", "let x = unknown(1);"),
    fence("rust test:syntax", "let x = 1;\nlet = ;"),
  );
  expect(statuses).toBe("passed, failed, passed, failed");
  expect(report).toMatch(/:6: compile error.*:13: compile error/s);
});

testWith("rustc", "cc")("saved files are found", { timeout: SLOW }, async () => {
  expect(
    await testBlocks(
      fence("rust file:money.rs", "pub fn two() -> i32 { 2 }"),
      block("rust", "mod money;\nmoney::two(); // => 2"),
      fence("c file:two.h", "int two(void);"),
      fence("c file:two.c", "int two(void) { return 2; }"),
      block("c", '#include "two.h"\ntwo(); // => 2'),
    ),
  ).toEqual(passed(2));
});

testWith("rustc")(
  "a result is updated, and hidden lines are not shown",
  { timeout: SLOW },
  async () => {
    const blog = new Blog({ [POST]: block("rust", "# let secret = 2;\nvec![secret]; // => [1]") });
    await updateFile(blog);
    expect(blog.read(POST)).toContain("# let secret = 2;\nvec![secret]; // => [2]");
    await blog.build({ test: true });
    expect(blog.site.posts[0].content.feedHtml).not.toContain("let secret");
  },
);

testWith("go")(
  "under test: true, a failure is a doubt and a missing compiler no error",
  { timeout: SLOW },
  async () => {
    const source = post("test: true", fence("go", "unknown()"));
    expect((await testFile(new Blog({ [POST]: source }))).statuses).toBe("doubted");
    const without = new Blog({ [POST]: source }, "runners: { go: { command: no-such-go } }\n");
    expect((await testFile(without, { strict: true })).report).toContain("warning: Skipped");
  },
);

testWith("rustc")("a line of a string is shown, though it starts with #", async () => {
  const blog = new Blog({
    [POST]: block("rust", 'let text = "\n# Heading\n";\n# let hidden = 1;'),
  });
  await blog.build();
  expect(blog.site.posts[0].content.feedHtml).toMatch(/# Heading\n(?!.*hidden)/s);
});

testWith("go")("a type that does not compile is one failure", async () => {
  const codes = ["type T struct{ a missing }", "t := T{}", "1 + 1 // => 2"];
  const asked = await testBlocks(...codes.map((code) => block("go", code)));
  expect(asked.statuses).toBe("failed, not run, not run");
  const source = post("test: true", codes.map((code) => fence("go", code)).join(""));
  const { statuses, report } = await testFile(new Blog({ [POST]: source }));
  expect(statuses).toBe("doubted, not run, passed");
  expect(report.match(/compile error/g)).toHaveLength(1);
});

describe("a language of the blog's own", () => {
  const withRunner = (runner, ...blocks) =>
    testFile(new Blog({ [POST]: blocks.join("") }, `runners: ${runner}\n`));

  test("keeps its runner, though one is built in", async () => {
    expect(
      await withRunner("{ go: { command: cat, extension: go } }", block("go", "own", "own")),
    ).toEqual(passed());
  });

  testWith("cc")("can have a compile step", async () => {
    const runner = "{ old: { compile: cc -Wall -o app, command: ./app, extension: c } }";
    const sound = block("old", '#include <stdio.h>\nint main() { int unused; puts("a"); }', "a");
    const { statuses, report } = await withRunner(
      runner,
      sound,
      block("old", "\nint main() { oops; }"),
    );
    expect(statuses).toBe("passed, failed");
    expect(report).toContain(":10: compile error: ");
  });

  testWith("gcc")("is in doubt if its command only compiles", async () => {
    const result = await withRunner(
      "{ c: { command: gcc, extension: c } }",
      block("c", "int main() { return 1; }"),
    );
    expect(result).toEqual({
      statuses: "doubted",
      report: expect.stringContaining("only compiled"),
    });
  });
});
