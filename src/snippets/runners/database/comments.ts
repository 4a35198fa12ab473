// Judges the comments after a database's statements.
import { ERROR, isRule, ROW_COUNT } from "../../../base/languages/database/printed.ts";
import { lineAt } from "../../../base/model/diagnostic.ts";
import type { Claim } from "../../../base/model/outcome.ts";
import type { DriverEvent } from "../../../base/model/runner.ts";
import { type Likeness, withoutNullMarks } from "../../results/replies.ts";
import { findSites, type Site } from "../../results/sites.ts";
import { withoutTimings } from "../../results/timings.ts";
import { mark } from "../../results/traces.ts";
import type { Piece } from "../common/session.ts";
import type { Connection } from "./connection.ts";
import type { Exchange } from "./exchange.ts";
import { claimOf, extentsOf, findPasted, isSurelyTable } from "./pasted.ts";
import { isQuery, mentionsNull } from "./rows.ts";

/** Any statement may print rows. */
const STATEMENT_END = /;$/;

export type Compare = (stated: readonly string[], exchanges: readonly Exchange[]) => Likeness;

export interface Judged {
  readonly exchange: Exchange;
  readonly claim: Claim;
  readonly likeness: Likeness;
  /** The comment shows an error, rightly or not. */
  readonly showsError: boolean;
}

/** `-- (3 rows)` may stand without the rows. */
function countsRows([first = "", ...rest]: readonly string[], printed: string): boolean {
  const count = withoutTimings(first).trim();
  return (
    rest.length === 0 &&
    ROW_COUNT.test(count) &&
    withoutTimings(printed).split("\n").includes(count)
  );
}

/** The claim of output that has been pasted into the comments after a statement, if any has. */
export function judgePasted(
  exchange: Exchange,
  { code, snippet }: Piece,
  { printsErrors }: Connection,
  compare: Compare,
): Judged | undefined {
  const { statement, comments, errors, detailed, output } = exchange;
  const pasted = statement && findPasted(comments, lineAt(code, statement.end), code.split("\n"));
  if (!statement || !pasted || (pasted.kind === "message" && !printsErrors)) return undefined;
  const printed = withoutNullMarks(detailed ?? output);
  const showsError = pasted.lines.some(({ text }) => ERROR.test(text.trim()));
  if (pasted.kind === "table" && !isSurelyTable(pasted, printed)) return undefined;

  for (const lines of extentsOf(pasted)) {
    const texts = lines.map(({ text }) => text);
    const likeness = countsRows(texts, printed) ? "same" : compare(texts, [exchange]);
    // Bare rows in the right order are left to the rules for any language's comments.
    if (likeness === "reordered" || (likeness && pasted.kind !== "rows"))
      return { exchange, likeness, showsError, claim: claimOf(lines, likeness, printed, false) };
  }
  // A table may show what a statement stored, and with throws: an error may be put in other words.
  const isAboutResult =
    pasted.kind === "table"
      ? isQuery(statement) || printed.split("\n").some(isRule)
      : pasted.kind === "message" && !(showsError && snippet.throws !== undefined);
  const isAboutNext =
    pasted.leadsCode &&
    (pasted.isApart || (pasted.kind === "message" && showsError !== errors.length > 0));
  if (!isAboutResult || isAboutNext) return undefined;
  const claim = claimOf(pasted.lines, undefined, printed, errors.length === 0 && !showsError);
  return { exchange, likeness: undefined, showsError, claim: { ...claim, cause: "pasted output" } };
}

export interface Watched {
  readonly sites: readonly Site[];
  readonly statements: ReadonlyMap<number, string>;
  readonly events: readonly DriverEvent[];
  readonly markedOutput: string;
}

/** What the judge of every language needs for all other comments. It sees the rows alone. */
export function watchComments(
  exchanges: readonly Exchange[],
  comments: readonly Site["anchor"][],
  { code, style }: Piece,
  connection: Connection,
): Watched {
  const sites = findSites(comments, code, { ...style, printCall: STATEMENT_END });
  const statements = new Map<number, string>();
  const events: DriverEvent[] = [];
  const outputs = exchanges.map((exchange) => {
    const { statement, errors } = exchange;
    const showsNull = exchange.comments.some(({ text }) => mentionsNull(text));
    const rows = sites.length > 0 ? connection.rowsOf(exchange, showsNull) : "";
    const site = sites.find(({ anchor }) => exchange.comments.includes(anchor));
    if (!site || !statement) return rows;
    const text = code.slice(statement.start, statement.end);
    const [marker] = site.markers;
    // Where its columns have a comment each, the last is not about the whole row.
    if (marker?.spelling.kind === "bare" && !marker.isAlone && text.includes("--")) return rows;
    statements.set(site.id, text);
    events.push({ check: site.id, raised: errors[0]?.text });
    return mark("<", site.id) + rows + mark(">", site.id);
  });
  return { sites, statements, events, markedOutput: outputs.join("") };
}
