import fc from "fast-check";
import { expect, test } from "vitest";
import { formatOption, parseFenceOptions } from "../../src/markdown/fence-options.ts";

function parse(info) {
  const problems = [];
  const options = parseFenceOptions(info, { file: "a.md", line: 1 }, (problem) =>
    problems.push(problem),
  );
  return { options, problems };
}

test.each([
  ["Ruby", { language: "ruby" }],
  [
    "ruby A title http://a.example/x?y=1 Link text",
    { title: "A title", url: "http://a.example/x?y=1", link_text: "Link text" },
  ],
  ["sh /etc/hosts", { title: "/etc/hosts", url: undefined }],
  ["cpp std::vector and Example file: one", { title: "std::vector and Example file: one" }],
  [
    'js start:10 mark:2,4-6 linenos:false title:"a b"',
    {
      start: 10,
      mark: [
        [2, 2],
        [4, 6],
      ],
      linenos: false,
      title: "a b",
    },
  ],
  [
    'js test:run throws:"not a number" needs:nc,tmux timeout:1.5s',
    { test: "run", throws: "not a number", needs: ["nc", "tmux"], timeout: 1500 },
  ],
  ["Tricks lang:coffeescript", { language: "coffeescript", title: "Tricks" }],
])("%s", (info, expected) => {
  expect(parse(info)).toMatchObject({ options: expected, problems: [] });
});

test.each([
  ["js lineos:false", "warning", 'Did you mean "linenos:false"?'],
  ["js mark:two", "warning", "mark:2,4-6"],
  ["js test:rnu", "error", 'Did you mean "run"?'],
  ["js tset:run", "error", 'Did you mean "test:run"?'],
  ["js test: run", "error", "run, syntax, types, skip"],
  ["js test:run timeout:soon", "error", "30s"],
  ["js file:../x.js", "error", "inside the scratch folder"],
])("%s is reported", (info, severity, remedy) => {
  expect(parse(info).problems).toMatchObject([
    { severity, remedy: expect.stringContaining(remedy) },
  ]);
});

test("any quoted title reads back, wherever it stands among the options", () => {
  const others = fc.shuffledSubarray(["start:3", "test:run", "mark:1-2", "hidden:true"]);
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), others, fc.nat(4), (title, words, position) => {
      const { options, problems } = parse(
        `js ${words.toSpliced(position, 0, formatOption("title", title)).join(" ")}`,
      );
      expect([options.title, options.test, problems]).toEqual([
        title,
        words.includes("test:run") ? "run" : undefined,
        [],
      ]);
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test("no text asks for a test unless it says so", () => {
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(..."ab :\"'\\/,-1", "title:", "mark:", "test") }),
      (info) => {
        expect(parse(info).options.test).toBeUndefined();
      },
    ),
    { seed: 4, numRuns: 1000 },
  );
});
