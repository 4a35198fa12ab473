// SQLite as a session sees it, whichever build of it is behind.
import { isRule } from "../../../base/languages/database/printed.ts";
import { readScript, type Statement } from "../../../base/languages/database/script.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import { NULL_MARK } from "../../results/replies.ts";
import { applyWrappings } from "../common/insertions.ts";
import type { Answer, Connection, Sending } from "../database/connection.ts";
import { asRows, isQuery, mentionsNull, plainRows } from "../database/rows.ts";
import { type Display, toFifteenDigits } from "./display.ts";
import { withoutPlace } from "./errors.ts";

/** Every version takes it to be one column wide. */
const NULL_STAND_IN = "\ue000";

export interface Shell {
  readonly display: Display;
  /** Runs statements as the sqlite3 shell does. */
  read(code: string, display: Display): Promise<Answer>;
}

/** EXPLAIN makes SQLite parse a statement without running it. Dot commands become comments. */
function explained(code: string): string {
  const wrappings = readScript(code, "sqlite").statements.map(({ start, end }) => {
    const text = code.slice(start, end).toLowerCase();
    const keyword = text === ";" || text.startsWith("explain") ? "" : "EXPLAIN ";
    return { start, end, before: text.startsWith(".") ? "--" : keyword, after: "" };
  });
  return applyWrappings(code, wrappings);
}

/** These send the next statement's rows to a file. */
function divertsNext({ words: [first = ""] }: Statement): boolean {
  return /^\.(?:onc|exc|ww)/.test(first);
}

/** What `.timer on` adds. */
function isAside(line: string): boolean {
  return line.startsWith("Run Time: ");
}

export function connectTo({ display, read }: Shell): Connection {
  /**
   * The shell's usual output has no header, and nothing for NULL. If the post states either, a
   * query is run once more to get them, so that the block itself prints what it always would.
   */
  async function inDetail({ code, stated }: Sending): Promise<string | undefined> {
    const lines = stated.split("\n").flatMap((line) => [line, line.replace(/^\s*--/, "")]);
    const wantsTable = display.isPlain && lines.some(isRule);
    const wantsNulls = display.mayShowNull && mentionsNull(stated);
    if (!wantsTable && !wantsNulls) return undefined;
    const settings = [
      ...(wantsTable ? [[".mode table --wrap 0", ".mode list"]] : []),
      ...(display.mayShowNull ? [[`.nullvalue ${NULL_STAND_IN}`, '.nullvalue ""']] : []),
    ];
    const script = [
      ...settings.map(([set]) => set),
      code,
      ";",
      ...settings.map(([, reset]) => reset),
    ];
    const { output, errors } = await read(script.join("\n"), display.copy());
    const isPadded = wantsTable || display.mode !== "list";
    return errors.length > 0
      ? undefined
      : output.replaceAll(NULL_STAND_IN, NULL_MARK + (isPadded ? " " : ""));
  }

  return {
    dialect: "sqlite",
    printsErrors: false,
    isAside,
    comparable: (text) => display.comparable(text),
    tidy: toFifteenDigits,
    comparableInComments: (text, showsNull) =>
      asRows(
        display.comparable(text, true),
        display.showsNull ? display.nullText : "NULL",
        showsNull,
      ),
    rowsOf({ output, detailed }, showsNull): string {
      if (!showsNull || detailed === undefined) return output;
      const isTable = display.isPlain && detailed.split("\n").some(isRule);
      return isTable ? plainRows(detailed, isAside, true) : detailed.replaceAll(NULL_MARK, "NULL");
    },
    asStated: withoutPlace,
    // The shell has the last word on where a statement ends, so code is cut only where it has to be.
    keepsTogether: (first, _second, isEitherStated) => divertsNext(first) || !isEitherStated,
    async send(sending): Promise<Answer> {
      const answer = await read(sending.code, display);
      const mayRepeat = sending.statement && isQuery(sending.statement) && answer.output !== "";
      const detailed = mayRepeat ? await inDetail(sending) : undefined;
      const isAsked = answer.output !== "" && mentionsNull(sending.stated);
      return { ...answer, detailed, hidesNull: isAsked && !display.showsNull && !detailed?.length };
    },
    async parse(code): Promise<SnippetError | undefined> {
      const { errors } = await read(explained(code), display);
      return errors.find(({ isCompileError }) => isCompileError);
    },
  };
}
