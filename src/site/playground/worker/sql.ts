// The worker for SQL, on SQLite's own build for browsers.
import type { Database as Connection, Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { readScript } from "../../../base/languages/database/script.ts";
import { lineAt, messageOf } from "../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Answer } from "../../../snippets/runners/database/connection.ts";
import { sessionOn } from "../../../snippets/runners/database/session.ts";
import { connectTo, type Shell } from "../../../snippets/runners/sql/connection.ts";
import { Display } from "../../../snippets/runners/sql/display.ts";
import { SYNTAX_ERROR } from "../../../snippets/runners/sql/errors.ts";
import { MOST_OUTPUT } from "../protocol.ts";
import { machine } from "./machine.ts";
import { type Serve, serveFiles, serving } from "./serve.ts";
import { obey, type Row, show } from "./sql/shell.ts";

function rowsOf(sql: string, connection: Connection, { capi }: Sqlite3Static): [string[], Row[]] {
  const statement = connection.prepare(sql);
  try {
    const names = statement.columnCount > 0 ? statement.getColumnNames([]) : [];
    const rows: Row[] = [];
    // As text, a number has the digits that the shell would print.
    while (rows.length <= MOST_OUTPUT && statement.step())
      rows.push(names.map((_, column) => capi.sqlite3_column_text(statement, column)));
    return [names, rows];
  } finally {
    statement.finalize();
  }
}

function openShell(sqlite: Sqlite3Static): Shell {
  const [connection, own] = [new sqlite.oo1.DB(), new Display()];
  return {
    display: own,
    // Like the shell, it goes on after an error.
    async read(code, display): Promise<Answer> {
      let output = "";
      const errors = readScript(code, "sqlite").statements.flatMap(
        ({ start, end }): SnippetError[] => {
          const sql = code.slice(start, end);
          try {
            if (sql.startsWith(".")) obey(sql, display);
            else if (sql !== ";") output += show(display, ...rowsOf(sql, connection, sqlite));
            return [];
          } catch (thrown) {
            const text = `Error: ${messageOf(thrown).replace(/.*result code \d+: /, "")}`;
            return [{ text, line: lineAt(code, start), isCompileError: SYNTAX_ERROR.test(text) }];
          }
        },
      );
      // With any other display, a query is only being looked at again.
      return { output: display === own ? machine.show(output) : output, errors };
    },
  };
}

export const serve: Serve = serving(async (files) => {
  serveFiles(files);
  // It would say on the console that it has no storage, which is as it should be.
  Reflect.set(globalThis, "sqlite3ApiConfig", { warn() {} });
  const module: Record<string, unknown> = await import(String(files["sqlite3.mjs"]));
  // Its name depends on how that version was bundled.
  const start = (module.default ?? Object.values(module)[0]) as () => Promise<Sqlite3Static>;
  const sqlite = await start();
  return () => sessionOn(connectTo(openShell(sqlite)));
});
