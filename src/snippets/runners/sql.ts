import type { Runner } from "../../model/runner.ts";

export const sql: Runner = {
  name: "sql",
  title: "SQLite",
  languages: ["sql"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["sqlite3"]],
  versionArguments: ["--version"],
  open: async (workspace) => (await import("./sql/session.ts")).openSession(workspace),
};
