// What people paste from psql, mysql and redis-cli is run on real servers, and compared by its cells.
import fs from "node:fs";
import { describe, expect } from "vitest";
import { packageFile } from "../../src/base/system/files.ts";
import { current, testWith } from "../support/programs.ts";
import { lines, MYSQL, POSTGRES, postWith, REDIS, sharedBlog } from "../support/services.ts";
import { fence, passed, testFile } from "../support/snippets.ts";

const fixture = (name) => fs.readFileSync(packageFile(`test/fixtures/services/${name}.md`), "utf8");
const usual = sharedBlog();
const commands = (paths) =>
  `services:\n${Object.entries(paths)
    .map(([name, command]) => `  ${name}: { command: "${command}" }\n`)
    .join("")}`;
const newest = sharedBlog(
  commands({
    postgres: current("postgres"),
    mysql: current("mysqld"),
    redis: current("valkey-server"),
  }),
);
const embedded = sharedBlog(commands({ postgres: "pglite" }));

/** Each case has a session of its own, so that none hides the next. */
const apart = (cases, language = "sql") =>
  cases.map((each, index) => {
    const [code, output] = [each].flat();
    return (
      fence(`${language} session:s${index}`, code) +
      (output === undefined ? "" : fence("output", output))
    );
  });
const allFailed = (cases) => cases.map(() => "failed").join(", ");

describe.each([
  ["the system's PostgreSQL", usual, POSTGRES, "postgres", "psql"],
  ["a current PostgreSQL", newest, current("postgres"), "postgres", "psql"],
  ["PGlite", embedded, "node", "postgres", "psql"],
  ["the system's MariaDB", usual, MYSQL, "mysql", "mysql"],
  ["a current MySQL", newest, current("mysqld"), "mysql", "mysql"],
  ["the system's Redis", usual, REDIS, "redis", "redis"],
  ["a current Valkey", newest, current("valkey-server"), "redis", "redis"],
])("%s", (_name, { check }, program, service, name) => {
  testWith(program)("holds every way of pasting a session", async () => {
    const text = fixture(name);
    const count = text.match(/^```/gm).length / 2 - (text.match(/^```output/gm)?.length ?? 0);
    expect(await check(service, text)).toEqual(passed(count));
  });
});

