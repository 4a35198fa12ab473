import { ROW_COUNT } from "../../../base/languages/database/printed.ts";
import { readScript } from "../../../base/languages/database/script.ts";
import { lineAt } from "../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import { plainCells } from "../../results/replies.ts";
import { lackingIn, type Wordings } from "../common/lacking.ts";
import { startClient } from "./client.ts";
import type { Answer } from "./connection.ts";
import { asRows, plainRows } from "./rows.ts";
import { sessionOn } from "./session.ts";

/** At this level the client says how many rows there were, and first repeats the statement. */
const VERBOSE = "-vv";
const ECHO = /^-{14}\n[\s\S]*?\n-{14}\n\n/gm;
const ERROR = /^ERROR(?: (\d+)(?: \(\w+\))?)?( at line \d+(?: in file: '.*?')?): .*/gm;
const SYNTAX_ERROR = "1064";
const LACKS: Wordings = {
  table: /^ERROR 1146 .*'(?:.*\.)?(.*)' doesn/,
  "free name": /^ERROR 1050 .*'(.*)'/,
};
const ASIDE =
  /^(?:Query OK\b|Rows matched: |Records: |Database changed$|Show warnings \w+\.$|Bye$|(?:Note|Warning) \(Code \d+\): )/;
/** Only an interactive client prints these. */
const INTERACTIVE =
  /^(?:Reading table information for|You can turn off this feature|Database changed$)/;

function isAside(line: string): boolean {
  return ROW_COUNT.test(line) || ASIDE.test(line);
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const client = startClient(workspace, {
    // Newer clients have to be allowed their own commands, and older ones only warn of that.
    command: `"$@" --defaults-file="$MYSQL_HOME/my.cnf" --loose-commands --loose-system-command --table --force --unbuffered ${VERBOSE}`,
    signal: (done) => `\\! ${done}`,
  });
  const { output: greeting } = await client.type("SELECT CONCAT('id ', CONNECTION_ID()) AS own;");
  const id = /\| id (\d+)/.exec(greeting)?.[1] ?? "0";

  async function send(code: string): Promise<Answer> {
    if (/^(?:exit|quit|\\q);?$/i.test(code)) return { ...(await client.type("\\q")), errors: [] };
    const { output, hasEnded } = await client.type(
      `\\. ${workspace.stash("block.sql", `${code}\n`)}`,
    );
    const errors: SnippetError[] = [];
    const plain = output.replace(ECHO, "").replace(ERROR, (report, number, place) => {
      const text = report.replace(place, "");
      const isCompileError = number === SYNTAX_ERROR;
      errors.push({
        text,
        isCompileError,
        lacks: lackingIn(text, LACKS),
        line: isCompileError ? Number(/\d+$/.exec(text)?.[0] ?? 1) : 1,
      });
      return text;
    });
    return { output: plain, errors, hasEnded };
  }

  async function parse(code: string): Promise<SnippetError | undefined> {
    for (const { start, end, words, isFinished } of readScript(code, "mysql").statements) {
      if (/^(?:\\|(?:delimiter|source|exit|quit)$)/.test(words[0] ?? "")) continue;
      const sql = code.slice(start, isFinished ? end - (words.at(-1)?.length ?? 0) : end);
      const hex = Buffer.from(sql).toString("hex");
      const { errors } = await send(
        `SET @code = CONVERT(X'${hex}' USING utf8mb4); PREPARE parsed FROM @code;`,
      );
      const error = errors.find(({ isCompileError }) => isCompileError);
      if (error) return { ...error, line: lineAt(code, start) + (error.line ?? 1) - 1 };
    }
    return undefined;
  }

  const waits = `SELECT CONCAT('held', ' up') FROM information_schema.processlist
    LEFT JOIN information_schema.innodb_trx ON trx_mysql_thread_id = id
    WHERE id = ${id} AND (trx_state = 'LOCK WAIT' OR state LIKE '%lock')`;
  return sessionOn({
    dialect: "mysql",
    printsErrors: true,
    isAside,
    comparable: plainCells,
    comparableInComments: (text) => asRows(text, "NULL", true),
    rowsOf: ({ output }) => plainRows(output, isAside, true),
    asStated: (line) => (INTERACTIVE.test(line) ? "" : line),
    send: ({ code }) => send(code),
    parse,
    isBlocked: () => client.answers(["-e", waits], "held up"),
  });
}
