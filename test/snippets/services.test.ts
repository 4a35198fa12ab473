// A post's servers: who reaches them, how they start and end, and what happens without them.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { packageFile } from "../../src/base/system/files.ts";
import { Blog, emptyFolder, PAGE, POST, post, start, texts, writeFiles } from "../support/blog.ts";
import { CHROMIUM, hostFolder, launchBrowser } from "../support/browser.ts";
import { current, testWith } from "../support/programs.ts";
import {
  lines,
  MYSQL,
  POSTGRES,
  postWith,
  processesIn,
  REDIS,
  sharedBlog,
} from "../support/services.ts";
import { fence, passed, testFile, withPackages } from "../support/snippets.ts";

const SANDBOX = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "true"];
const ALL = "postgres, mysql, redis";
const usual = sharedBlog();
const marksIn = (html) => texts(html, "p").filter((text) => text.startsWith("Tested with"));
/** Posts of another blog then start from the same data folders, which take seconds to make. */
function withDataFolders(blog) {
  const kept = usual.blog?.path(".cache/services");
  if (kept && fs.existsSync(kept))
    fs.cpSync(kept, blog.path(".cache/services"), { recursive: true });
  return blog;
}

const STORY = [
  fence(
    "console",
    lines(
      "$ psql -qc 'CREATE TABLE visit AS SELECT 1 AS n'",
      "$ mysql -e 'CREATE TABLE visit AS SELECT 2 AS n'",
      "$ redis-cli SET visit 3",
      "OK",
      "$ redis-cli INCR other",
      "(integer) 1",
      "$ redis-cli GET other 2>&1 | cat",
      "1",
      "$ pg_dump | grep -c 'CREATE TABLE public.visit'",
      "1",
    ),
  ),
  fence("sql", "SELECT n FROM visit; -- => 1"),
  fence("mysql", "SELECT n FROM visit; -- => 2"),
  fence("redis", 'GET visit # => "3"'),
];

testWith(POSTGRES, MYSQL, REDIS, "php", [
  "php",
  "-r",
  "require 'Doctrine/ORM/autoload.php'; exit((int) !class_exists('PgSql\\Result') + !class_exists('mysqli'));",
])("Doctrine, a shell, Node and the clients all reach the post's own servers", async () => {
  const doctrine = `require 'Doctrine/ORM/autoload.php';
use Doctrine\\ORM\\Mapping as ORM;
#[ORM\\Entity, ORM\\Table('walk')]
class Walk {
    #[ORM\\Id, ORM\\Column, ORM\\GeneratedValue] public int $id;
    #[ORM\\Column] public string $name = 'Ridge';
}
foreach (['DATABASE_URL', 'MYSQL_URL'] as $name) {
    $config = Doctrine\\ORM\\ORMSetup::createAttributeMetadataConfiguration([], true);
    $manager = Doctrine\\ORM\\EntityManager::create(['url' => getenv($name)], $config);
    (new Doctrine\\ORM\\Tools\\SchemaTool($manager))->createSchema([$manager->getClassMetadata(Walk::class)]);
    $manager->persist(new Walk());
    $manager->flush();
}`;
  const node = `const { hostname, port, password } = new URL(process.env.REDIS_URL);
async function ask(commands) {
  const connection = require("node:net").connect(port, hostname).end(commands);
  return (await connection.toArray()).join("");
}
(await ask("GET visit\\r\\n")).startsWith("-NOAUTH"); // => true
await ask(\`AUTH \${password}\\r\\nINCR visit\\r\\n\`); // => "+OK\\r\\n:4\\r\\n"`;
  const strangers = lines(
    "$ PGPASSWORD=guess psql -h 127.0.0.1 -c '' 2>&1 | grep -c 'password authentication failed'",
    "1",
    "$ mysql -pguess -e '' 2>&1 | grep -c 'Access denied'",
    "1",
  );
  const result = await usual.check(
    ALL,
    ...STORY,
    fence("php", doctrine),
    ...["sql", "mysql"].map((language) =>
      fence(language, "SELECT id, name FROM walk; -- => 1 | Ridge"),
    ),
    fence("js", node),
    fence("console", strangers),
  );
  expect(result).toEqual(passed(9));
});