describe("PostgreSQL", () => {
  const test = testWith(POSTGRES);
  const { check } = usual;
  const ROWS = "SELECT * FROM (VALUES (1, 'a', NULL), (2, '', 'x')) AS t (id, s, n) ORDER BY id;";
  const TABLE = lines(" id | s | n", "----+---+---", "  1 | a |", "  2 |   | x", "(2 rows)");
  const inComments = (table) => `${ROWS}\n${table.replace(/^/gm, "-- ")}`;
  const everywhere = (table) => [
    [ROWS, table],
    `db=# ${ROWS}\n${table}`,
    `${ROWS}\n${table}`,
    inComments(table),
  ];

  test("a table holds whatever its borders, with NULL blank or spelled out", async () => {
    const cases = [
      TABLE,
      lines("| id | s | n |", "|---|---|---|", "| 1 | a | NULL |", "| 2 | '' | x |"),
      lines("id  s  n", "--  -  ------", "1   a  (null)", "2      x"),
      lines(
        "-[ RECORD 1 ]",
        "id | 1",
        "s  | a",
        "n  |",
        "-[ RECORD 2 ]",
        "id | 2",
        "s  |",
        "n  | x",
      ),
      TABLE.replace("  1 | a |", "..."),
      TABLE.replaceAll(" ", "\u00a0").replace("2\u00a0rows", "2 rows"),
    ].flatMap((table) => [[ROWS, table], `db=# ${ROWS}\n${table}`, inComments(table)]);
    expect(await check("postgres", ...apart(cases))).toEqual(passed(cases.length));
  });

  test("a changed cell, header, row or count fails, wherever the table stands", async () => {
    const cases = [
      TABLE.replace("| a", "| b"),
      TABLE.replace("| n", "| m"),
      TABLE.replace("  1 | a |\n", ""),
      TABLE.replace("(2 rows)", "  3 | c |"),
      TABLE.replace("2 rows", "3 rows"),
      lines(" id | s | n", "----+---+---", "  2 |   | x", "  1 | a |"),
    ].flatMap(everywhere);
    cases.push(
      "db=# SELECT 'Time: 5 ms' AS a;\n a\n---\n Time: 6 ms",
      "db=# SELECT 'Time: 5 ms' AS a;\n a\n---\n Time: 6 ms\n(1 row)",
      "db=# SELECT 'a|b' AS x, 'c' AS y;\n x | y\n---+---\n a | b|c",
      "db=# SELECT 1 AS a;\n a\n---\n 1\n(2 lignes)",
      ...[
        "(VALUES (1), (2) ORDER BY 1 LIMIT 2);",
        "WITH t AS (VALUES (1), (2)) ((TABLE t ORDER BY 1)) LIMIT 2;",
        "PREPARE p AS VALUES (1), (2) ORDER BY 1; EXECUTE p;",
      ].map((query) => `db=# ${query}\n column1\n---\n 2\n 1`),
    );
    expect((await check("postgres", ...apart(cases))).statuses).toBe(allFailed(cases));
  });

  test("a table in the next fence is the output, also if that fence is called text", async () => {
    const wrong = TABLE.replace("| a", "| b");
    const pairs = [
      ["", TABLE],
      ["sql", TABLE],
      ["text", TABLE],
      ["text", wrong],
      ["txt", wrong],
      ["", wrong],
      ["sql", wrong],
    ];
    const blocks = pairs.map(
      ([language, table], index) => fence(`sql session:s${index}`, ROWS) + fence(language, table),
    );
    expect((await check("postgres", ...blocks)).statuses).toBe(
      "passed, passed, passed, failed, failed, failed, failed",
    );
  });

  test("NULL is not an empty string, and a blank row is a row", async () => {
    const cases = [
      ...everywhere(TABLE.replace("2 |   |", "2 | NULL |")),
      ...everywhere(TABLE.replace("| a |", "| a | ''")),
      "db=# SELECT NULL AS a, NULL AS b;\n a | b\n---+---\n NULL |",
      "SELECT ''; -- => NULL",
      "SELECT NULL; -- => ''",
      "db=# VALUES (1, 1), (NULL, NULL);\n column1 | column2\n---+---\n 1 | 1",
      "SELECT 1 AS a UNION ALL SELECT NULL;\n-- | a |\n-- |---|\n-- | 1 |",
      "db=# VALUES (1), (NULL), (2) ORDER BY 1;\n column1\n---\n\n 1\n 2\n(3 rows)",
      "db=# VALUES (1), (NULL), (2) ORDER BY 1 DESC;\n column1\n---\n 2\n 1\n\n(3 rows)",
      "db=# VALUES ('a'), ('') ORDER BY 1;\n column1\n---\n a",
    ];
    expect((await check("postgres", ...apart(cases))).statuses).toBe(allFailed(cases));
  });

  test("another order of rows is a warning, unless the query itself has ORDER BY", async () => {
    const table = lines(" n", "---", " 2", " 1", "(2 rows)");
    const query = "SELECT n, row_number() OVER (ORDER BY n) * 0 AS z FROM generate_series(1, 2) n;";
    const cases = [
      `db=# SELECT generate_series(1, 2) AS n;\n${table}`,
      [query, lines(" n | z", "---+---", " 2 | 0", " 1 | 0")],
      `SELECT generate_series(1, 2) AS n;\n${table.replace(/^/gm, "-- ")}`,
      `db=# PREPARE p (int) AS SELECT generate_series(1, $1) AS n;\ndb=# EXECUTE p (2);\n${table}`,
      "db=# VALUES (1), (NULL) ORDER BY 1;\n column1\n---\n 1",
    ];
    const file = usual.add(
      postWith("postgres", ...apart(cases)).replace("test: true", "test: true\nexact: true"),
    );
    const { statuses, report } = await testFile(usual.blog, { file });
    expect(statuses).toBe(passed(5).statuses);
    expect(report.match(/warning: The result also has a blank row/g)).toHaveLength(1);
    expect(
      report.match(/warning: The rows are as stated, but came in another order.*no ORDER BY/g),
    ).toHaveLength(4);
  });

  test("an error has to be shown, and to be the one that is shown", async () => {
    const cases = [
      "db=# SELECT 1 / 0;",
      "db=# SELECT 1 / 0;\n...",
      "db=# SELECT 1 / 0;\nERROR:  out of cheese",
      "db=# SELECT 1 / 1;\nERROR:  division by zero",
      "SELECT 1 / 1;\n-- ERROR:  division by zero",
      "db=# DO $$ BEGIN RAISE NOTICE 'a'; END $$;\nNOTICE:  b\nDO",
      "db=# CREATE TEMP TABLE t (); INSERT INTO t DEFAULT VALUES;\nCREATE TABLE\nINSERT 0 2",
      "db=# SELECT 1 AS unshown;",
      "SELECT 1; -- (2 rows)",
      "\\nonsense",
      "SELECT 'never closed;",
      "CREATE EXTENSION absent;",
      "SELECT 1;\n\nSELECT 2,\n  missing;",
    ];
    const { statuses, report } = await check("postgres", ...apart(cases));
    expect(statuses).toBe(allFailed(cases));
    expect(report).toMatch(/column "missing" does not exist\n[^>]*> +\d+ \| {3}missing;/);
    expect(report).toContain("install the extension");
    expect(report).not.toContain("block.sql");
  });

  test("psql's own commands work, and write no mark of ours into a file", async () => {
    const result = await check(
      "postgres",
      fence(
        "sql",
        lines(
          "CREATE DATABASE shop; CREATE ROLE ann LOGIN;",
          "\\c shop ann",
          "\\set ON_ERROR_STOP on",
          "SELECT 1 / 0; -- ERROR:  division by zero",
          "\\echo went on",
          "SELECT current_user AS who \\gset",
          "\\if true",
          "\\echo :who",
          "\\endif",
        ),
      ),
      fence("output", "went on\nann"),
      fence(
        "sql",
        lines(
          "\\pset format csv",
          "\\o rows.csv",
          "SELECT 1 AS a, NULL AS b;",
          "\\o",
          "\\pset format aligned",
          "SELECT NULL; -- => NULL",
          "\\q",
        ),
      ),
      fence("console", "$ wc -c < rows.csv\n7"),
      fence("sql", "SELECT current_database(); -- => postgres"),
    );
    expect(result).toEqual(passed(4));
  });

  test("--update writes the real table, in a transcript, a fence and a comment", async () => {
    const stale = TABLE.replace("| a", "| b");
    const file = usual.add(postWith("postgres", ...apart(everywhere(stale))));
    await testFile(usual.blog, { file, update: true });
    expect(usual.blog.read(file).match(/1 \| \w \|$/gm)).toEqual(Array(4).fill("1 | a |"));
    expect(await testFile(usual.blog, { file })).toEqual(passed(4));
  });

  test("a second session is a second connection, and may wait for the first", async () => {
    const [a, b] = ["a", "b"].map((name) => (code) => fence(`sql session:${name}`, code));
    const result = await check(
      "postgres",
      a(
        "CREATE TABLE seat AS SELECT 1 AS id, 10 AS free UNION SELECT 2, 10;\nBEGIN;\nUPDATE seat SET free = 9 WHERE id = 1;",
      ),
      b(
        "BEGIN;\nSELECT free FROM seat WHERE id = 1; -- => 10\nUPDATE seat SET free = 0 WHERE id = 2;",
      ),
      b("b=*# UPDATE seat SET free = free - 1 WHERE id = 1 RETURNING free;\n free\n------\n    9"),
      a("a=*# UPDATE seat SET free = 5 WHERE id = 2;\nERROR:  deadlock detected\na=!# ROLLBACK;"),
      a(
        "a=# SET lock_timeout = '1500ms';\na=# DELETE FROM seat;\nERROR:  canceling statement due to lock timeout",
      ),
      b("COMMIT;"),
      a("SELECT sum(free) FROM seat; -- => 9"),
    );
    expect(result).toEqual(passed(7));
  });

  test("a wait that nothing ends says so", async () => {
    const { statuses, report } = await check(
      "postgres",
      fence("sql", "SELECT pg_advisory_lock(1);"),
      fence("sql session:b timeout:2s", "SELECT pg_advisory_lock(1);"),
    );
    expect(statuses).toBe("passed, failed");
    expect(report).toContain("It was waiting for another session");
  });

  test("test:syntax finds the line of a syntax error", async () => {
    const { report } = await check(
      "postgres",
      fence("sql test:syntax", "SELECT 1;\nSELECT 2\nFROM FROM t;"),
    );
    expect(report).toMatch(/\.md:8: ERROR: +syntax error at or near "FROM"/);
  });
});

