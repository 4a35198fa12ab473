// Stands in for psql in front of PGlite, in a test and in a reader's browser.
import { describe, describeDataToString } from "psql-describe";
import { readScript } from "../../../../base/languages/database/script.ts";
import { lineAt } from "../../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../../base/model/outcome.ts";
import { unquote } from "../../../results/literals.ts";
import { NULL_MARK } from "../../../results/replies.ts";
import type { Answer } from "../connection.ts";
import { errorFrom } from "../postgres.ts";
import { DESCRIBES, findUnknownCommand } from "./commands.ts";
import { asRecords, asReport, asTable } from "./layout.ts";
import { type Column, type Message, messagesIn, query, type Row } from "./wire.ts";

/** All that is used of the package. */
export interface Pglite {
  execProtocolRaw(message: Uint8Array): Promise<Uint8Array>;
}

/** PGlite's own differ from a server's. */
const USUAL_SETTINGS = `SET search_path = "$user", public; SET TimeZone = 'UTC'`;
const COPY_IN = /^(copy\b[^;]*\bfrom stdin\b[^;]*;).*\n([\s\S]*?)(?:(?<=\n)\\\.)?$/i;

export class Shell {
  readonly #database: Pglite;
  #isExpanded: boolean = false;
  #nullText: string = NULL_MARK;

  private constructor(database: Pglite) {
    this.#database = database;
  }

  static async on(database: Pglite): Promise<Shell> {
    await database.execProtocolRaw(query(USUAL_SETTINGS));
    return new Shell(database);
  }

  async send(code: string): Promise<Answer> {
    const printed: string[][] = [];
    const errors: SnippetError[] = [];
    for (const { start, end } of readScript(code, "postgres").statements) {
      const fail = (report: readonly string[]): readonly string[] => {
        errors.push(errorFrom(report.join("\n"), lineAt(code, start)));
        return report;
      };
      printed.push([...(await this.#run(code.slice(start, end), fail))]);
    }
    return {
      output: printed
        .flat()
        .map((line) => `${line}\n`)
        .join(""),
      errors,
    };
  }

  async #ask(sql: string): Promise<Message[]> {
    const [, copy, rows] = COPY_IN.exec(sql) ?? [];
    return messagesIn(await this.#database.execProtocolRaw(query(copy ?? sql, rows)));
  }

  async #run(
    statement: string,
    fail: (report: readonly string[]) => readonly string[],
  ): Promise<readonly string[]> {
    const unknown = findUnknownCommand(statement);
    if (unknown) return fail([`error: ${unknown} is a command of psql, which PGlite lacks`]);
    if (/^\\q(?:uit)?$/.test(statement)) return this.#startAnew();
    if (DESCRIBES.test(statement)) return this.#describe(statement, fail);
    const [, sql = "", command = ""] =
      /^([\s\S]*?)(\\(?:gx?$|(?:x|timing|echo|pset)\b.*$))?$/.exec(statement) ?? [];
    if (sql === "") return this.#obey(command);

    const layOut = this.#isExpanded || command === "\\gx" ? asRecords : asTable;
    const [reports, lines]: [string[], string[]] = [[], []];
    let columns: readonly Column[] | undefined;
    let rows: Row[] = [];
    for (const message of await this.#ask(sql.replaceAll("\\;", ";"))) {
      if ("columns" in message) [columns, rows] = [message.columns, []];
      else if ("row" in message) rows.push(message.row);
      else if ("copied" in message) lines.push(message.copied.replace(/\n$/, ""));
      else if ("notification" in message) lines.push(noticeOf(...message.notification));
      else if ("report" in message) {
        const report = asReport(message.report, sql, message.isError);
        (message.isError ? lines : reports).push(...(message.isError ? fail(report) : report));
      } else {
        const cells = rows.map((row) => row.map((cell) => cell ?? this.#nullText));
        if (columns) lines.push(layOut(columns, cells).join("\n"));
        const isSaid = columns
          ? /^(INSERT|UPDATE|DELETE|MERGE)/.test(message.tag)
          : !/\bto stdout\b/i.test(sql);
        if (isSaid) lines.push(message.tag);
        columns = undefined;
      }
    }
    return [...reports, ...lines];
  }

  /** After psql has quit, the next block has a new connection. */
  async #startAnew(): Promise<string[]> {
    for (const sql of ["ROLLBACK", "DISCARD ALL", USUAL_SETTINGS]) await this.#ask(sql);
    [this.#isExpanded, this.#nullText] = [false, NULL_MARK];
    return [];
  }

  #obey(command: string): string[] {
    const [, name, value = ""] = /^\\(?:pset +)?(\w+) *(.*?);?$/.exec(command) ?? [];
    if (name === "echo") return [unquote(value)];
    if (name === "timing") return [`Timing is ${value || "on"}.`];
    if (name === "null") {
      this.#nullText = unquote(value) || NULL_MARK;
      return [`Null display is "${unquote(value)}".`];
    }
    if (name !== "x" && name !== "expanded") return [];
    this.#isExpanded = value === "" ? !this.#isExpanded : value === "on";
    const state = value === "auto" ? "used automatically" : this.#isExpanded ? "on" : "off";
    return [`Expanded display is ${state}.`];
  }

  async #describe(
    command: string,
    fail: (report: readonly string[]) => readonly string[],
  ): Promise<readonly string[]> {
    const ask = async (sql: string): Promise<object> => {
      const messages = await this.#ask(sql);
      const error = messages.find((each) => "report" in each && each.isError);
      if (error && "report" in error) throw new Error(`ERROR:  ${error.report.M}`);
      const rows = messages.flatMap((each) => ("row" in each ? [each.row] : []));
      const fields = messages.flatMap((each) => ("columns" in each ? each.columns : []));
      return { rows, fields, rowCount: rows.length };
    };
    const items: Parameters<typeof describeDataToString>[0][] = [];
    await describe(command.replace(/;$/, ""), "postgres", ask, (item) => items.push(item)).promise;
    const lines = items.map((item) => `${describeDataToString(item)}\n`);
    // Only these commands answer with text. From any other it is a complaint.
    const isComplaint =
      !command.startsWith("\\s") && items.some((item) => typeof item === "string");
    return isComplaint && !/^\S+$/.test(command)
      ? fail([`error: ${lines.join("").trim()}`])
      : lines;
  }
}

function noticeOf(pid: number, channel: string, payload: string): string {
  const carried = payload && ` with payload "${payload}"`;
  return `Asynchronous notification "${channel}"${carried} received from server process with PID ${pid}.`;
}
