// PostgreSQL as a session sees it, whether psql or PGlite is behind it.
import { COMMAND_TAG, NOTICE, ROW_COUNT } from "../../../base/languages/database/printed.ts";
import { readScript } from "../../../base/languages/database/script.ts";
import { lineAt } from "../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import { plainCells } from "../../results/replies.ts";
import { isTiming } from "../../results/timings.ts";
import { lackingIn, type Wordings } from "../common/lacking.ts";
import type { Answer, Connection } from "./connection.ts";
import { asRows, plainRows } from "./rows.ts";

/** What psql says beside a result. */
const ASIDES: readonly RegExp[] = [
  ROW_COUNT,
  NOTICE,
  COMMAND_TAG,
  /^(?:DETAIL|HINT|CONTEXT|QUERY|[A-Z]+ NAME): |^(?:PL\/pgSQL function|SQL statement|SQL function|drop cascades to) /,
  /^(?:Expanded display|Timing|Null display|Tuples only|Pager usage|Output format|Field separator|Border style|Line style) is /,
  /^(?:You are now connected to|Asynchronous notification|Default footer is|Query buffer reset) /,
];
const SYNTAX_ERROR = /^ERROR: +(?:42601: )?(?:syntax error|unterminated )/;
const LACKS: Wordings = {
  table: /^ERROR: +(?:\w+: )?(?:relation|table|view|index|sequence) "(.*)" does not exist/,
  name: /^ERROR: +(?:\w+: )?(?:function ([\w.]+)\(.*|(?!column )\w[\w ]* "(.*)") does not exist|extension "(.*)" is not available/,
  input: /^ERROR: +(?:\w+: )?there is no parameter/,
  "free name": /^ERROR: +(?:\w+: )?\w+ "(.*?)" already exists/,
};
const NO_EXTENSION = /extension ".*" is not available|could not open extension control file/;
const INSTALL_IT =
  "If the name is right, install the extension for this server, as its own package or with postgresql-contrib. Or add test:skip.";

function isAside(line: string): boolean {
  return isTiming(line) || ASIDES.some((aside) => aside.test(line));
}

/** `report` is an error as psql prints it, and `line` the one on which its statement starts. */
export function errorFrom(report: string, line: number): SnippetError {
  const [text = ""] = report.split("\n");
  const within = Number(/^LINE (\d+): /m.exec(report)?.[1] ?? 1);
  const remedy = NO_EXTENSION.test(text) ? INSTALL_IT : undefined;
  return {
    text,
    remedy,
    lacks: lackingIn(text, LACKS),
    line: line + within - 1,
    isCompileError: SYNTAX_ERROR.test(text),
  };
}

export function postgresThrough(
  send: (code: string) => Promise<Answer>,
  isBlocked?: Connection["isBlocked"],
): Connection {
  /** In a transaction that has failed, the server still parses a statement, and then refuses it. */
  async function parse(code: string): Promise<SnippetError | undefined> {
    for (const { start, end, words } of readScript(code, "postgres").statements) {
      if (words[0]?.startsWith("\\")) continue;
      const sql = code.slice(start, end).replace(/(from stdin\b.*?;).*|\\g\w*.*$/is, "$1");
      await send("BEGIN; SELECT 1 / 0;");
      const error = (await send(sql)).errors.find(({ isCompileError }) => isCompileError);
      await send("ROLLBACK;");
      if (error) return { ...error, line: lineAt(code, start) + (error.line ?? 1) - 1 };
    }
    return undefined;
  }

  return {
    dialect: "postgres",
    printsErrors: true,
    isAside,
    comparable: plainCells,
    comparableInComments: (text) =>
      asRows(text, "NULL", true)
        .replace(/(?<=^|\|)(?:t|true)(?=\||$)/gim, "true")
        .replace(/(?<=^|\|)(?:f|false)(?=\||$)/gim, "false"),
    rowsOf: ({ output }, showsNull) => plainRows(output, isAside, showsNull),
    // A transcript has psql's own words between COPY and its rows, which are blank lines by now.
    send: ({ code }) => send(code.replace(/(?<=from stdin\b.*\n)\n\n/i, "")),
    parse,
    isBlocked,
  };
}
