// Which of a post's databases a block is for.
import { DATABASES, type Database, isDatabase } from "../../model/services.ts";
import { canonicalLanguage } from "../names.ts";
import { CLIENTS, firstPrompt } from "./clients.ts";
import { ERROR, RECORD, ROW_COUNT, startsTable } from "./printed.ts";
import { KEYWORD, readSteps } from "./transcript.ts";

/** Fences in which people paste a terminal. */
const TERMINALS: readonly string[] = ["console", "bash", "text"];
const OUTPUT_FENCES: readonly string[] = ["output", "out", "stdout"];

/** The database whose client runs a block, of those among its post's services. */
export function databaseOf(
  language: string,
  code: string,
  services: readonly string[] = [],
): Database | undefined {
  const databases = services.filter(isDatabase);
  if (databases.length === 0) return undefined;
  const lines = code.split("\n");
  const named = databases.find((each) => CLIENTS[each].fences.includes(language));
  const isSql = language === "sql" && !lines.some((line) => line.startsWith("sqlite>"));
  const isTerminal =
    TERMINALS.includes(canonicalLanguage(language)) && !OUTPUT_FENCES.includes(language);
  if (named || !(isSql || isTerminal)) return named;

  const prompted = databases.find((each) => firstPrompt(lines, each) >= 0);
  const relational = databases.find((each) => each !== "redis");
  if (prompted || isSql) return prompted ?? relational;
  return relational && isQueryWithTable(code, relational) ? relational : undefined;
}

/** A short prompt, or none, does not say that a terminal's session is with a database. A table does. */
function isQueryWithTable(code: string, database: Database): boolean {
  const steps = readSteps(code, database)?.filter(({ input }) => input.length > 0) ?? [];
  const hasTable = steps.some(({ output }) =>
    output.some((_, index) => startsTable(output, index)),
  );
  return hasTable && KEYWORD.test(steps[0]?.input[0]?.text ?? "");
}

/** Whether a fence of plain text, or of a database's language, holds nothing but what a client printed. */
export function isPastedResult(language: string, code: string): boolean {
  const isPlain = canonicalLanguage(language) === "text";
  const isFitting =
    isPlain || ["sql", ...CLIENTS.postgres.fences, ...CLIENTS.mysql.fences].includes(language);
  const lines = code.trim().split("\n");
  const [first = "", second = ""] = lines.map((line) => line.trim());
  const isCode = first.endsWith(";") || (first.startsWith("--") && !RECORD.test(first));
  // A line with plain dashes under it may be a statement's first, and a comment.
  const isSure = /[^-]/.test(second) || lines.some((line) => ROW_COUNT.test(line)) || isPlain;
  return isFitting && (ERROR.test(first) || (startsTable(lines, 0) && !isCode && isSure));
}

/** The database that a block seems to be written for, whatever its post asks for. */
export function databaseMeant(language: string, code: string): Database | undefined {
  return DATABASES.find(
    (each) => CLIENTS[each].fences.includes(language) || firstPrompt(code.split("\n"), each) >= 0,
  );
}
