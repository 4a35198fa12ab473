// Errors as SQLite and its shell word them.

export const SYNTAX_ERROR: RegExp = /syntax error|unrecognized token|incomplete input/;

/** Where the shell says that an error happened. Newer versions add the name of the file. */
export const PLACE: RegExp = / near line (\d+)(?: of .*?)?(?=: )/;

export function withoutPlace(report: string): string {
  return report.replace(PLACE, "");
}

/** What SQLite does not know may be another database's dialect. */
export function remedyFor(report: string): string | undefined {
  return SYNTAX_ERROR.test(report) || report.includes("no such function")
    ? 'Correct the code. It ran on SQLite: for another database, add "services: [postgres]" or "services: [mysql]" to the front matter.'
    : undefined;
}