testWith(
  POSTGRES,
  MYSQL,
  REDIS,
  SANDBOX,
  current("postgres"),
  current("valkey-server"),
)("they work in the sandbox, also from conda's folder, and the marks name them", async () => {
  const settings = `sandbox: true\nservices:\n  postgres: { command: ${current("postgres")} }\n  redis: { command: ${current("valkey-server")} }\n`;
  const blog = withDataFolders(new Blog({ [POST]: postWith(ALL, ...STORY) }, settings));
  const marks = marksIn((await blog.build({ strict: true })).get(PAGE));
  expect(marks.map((mark) => mark.replace(/ [\d.]+(?=[ ,])| · .*/g, ""))).toEqual([
    expect.stringMatching(/^Tested with Bash, PostgreSQL, (MariaDB|MySQL) and Valkey$/),
    "Tested with PostgreSQL",
    expect.stringMatching(/^Tested with (MariaDB|MySQL)$/),
    "Tested with Valkey",
  ]);
});

testWith(POSTGRES)(
  "an idle connection of pg lives on, and an unanswered query does not",
  async () => {
    const blog = withPackages(withDataFolders(new Blog({})));
    const slow = "DO $$ BEGIN RAISE NOTICE 'soon'; PERFORM pg_sleep(0.2); END $$";
    const blocks = [
      fence(
        "js",
        `import pg from "pg";
const pool = new pg.Pool({ idleTimeoutMillis: 600_000 });
const client = new pg.Client();
await client.connect();
await pool.query("CREATE TEMP TABLE t AS SELECT 1 AS n");`,
      ),
      fence("js", '(await pool.query("TABLE t")).rows; // => [{ n: 1 }]'),
      fence(
        "js",
        `client.query("${slow}", () => setTimeout(() => pool.query("${slow}", () => console.log("late")), 100));`,
      ),
      fence("output", "late"),
    ];
    blog.write({ [POST]: postWith("postgres", ...blocks) });
    expect(await testFile(blog)).toEqual(passed(3));
  },
);

testWith(POSTGRES)("two posts at once each have their own table of the same name", async () => {
  const meeting = emptyFolder();
  const own = (name, other) => [
    fence("sql", `CREATE TABLE t AS SELECT '${name}' AS owner;`),
    // Neither goes on until both have made their table.
    fence(
      "bash timeout:60s",
      `touch ${meeting}/${name}; until [ -e ${meeting}/${other} ]; do sleep 0.05; done`,
    ),
    fence("sql", `SELECT * FROM t; -- => ${name}`),
  ];
  const results = await Promise.all([
    usual.check("postgres", ...own("ann", "bo")),
    usual.check("postgres", ...own("bo", "ann")),
  ]);
  expect(results).toEqual([passed(3), passed(3)]);
});

testWith(
  POSTGRES,
  MYSQL,
  REDIS,
)("the author's own server is not touched, whatever the environment says", async () => {
  let visits = 0;
  const home = emptyFolder();
  const listen = (address) =>
    new Promise((resolve) => {
      const server = net
        .createServer((socket) => socket.destroy(void visits++))
        .listen(address, () => resolve(server));
    });
  const own = await listen({ host: "127.0.0.1", port: 0 });
  const port = String(own.address().port);
  const sockets = await Promise.all(
    [`.s.PGSQL.${port}`, "mysql.sock"].map((name) => listen({ path: `${home}/${name}` })),
  );
  writeFiles(home, {
    ".my.cnf": `[client]\nhost=127.0.0.1\nport=${port}\n`,
    "my.cnf": `[client]\nhost=127.0.0.1\nport=${port}\n`,
    "services.conf": `[mine]\nhost=127.0.0.1\nport=${port}\n`,
  });
  const env = {
    PGHOST: home,
    PGHOSTADDR: "127.0.0.1",
    PGPORT: port,
    PGSERVICE: "mine",
    PGSERVICEFILE: `${home}/services.conf`,
    PGDATA: home,
    DATABASE_URL: `postgresql://127.0.0.1:${port}/mine`,
    REDIS_URL: `redis://127.0.0.1:${port}`,
    REDIS_PORT: port,
    MYSQL_TCP_PORT: port,
    MYSQL_UNIX_PORT: `${home}/mysql.sock`,
    MYSQL_HOME: home,
    MARIADB_HOME: home,
  };
  const byUrl = fence(
    "bash",
    'psql "$DATABASE_URL" -c "TABLE visit"\nredis-cli -u "$REDIS_URL" PING\nmysql -h localhost -e "DO 1"',
  );
  const blog = new Blog(
    { [POST]: postWith(ALL, ...STORY, byUrl) },
    `snippet_env: [${Object.keys(env)}]\n`,
  );
  const { status, output } = await withDataFolders(blog).run(["build", "--strict"], {
    ...env,
    HOME: home,
  });
  for (const server of [own, ...sockets]) server.close();
  expect([status, visits], output).toEqual([0, 0]);
});

