import fs from "node:fs";
import path from "node:path";
import { attempt } from "../../base/system/attempt.ts";
import { wordsOf } from "../process/interpreters.ts";
import { findProgram } from "../process/search-path.ts";
import { CLIENT_RUNNERS } from "../runners/database/runners.ts";
import { findPglite } from "./pglite.ts";
import { type Found, findPrograms, lackOf, scriptFor, type Wanted } from "./programs.ts";
import type { Launch, Lodging, Service } from "./service.ts";

const WANTED: Wanted = {
  names: ["postgres"],
  companions: [["initdb"], ["psql"]],
  formulas: ["postgresql"],
  folders: [
    "/usr/lib/postgresql/*/bin",
    "/usr/pgsql-*/bin",
    "/Applications/Postgres.app/Contents/Versions/*/bin",
  ],
};
/** Those that refuse a server newer than themselves, or are not on the path at all. */
const TOOLS: readonly string[] =
  "psql pg_dump pg_dumpall pg_restore pgbench createdb dropdb createuser pg_isready".split(" ");
/** On macOS; Linux allows four more. */
const LONGEST_SOCKET_PATH = 103;
const WITHHELD = /^(?:PG|PSQL|POSTGRES|DATABASE_URL$)/;

function launch(
  { server, extra, companions: [initdb = "", psql = ""] }: Found,
  lodging: Lodging,
): Launch {
  const { folder, data, temporary, port, password } = lodging;
  // Only this user can reach the socket, so there any role may connect, as on an author's own machine.
  const hasSocket =
    Buffer.byteLength(`${temporary}/.s.PGSQL.${port}`) <= LONGEST_SOCKET_PATH &&
    !temporary.includes(",");
  const url = `postgresql://postgres:${password}@127.0.0.1:${port}/postgres`;
  // With mmap, what it shares lies in the data folder, and goes with that.
  const settings = ["-D", data, "-F", "-c", "dynamic_shared_memory_type=mmap"];
  const tools = TOOLS.flatMap(
    (name) => findProgram(path.join(path.dirname(psql), name), "/") ?? [],
  );
  return {
    variables: {
      DATABASE_URL: url,
      POSTGRES_URL: url,
      PGHOST: hasSocket ? temporary : "127.0.0.1",
      PGPORT: String(port),
      PGUSER: "postgres",
      PGPASSWORD: password,
      PGDATABASE: "postgres",
    },
    files: {
      "password.sql": `ALTER ROLE postgres PASSWORD '${password}'\n`,
      ...Object.fromEntries(tools.map((tool) => [`bin/${path.basename(tool)}`, scriptFor(tool)])),
    },
    initialise: [
      ...[initdb, "--no-sync", "--pgdata", data, "--username=postgres", "--wal-segsize=1"],
      ...["--auth-local=trust", "--auth-host=scram-sha-256"],
      // Text sorts by its bytes, which is the one order that every machine has.
      ...["--encoding=UTF8", "--lc-collate=C", "--lc-messages=C"],
    ],
    prepare: [
      "/bin/sh",
      "-c",
      'exec "$@" <"$0"',
      `${folder}/password.sql`,
      server,
      "--single",
      ...settings,
      "-B",
      "128",
      "postgres",
    ],
    command: [
      server,
      ...settings,
      ...extra,
      "-h",
      "127.0.0.1",
      "-p",
      String(port),
      "-k",
      hasSocket ? temporary : "",
    ],
    stopSignal: "QUIT",
    // The file's eighth line is the server's state.
    isReady: () =>
      attempt(() => fs.readFileSync(`${data}/postmaster.pid`, "utf8"))
        ?.split("\n")[7]
        ?.trim() === "ready",
  };
}

export const postgres: Service = async (definition, project, snippets) => {
  const wantsPglite = wordsOf(definition.command ?? [])[0] === "pglite";
  const found = wantsPglite ? undefined : await findPrograms(WANTED, definition, project);
  if (!found) {
    const lack = lackOf("PostgreSQL", wantsPglite ? {} : definition, [
      "postgresql",
      "postgresql",
      "postgresql",
    ]);
    const standIn =
      wantsPglite || definition.command === undefined ? findPglite(lack, project, snippets) : lack;
    return "missing" in standIn ? standIn : { ...standIn, withheld: WITHHELD };
  }
  return {
    label: `PostgreSQL ${found.version}`,
    fingerprint: found.fingerprint,
    programs: found.programs,
    client: { runner: CLIENT_RUNNERS.postgres, command: found.companions.slice(1) },
    withheld: WITHHELD,
    launch: (lodging) => launch(found, lodging),
  };
};
