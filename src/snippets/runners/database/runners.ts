// The clients of the built-in services. A block comes to one through `services:`, and not by its language alone.
import type { Runner, Session, Workspace } from "../../../base/model/runner.ts";
import type { Database } from "../../../base/model/services.ts";

function client(
  name: Database,
  title: string,
  load: () => Promise<{ openSession(workspace: Workspace): Promise<Session> }>,
): Runner {
  return {
    name,
    title,
    languages: [],
    commands: [],
    modes: name === "redis" ? ["run"] : ["run", "syntax"],
    checksValues: true,
    open: async (workspace) => (await load()).openSession(workspace),
  };
}

export const CLIENT_RUNNERS: Readonly<Record<Database, Runner>> = {
  postgres: client("postgres", "PostgreSQL", () => import("./psql.ts")),
  mysql: client("mysql", "MySQL", () => import("./mysql.ts")),
  redis: client("redis", "Redis", () => import("./redis.ts")),
};

export const PGLITE_RUNNER: Runner = client(
  "postgres",
  "PGlite",
  () => import("./pglite/session.ts"),
);