testWith(POSTGRES, MYSQL, REDIS, SANDBOX).each([false, true])(
  "kill -9 leaves no process, file or shared memory (sandbox: %s)",
  async (sandbox) => {
    const temporary = emptyFolder();
    const busy = "SELECT count(*) FROM generate_series(1, 1e6) a, generate_series(1, 1e6) b;";
    const blog = new Blog(
      { [POST]: postWith(ALL, fence("sql timeout:60s", `\\! touch started\n${busy}`)) },
      `sandbox: ${sandbox}\n`,
    );
    const { child, done } = withDataFolders(blog).start(["build"], { TMPDIR: temporary });
    const find = (name) =>
      execFileSync("sh", ["-c", `ls -d ${temporary}/*/*/${name} 2>/dev/null; true`], {
        encoding: "utf8",
      }).trim();
    await expect.poll(() => find("home/started"), { timeout: 60_000 }).not.toBe("");
    // Ids wrap around, so they do not say which process started first.
    const startOf = (id) =>
      fs.readFileSync(`/proc/${id}/stat`, "utf8").split(") ").at(-1).split(" ")[19];
    const names = processesIn(temporary)
      .sort((a, b) => startOf(a) - startOf(b))
      .map((id) => fs.readFileSync(`/proc/${id}/comm`, "utf8").trim());
    expect(names.join()).toMatch(/postgres.*(mysqld|mariadbd).*redis-server/);
    const [postmaster] = fs
      .readFileSync(find("tmp/.service-*/data/postmaster.pid"), "utf8")
      .split("\n");
    const segments = () =>
      fs
        .readFileSync("/proc/sysvipc/shm", "utf8")
        .split("\n")
        .filter((line) => line.trim().split(/\s+/)[4] === postmaster);
    expect(segments()).toHaveLength(sandbox ? 0 : 1);

    child.kill("SIGKILL");
    await done;
    const left = () => [...processesIn(temporary), ...fs.readdirSync(temporary), ...segments()];
    await expect.poll(left, { timeout: 20_000 }).toEqual([]);
  },
);

describe("a service of the blog's own", () => {
  const COUNTER = `const fs = require("node:fs");
const [port, data] = process.argv.slice(2);
fs.writeFileSync(data + "/pid", String(process.pid));
setTimeout(() => require("node:http").createServer((_, reply) => reply.end(process.env.COUNTER_KEY)).listen(port, "127.0.0.1", () => console.log("up on " + port)), 200);`;
  const definition = (more = "") =>
    `services:\n  counter:\n    command: node servers/counter.cjs $PORT $DATA\n    env: { COUNTER_URL: "http://127.0.0.1:$PORT", COUNTER_KEY: $PASSWORD }\n    ${more}\n`;
  const USE = fence(
    "js",
    "(await (await fetch(process.env.COUNTER_URL)).text()) === process.env.COUNTER_KEY; // => true",
  );
  const blogWith = (settings, files = {}) =>
    new Blog(
      { [POST]: postWith("counter", USE, USE), "servers/counter.cjs": COUNTER, ...files },
      settings,
    );

  test.each([
    ["its port", ""],
    ["its log", "ready: { log: up on $PORT }"],
    ["a command", 'ready: [node, -e, "fetch(process.env.COUNTER_URL)"]'],
  ])("is ready by %s", async (_name, ready) => {
    expect(await testFile(blogWith(definition(ready)))).toEqual(passed(2));
  });

  testWith(SANDBOX)("runs in the sandbox", async () => {
    expect(await testFile(blogWith(`sandbox: true\n${definition()}`))).toEqual(passed(2));
  });

  test("is not started for a cached post, until its definition changes", async () => {
    const starts = path.join(emptyFolder(), "starts");
    const blog = blogWith(definition(), {
      "servers/counter.cjs": `${COUNTER}\nfs.appendFileSync("${starts}", "x");`,
    });
    for (const _ of [1, 2]) await testFile(blog, { cache: true });
    expect(fs.readFileSync(starts, "utf8")).toBe("x");
    blog.write({ "content/site.yml": `${blog.read("content/site.yml")}    timeout: 30\n` });
    await testFile(blog, { cache: true });
    expect(fs.readFileSync(starts, "utf8")).toBe("xx");
  });

  test("shows the end of its log if it ends, or is never ready", async () => {
    const crashing =
      'for (let n = 1; n <= 50; n++) console.log("line " + n); process.exitCode = 3;';
    const { statuses, report } = await testFile(
      blogWith(definition(), { "servers/counter.cjs": crashing }),
    );
    expect(statuses).toBe("failed, not run");
    expect(report).toMatch(
      /\.md:6: counter did not start: it exited with status 3[\s\S]*line 31\n[\s\S]*line 50\n/,
    );
    expect(report).not.toContain("line 30");
    const late = await testFile(blogWith(definition("ready: { log: never }\n    timeout: 1")));
    expect(late.report).toContain("counter did not start: it was not ready after 1 s");
  });

  test("is a skip that names its package, if it is missing", async () => {
    const { statuses, report } = await testFile(
      blogWith("services:\n  counter: { command: countd, package: count-server }\n"),
    );
    expect(statuses).toBe("skipped, skipped");
    expect(report).toContain(
      "Skipped: needs countd (the package count-server), which is not installed",
    );
  });

  test("needs a command, and a built-in one takes no check of readiness", async () => {
    const report = await new Blog(
      {},
      "services:\n  counter: { package: x }\n  redis: { command: a, ready: b }\n",
    ).problems();
    expect(report).toMatch(
      /site\.yml:5: [\s\S]*Add the command that starts it[\s\S]*site\.yml:6: [\s\S]*built in/,
    );
  });
});