testWith(MYSQL)(
  "MySQL: a wrong cell, count or error fails, and a session may wait for a lock",
  async () => {
    const cases = [
      "mysql> SELECT NULL AS a, 1 AS b;\n+---+---+\n| a | b |\n+---+---+\n|   | 1 |\n+---+---+",
      "mysql> SELECT '' AS a;\n+------+\n| a    |\n+------+\n| NULL |\n+------+",
      "mysql> SELECT 1 AS a\\G\n*** 1. row ***\na: 2",
      "mysql> DO 1;\nQuery OK, 1 row affected (0.00 sec)",
      "mysql> SELECT a;\nERROR 1146 (42S02): Table 'a' doesn't exist",
      "SELEC 1;",
      "mysql> SELECT 'a' AS a UNION ALL SELECT '';\n+---+\n| a |\n+---+\n| a |\n+---+",
    ];
    const { statuses } = await usual.check(
      "mysql",
      fence(
        "sql",
        "CREATE TABLE t (n INT PRIMARY KEY, m INT); INSERT INTO t VALUES (1, 1);\nBEGIN; UPDATE t SET m = 2;",
      ),
      fence("sql session:b", "SELECT m FROM t; -- => 1\nSELECT m FROM t FOR UPDATE; -- => 2"),
      fence("sql", "COMMIT;"),
      ...apart(cases),
      fence("sql test:syntax", "SELEC 1;"),
    );
    expect(statuses).toBe(`passed, passed, passed, ${allFailed(cases)}, failed`);
  },
);

