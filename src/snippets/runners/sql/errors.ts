// Errors as SQLite and its shell word them.
import type { Wordings } from "../common/lacking.ts";

export const LACKS: Wordings = {
  table: /no such table: (\S+)/,
  name: /no such (?:function|module): (\S+)/,
  "free name": /(?:table|index|view|trigger) (\S+) already exists/,
};

export const SYNTAX_ERROR: RegExp = /syntax error|unrecognized token|incomplete input/;

/** Where the shell says that an error happened. Newer versions add the name of the file. */
export const PLACE: RegExp = / near line (\d+)(?: of .*?)?(?=: )/;

export function withoutPlace(report: string): string {
  return report.replace(PLACE, "");
}

/** What SQLite does not know may be another database's dialect. */
export function remedyFor(report: string): string | undefined {
  return SYNTAX_ERROR.test(report) || report.includes("no such function")
    ? 'It ran on SQLite. For another database, add "services: [postgres]" or "services: [mysql]" to the front matter. If it is only part of a statement, add test:skip. Otherwise correct it.'
    : undefined;
}