testWith(POSTGRES)("PostgreSQL shows its log if it refuses a setting", async () => {
  const blog = new Blog(
    { [POST]: postWith("postgres", fence("sql", "SELECT 1;")) },
    "services: { postgres: { command: postgres -c work_mem=lots } }\n",
  );
  const { report } = await testFile(withDataFolders(blog));
  expect(report).toMatch(
    /PostgreSQL [\d.]+ did not start[\s\S]*invalid value for parameter "work_mem"/,
  );
});

testWith(POSTGRES)(
  "after a block that lacks its program, those that would read its tables are skipped",
  async () => {
    const file = usual.add(
      postWith(
        "postgres",
        fence("sql", "SELECT 1;"),
        fence("js needs:no-such-program", "1;"),
        fence("sql", "TABLE made_there;"),
      ),
    );
    expect((await testFile(usual.blog, { file })).statuses).toBe("passed, skipped, skipped");
  },
);

testWith("sqlite3")(
  "a missing server is a skip that names its package, and SQLite still runs",
  async () => {
    const text = postWith(
      "mysql",
      fence("sqlite", "SELECT 1; -- => 1"),
      fence("sql", "SELECT 1;"),
      fence("js", "1;"),
    );
    const { statuses, report } = await testFile(
      new Blog({ [POST]: text }, "services: { mysql: { command: /absent/mysqld } }\n"),
    );
    expect(statuses).toBe("passed, skipped, skipped");
    expect(report).toContain("mariadb-server");
  },
);

testWith(SANDBOX)(
  "with no server installed, PGlite runs what it can, and the rest names the package",
  async () => {
    const table = fence("sql", "CREATE EXTENSION citext;\nSELECT 'A'::citext = 'a'; -- => true");
    const blog = new Blog({
      [POST]: postWith("postgres", table, fence("js", "1 + 1; // => 2")),
      "content/pages/two.md": postWith("postgres", table, fence("sql session:b", "SELECT 1;")),
      "content/pages/node.md": postWith(
        "postgres",
        table,
        fence("js", "process.env.DATABASE_URL;"),
      ),
      "content/pages/copy.md": postWith("postgres", fence("sql", "\\copy t to t.csv")),
    });
    const hidden = ["/usr/lib/postgresql"]
      .filter(fs.existsSync)
      .flatMap((folder) => ["--tmpfs", folder]);
    const env = { PATH: "/usr/bin:/bin", CONDA_PREFIX: "" };
    const { status, stderr } = await start(
      "bwrap",
      [
        "--dev-bind",
        "/",
        "/",
        ...hidden,
        process.execPath,
        packageFile("dist/cli/main.js"),
        "build",
      ],
      { cwd: blog.root, env },
    ).done;
    expect(status, stderr).toBe(0);
    expect(marksIn(blog.get(PAGE))).toEqual([
      expect.stringMatching(/^Tested with PGlite [\d.]+ · 1 result checked$/),
      expect.stringMatching(/^Tested with Node [\d.]+ · 1 result checked$/),
    ]);
    expect(stderr.match(/Skipped: needs PostgreSQL \(the package postgresql\)/g)).toHaveLength(3);
    expect(stderr.match(/(?<=since the post uses ).*/g).sort()).toEqual([
      "a connection from another language.",
      "a second session.",
      "psql's \\copy.",
    ]);
  },
);

