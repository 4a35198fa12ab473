// What one version of sqlite3 printed holds on another.
import { describe, expect, test } from "vitest";
import { byCells } from "../../src/snippets/results/tables.ts";
import { Blog, POST } from "../support/blog.ts";
import { current, testWith } from "../support/programs.ts";
import { block, passed, testFile } from "../support/snippets.ts";

const ROWS = "SELECT 7 AS id, 'Ann Lee' AS name, NULL AS n UNION ALL SELECT NULL, 'Bo', 1.0 / 4;";
const lines = (...all) => all.join("\n");

/** The mode, then what 3.40 and 3.53 print for ROWS. */
const TABLES = [
  [
    ".mode column",
    lines("id  name     n", "--  -------  ----", "7   Ann Lee", "    Bo       0.25"),
    lines("id   name     n", "--  -------  ----", " 7  Ann Lee", "    Bo       0.25"),
  ],
  [
    ".mode column\n.headers off",
    lines("7   Ann Lee", "    Bo       0.25"),
    lines("7  Ann Lee", "   Bo       0.25"),
  ],
  [
    ".mode box",
    lines(
      "┌────┬─────────┬──────┐",
      "│ id │  name   │  n   │",
      "├────┼─────────┼──────┤",
      "│ 7  │ Ann Lee │      │",
      "│    │ Bo      │ 0.25 │",
      "└────┴─────────┴──────┘",
    ),
    lines(
      "╭────┬─────────┬──────╮",
      "│ id │  name   │  n   │",
      "╞════╪═════════╪══════╡",
      "│  7 │ Ann Lee │      │",
      "│    │ Bo      │ 0.25 │",
      "╰────┴─────────┴──────╯",
    ),
  ],
  [
    ".mode markdown",
    lines("| id | name | n |", "|----|---|---|", "| 7  | Ann Lee | |", "|    | Bo | 0.25 |"),
    lines("| id | name | n |", "|----|---|---|", "|  7 | Ann Lee | |", "|    | Bo | 0.25 |"),
  ],
  [
    ".mode line",
    lines("  id = 7", "name = Ann Lee", "   n =", "", "  id =", "name = Bo", "   n = 0.25"),
    lines("  id: 7", "name: Ann Lee", "   n:", "", "  id:", "name: Bo", "   n: 0.25"),
  ],
];
const COLUMNS = TABLES[0][1];
const asComments = (text) => text.replace(/^/gm, "-- ");

describe.each([
  ["the system's sqlite3", "sqlite3"],
  ["a current sqlite3", current("sqlite3")],
])("%s", (_name, command) => {
  const test = testWith(command);
  const blogOf = (blocks, settings = "") =>
    new Blog({ [POST]: blocks.join("") }, `runners: { sql: { command: ${command} } }\n${settings}`);
  const check = (...blocks) => testFile(blogOf(blocks), { strict: true });
  /** Each block has a database of its own. */
  const apart = (cases) =>
    cases.map(([code, output], index) => block(`sql session:s${index}`, code, output));
  const tables = TABLES.flatMap(([mode, ...outputs]) =>
    outputs.map((output) => [`${mode}\n${ROWS}`, output]),
  );

  test("a transcript shows an error in the words of any version", async () => {
    const transcript = lines(
      "sqlite> CREATE TABLE t (a UNIQUE); INSERT INTO t VALUES (1);",
      ...["Runtime error", "Error", "Error near line 2"].flatMap((heading, index) => [
        "sqlite> INSERT INTO t VALUES (1);",
        `${heading}: UNIQUE constraint failed: t.a${index === 0 ? " (19)" : ""}`,
      ]),
      ...["Error", "Parse error", "Parse error near line 1 of a.sql"].flatMap((heading) => [
        "sqlite> SELECT * FROM absent;",
        `${heading}: no such table: absent`,
      ]),
      "sqlite> .import absent t",
      'Error: cannot open "absent"',
    );
    expect(await check(block("sql", transcript))).toEqual(passed());
  });

  test("another error fails at its line, with no path of ours", async () => {
    const { report } = await check(
      block("sql", "sqlite> SELECT 1;\n1\nsqlite> SELECT a;\nError near line 3: no such table: a"),
    );
    expect(report).toMatch(/\.md:4\b.*Parse error: no such column: a/);
    expect(report).not.toContain("block.sql");
  });

  test("a table holds by its cells, in a fence, a transcript or comments", async () => {
    const cases = [
      ...tables,
      [`sqlite> .mode column\nsqlite> ${ROWS}\n${COLUMNS}`],
      [`.mode column\n${ROWS}\n-- Output:\n${asComments(COLUMNS)}`],
      [`.mode table\n${ROWS}\n${ROWS}`, `${COLUMNS}\n${TABLES[2][2]}`],
      [`.mode column\n${ROWS}`, lines("id  name  n", "--  ----  ----", "...", "    Bo    0.25")],
      ["SELECT 1.0 / 3, 0.1 + 0.2;", "0.333333333333333|0.3"],
      ["SELECT 1.0 / 3; -- => 0.33333333333333332"],
    ];
    expect(await check(...apart(cases))).toEqual(passed(cases.length));
  });

  test("a wrong, moved or missing cell fails", async () => {
    const cases = [
      ...tables.map(([code, output]) => [code, output.replace("Bo", "Al")]),
      [`.mode column\n${ROWS}`, COLUMNS.replace("Bo       0.25", "Bo  0.25  x")],
      [`.mode column\n${ROWS}`, COLUMNS.replace("7   Ann Lee", "    7        Ann Lee")],
      [".mode column\nSELECT 5 AS a UNION ALL SELECT '-';", "a\n-\n5"],
      ["SELECT 'a  b';", "a b"],
      ["SELECT 1.0 / 3;", "0.3333"],
    ];
    expect((await check(...apart(cases))).statuses.split(", ")).toEqual(cases.map(() => "failed"));
  });

  test("NULL is no empty string, even where both are printed alike", async () => {
    const statuses = async (setting) => {
      const pairs = ["NULL; -- => NULL", "''; -- => ''", "NULL; -- => ''", "''; -- => NULL"];
      return (await check(...apart(pairs.map((pair) => [`${setting}\nSELECT ${pair}`])))).statuses;
    };
    for (const setting of [
      ".mode list",
      ".nullvalue NULL",
      ".nullvalue ∅",
      ".mode quote",
      ".mode csv",
    ])
      expect(await statuses(setting), setting).toBe("passed, passed, doubted, doubted");
  });

  test("a table keeps its Run button, stated or not", async () => {
    const cases = [
      ...tables.filter(([code]) => !code.includes(".mode line")),
      [`.mode column\n${ROWS}\nSELECT 1.0 / 3 AS third;`],
      [`.mode table\n${ROWS}`],
    ];
    const { stdout } = await blogOf(apart(cases), "playground: true\n").run(["playground"]);
    expect(stdout.match(/(?<=^\S+ ).*/gm)).toEqual(cases.map(() => "runs"));
  });
});

test("the tables of psql and mysql, and wide characters, are read by their cells too", () => {
  const cells = lines("name|a|b", "-", "漢字漢字||1");
  expect(byCells(lines("   name   | a | b", "----------+---+---", " 漢字漢字 |   | 1"))).toBe(
    cells,
  );
  expect(byCells(lines("name      a  b", "--------  -  -", "漢字漢字     1"))).toBe(cells);
  const border = "+----------+---+---+";
  expect(
    byCells(lines(border, "| name     | a | b |", border, "| 漢字漢字 |   | 1 |", border)),
  ).toBe(cells);
});
