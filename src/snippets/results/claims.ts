// Judges each marker by what its statement was seen to do. It holds, is contradicted, or is unconfirmed.
import type { Claim, SnippetError } from "../../base/model/outcome.ts";
import type { DriverEvent } from "../../base/model/runner.ts";
import { type Comparable, type Evaluation, matchValue, type Seen } from "./compare.ts";
import { findContradiction, resultsOf } from "./contradiction.ts";
import { correctionFor } from "./correction.ts";
import { type Evidence, findAgreement, holdsByFirstLine } from "./evidence.ts";
import { unquote } from "./literals.ts";
import { type Marker, statedText } from "./markers.ts";
import type { Site } from "./sites.ts";
import { comparedSpans } from "./spans.ts";
import { readTraces } from "./traces.ts";

/** A block's run. */
export interface Run {
  readonly code: string;
  readonly sites: readonly Site[];
  /** The statement that each site was found to follow, by its id. Some follow none. */
  readonly statements: ReadonlyMap<number, string>;
  /**
   * With `check`, a site's id, and one of: `shown`, `isVoid` and `stated` (an `Evaluation` or null
   * for each expression); `raised`; `rejected`; `changed`, how its subject is now shown; `isText`,
   * whether a printing call's one argument is a string.
   */
  readonly events: readonly DriverEvent[];
  readonly markedOutput: string;
  readonly error?: SnippetError;
  readonly comparable?: Comparable;
  readonly printCall: RegExp;
}

const MISPLACED = {
  message: 'This "=>" follows nothing that has a value',
  remedy: "Put it after a whole statement, or after a call in a chain.",
};
const SHOWN_OTHERWISE = {
  message: "The result is equal to the stated one, but is shown otherwise",
  remedy: "State it as it is shown.",
};

export function claimResults(run: Run): Claim[] {
  const { text, traces } = readTraces(run.markedOutput);
  let previousEnd = 0;
  let hasStoppedAsStated = false;
  return run.sites.flatMap((site) => {
    const trace = traces.get(site.id);
    const events = run.events.filter(({ check }) => check === site.id);
    const values = events.filter(({ shown }) => shown !== undefined);
    const strings = (key: string): string[] => events.flatMap((event) => textAt(event, key));
    const evidence: Evidence = {
      statement: run.statements.get(site.id),
      isPrintCall: run.printCall.test(run.statements.get(site.id) ?? ""),
      visits: trace?.visits ?? [],
      seen: values.filter(({ isSettled }) => !isSettled).map((event) => seenIn(event, site)),
      settled: values.filter(({ isSettled }) => isSettled).map((event) => seenIn(event, site)),
      raised:
        [...strings("raised"), ...strings("rejected")][0] ??
        (trace?.isOpen ? run.error?.text : undefined),
      changed: strings("changed"),
      isPrintedAsText: events.find(({ isText }) => isText !== undefined)?.isText !== false,
      isLazy: events.some(({ isLazy }) => isLazy),
      sincePrevious: text.slice(previousEnd, trace?.end ?? previousEnd),
      untilHere: text.slice(0, trace?.end ?? 0),
      untilEnd: text.slice(previousEnd),
      comparable: run.comparable ?? String,
    };
    // A console would go on after an error that the post states. A program cannot.
    const isCutOff = hasStoppedAsStated && !trace && events.every(({ statement }) => statement);
    const claims = site.markers.flatMap((marker) => claimOf(marker, evidence, run, isCutOff) ?? []);
    if (claims.some(({ isUnconfirmed }) => !isUnconfirmed))
      previousEnd = Math.max(previousEnd, trace?.end ?? 0);
    hasStoppedAsStated ||=
      claims.some(({ holds }) => holds) && run.error !== undefined && evidence.raised !== undefined;
    return withoutOverlaps(claims);
  });
}

function textAt(event: DriverEvent, key: string): string[] {
  const value = event[key];
  return typeof value === "string" ? [value] : [];
}

function seenIn({ shown, isVoid, stated }: DriverEvent, { expressions }: Site): Seen {
  const evaluations = new Map<string, Evaluation>();
  for (const [index, evaluation] of ((stated ?? []) as (Evaluation | null)[]).entries())
    if (evaluation) evaluations.set(expressions[index] ?? "", evaluation);
  return { shown: String(shown), isVoid: isVoid === true, evaluations };
}

/** A line of printed text may look like a marker of its own, as "Output: 3" does. */
function withoutOverlaps(claims: readonly Claim[]): Claim[] {
  return claims.filter(
    (claim) => !claims.some((other) => other !== claim && other.commentLines?.includes(claim.line)),
  );
}

function claimOf(
  marker: Marker,
  evidence: Evidence,
  run: Run,
  isCutOff: boolean,
): Claim | undefined {
  const expected = statedText(marker.lines);
  // It would hold whatever happened.
  if (expected === "..." && evidence.visits.length > 0) return undefined;
  const stated = { line: marker.line, expected, holds: false };
  const agreement = findAgreement(marker, evidence);
  const isSame = agreement?.match === "same";
  const isProven = isSame && !agreement.isInDoubt && unquote(expected) !== "...";
  const spans = isProven ? comparedSpans(marker, agreement.lines, evidence, run.code) : undefined;
  if (spans) {
    const commentLines = agreement?.lines.map(({ line }) => line);
    return { ...stated, actual: expected, holds: true, commentLines, spans };
  }

  const results = resultsOf(marker, evidence);
  const contradiction = agreement ? undefined : findContradiction(marker, evidence, results);
  const isMatched = (shown: string): boolean =>
    evidence.seen.some(
      (each) => each.shown === shown && matchValue(expected, each, evidence.comparable),
    );
  const result = contradiction ?? results.find(({ text }) => !isMatched(text)) ?? results[0];
  const actual = result?.text;
  if (isSame || isCutOff || !(contradiction || marker.isFirm))
    return { ...stated, actual, isUnconfirmed: true, changed: evidence.changed.at(-1) };

  const correction =
    result && !run.error ? correctionFor(marker, evidence, result, run.code) : undefined;
  if (agreement) return { ...stated, actual, correction, weight: "doubt", reason: SHOWN_OTHERWISE };
  const reason = actual === undefined && evidence.statement === undefined ? MISPLACED : undefined;
  const cause = causeOf(marker, evidence, contradiction !== undefined);
  return { ...stated, actual, correction, reason, cause };
}

function causeOf(marker: Marker, evidence: Evidence, isOfSameKind: boolean): Claim["cause"] {
  if (!marker.isFirm) return "comment";
  if (holdsByFirstLine(marker, evidence)) return "lines under an arrow";
  return isOfSameKind ? "arrow" : "arrow alone";
}