testWith(POSTGRES, CHROMIUM)(
  "readers run and edit PostgreSQL blocks, where PGlite gives the same",
  async () => {
    const text = postWith(
      "postgres",
      fence("sql hidden:true", "CREATE TABLE t AS SELECT '<b>x</b>' AS s, NULL AS n;"),
      fence("sql", "db=# SELECT * FROM t;\n    s     | n\n----------+---\n <b>x</b> |\n(1 row)"),
      fence("sql", "SELECT 6 * 7; -- => 42"),
      fence("sql", "SELECT version();"),
    );
    const blog = await withDataFolders(new Blog({ [POST]: text }, "playground: true\n")).build();
    const notice = Object.keys(blog.output()).find((name) =>
      /pglite-.*\/licences\.txt$/.test(name),
    );
    expect(blog.get(`/${notice}`)).toMatch(/Apache License.*PostgreSQL Global Development Group/s);
    expect(blog.get(PAGE)).toContain('<span class="prompt">db=# </span>');
    const [host, browser] = await Promise.all([hostFolder(blog.path("_site")), launchBrowser()]);
    try {
      const page = await browser.newPage();
      await page.goto(host.url + PAGE);
      const runnable = page.locator("figure:has([data-run]):visible");
      expect(await runnable.count()).toBe(2);
      const [transcript, product] = [runnable.first(), runnable.last()];
      await transcript.getByRole("button", { name: "Run", exact: true }).click();
      await expect
        .poll(() => transcript.locator(".status").textContent(), { timeout: 90_000 })
        .toContain("As the post says");
      await product.getByRole("button", { name: "Edit" }).click();
      await product.locator("textarea").fill("SELECT s FROM t; -- => 42");
      await page.keyboard.press("Control+Enter");
      await expect
        .poll(() => product.innerText(), { timeout: 90_000 })
        .toContain("<b>x</b>\n(1 row)");
    } finally {
      host.close();
      await browser.close();
    }
  },
);

describe("front matter", () => {
  const SQLITE = fence("sql test:run", "SELECT typeof(1); -- => integer");

  testWith("sqlite3")(
    "a value of another shape stays the layouts', and only a tested post is told",
    async () => {
      const blog = new Blog({
        "content/pages/a.md": post("services: [design, postgres]"),
        "content/pages/b.md": post("services: [{ name: postgres }]", SQLITE),
        "content/pages/c.md": post("services: [postgress]", SQLITE),
        "content/pages/d.md": post("services: redis", SQLITE),
      });
      const { status, stderr } = await blog.run(["build"]);
      expect([status, stderr.match(/^\S+(?= warning)/gm)]).toEqual([
        0,
        ["content/pages/c.md:2:", "content/pages/d.md:2:"],
      ]);
      expect(stderr).toMatch(/Did you mean "postgres"\?[\s\S]*Write "services: \[redis\]"/);
    },
  );

  testWith("sqlite3")("a block that is written for a server suggests it", async () => {
    const text = post(
      "test: true",
      fence("sql", "SELECT now()::date;") +
        fence("mysql", "SELECT 1;") +
        fence("redis test:run", "PING"),
    );
    const { report } = await testFile(new Blog({ [POST]: text }));
    for (const name of ["postgres", "mysql", "redis"])
      expect(report).toContain(`"services: [${name}]"`);
  });

  testWith(REDIS)("a frozen post needs no server, and thaws when its services change", async () => {
    const blog = new Blog({ [POST]: postWith("redis", fence("js", "1; // => 1")) });
    expect((await blog.run(["freeze"])).status).toBe(0);
    blog.write({
      "content/site.yml": `${blog.read("content/site.yml")}services: { redis: { command: /absent }, mysql: { command: /absent } }\n`,
    });
    expect(await testFile(blog)).toEqual(passed());
    blog.write({ [POST]: blog.read(POST).replace("redis", "mysql") });
    expect((await testFile(blog)).statuses).toBe("skipped");
  });
});