testWith(REDIS)("Redis: a wrong reply fails, and a session may wait for a list", async () => {
  const cases = [
    'redis> ECHO a\n"b"',
    "redis> INCR n\n(integer) 2",
    'redis> RPUSH l a b\n(integer) 2\nredis> LRANGE l 0 -1\n1) "b"\n2) "a"',
    'redis> HSET h a 1 b 2\n(integer) 2\nredis> HGETALL h\n1) "a"\n2) "2"\n3) "b"\n4) "1"',
    "NONSENSE",
    "SUBSCRIBE news",
  ];
  const { statuses, report } = await usual.check(
    "redis",
    fence("redis", 'redis> BLPOP jobs 0\n1) "jobs"\n2) "wash"'),
    fence("redis session:b", "RPUSH jobs wash"),
    ...apart(cases, "redis"),
  );
  expect(statuses).toBe(`passed, passed, ${allFailed(cases)}`);
  expect(report).toContain("SUBSCRIBE listens for ever");
});

describe.each([
  ["the system's sqlite3", "sqlite3"],
  ["a current sqlite3", current("sqlite3")],
])("%s", (_name, command) => {
  const { check } = sharedBlog(`exact: true\nrunners: { sql: { command: ${command} } }\n`);
  const ROWS = "SELECT 1 AS id, NULL AS n, '' AS s UNION ALL SELECT 2, 0.5, 'x';";
  const TABLE = lines(" id |  n   | s", "----+------+---", "  1 | NULL |", "  2 |  0.5 | x");
  const everywhere = (table) => [
    [ROWS, table],
    [`.mode box\n${ROWS}`, table],
    [`.mode column\n${ROWS}`, table],
    `sqlite> ${ROWS}\n${table}`,
    `${ROWS}\n${table.replace(/^/gm, "-- ")}`,
  ];

  testWith(command)(
    "a table is compared by its cells in any mode, and NULL is no empty string",
    async () => {
      const right = [
        ...everywhere(TABLE),
        ...everywhere(TABLE.replace("NULL", "")),
        [`${ROWS}\n.mode column\nSELECT 3 AS c;`, `${TABLE}\nc\n-\n3`],
        ["VALUES (NULL), (1), (NULL), (2), (NULL);", "1\n\n2"],
        [".mode column\nSELECT 1 AS a, 2 AS b UNION ALL SELECT NULL, NULL;", "a  b\n-  -\n1  2"],
        [
          ".mode column\nSELECT 1 AS a, 2 AS b UNION ALL SELECT NULL, NULL;",
          "| a | b |\n|---|---|\n| 1 | 2 |\n|   |   |",
        ],
        ["SELECT 1 AS a UNION ALL SELECT NULL;", "| a |\n|---|\n| 1 |\n|   |"],
      ];
      expect(await check("", ...apart(right))).toEqual(passed(right.length));
      const wrong = [
        TABLE.replace("| x", "| y"),
        TABLE.replace("NULL |", "| NULL"),
        TABLE.replace("NULL", "''"),
      ].flatMap(everywhere);
      const BLANK = "SELECT 1 AS a UNION ALL SELECT NULL;";
      wrong.push(`${BLANK}\n-- | a |\n-- |---|\n-- | 1 |`, [
        `.mode markdown\n${BLANK}`,
        "| a |\n|---|\n| 1 |",
      ]);
      expect((await check("", ...apart(wrong))).statuses).toBe(allFailed(wrong));
    },
  );

  testWith(command)("another order of rows is a warning, without ORDER BY", async () => {
    const query = "SELECT 1 UNION ALL SELECT 2";
    const { statuses, report } = await check(
      "",
      ...apart([
        [`${query};`, "2\n1"],
        [`${query} ORDER BY 1;`, "2\n1"],
      ]),
    );
    expect(statuses).toBe("passed, failed");
    expect(report).toContain("warning: The rows are as stated, but came in another order");
  });

  testWith(command)(
    "a heading with dashes under it, or a picture of a table, is no result",
    async () => {
      const cases = [
        "SELECT 1;\n-- Next part\n-- ---------\nSELECT 2;",
        `CREATE TABLE t (id, n, s);\n${TABLE.replace(/^/gm, "-- ")}`,
      ];
      expect(await check("", ...apart(cases))).toEqual(passed(2));
    },
  );
});
