// Judges each marker by what its statement was seen to do.
import type { Claim, DriverEvent, SnippetError } from "../../model/runner.ts";
import { type Comparable, type Evaluation, matchValue, type Seen } from "./compare.ts";
import { correctionFor } from "./correction.ts";
import { type Evidence, findAgreement, hasReleasedReading } from "./evidence.ts";
import { visibleLines } from "./expected-text.ts";
import { leadingValue } from "./literals.ts";
import { type Marker, PRINT_CALL, statedText } from "./markers.ts";
import { isOrdinary } from "./ordinary.ts";
import { readRecording } from "./recording.ts";
import type { Site } from "./sites.ts";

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
  readonly printCall?: RegExp;
}

const MISPLACED = {
  message: "follows nothing that has a value",
  remedy: "Put it after a whole statement, or after a call in a chain.",
};
const SHOWN_OTHERWISE = {
  message: "The result is equal to the stated one, but is shown otherwise",
  remedy: "State it as it is shown.",
};
const IN_WORDS = {
  message: "This stated result was not checked, since it is given in words",
  remedy: 'State the value or the printed text, with "..." for what varies.',
};
const VARIES = /^(?:varies|random|depends)\b/i;
const LAZY = {
  message: "This stated result was not checked, since its value cannot be looked at",
  remedy: "Collect a stream into a list, put the value in a variable, or reword the comment.",
};

export function claimResults(run: Run): Claim[] {
  const { text, traces } = readRecording(run.markedOutput);
  let previousEnd = 0;
  return run.sites.flatMap((site) => {
    const trace = traces.get(site.id);
    const events = run.events.filter(({ check }) => check === site.id);
    const values = events.filter(({ shown }) => shown !== undefined);
    const strings = (key: string): string[] => events.flatMap((event) => textAt(event, key));
    const evidence: Evidence = {
      statement: run.statements.get(site.id),
      isPrintCall: (run.printCall ?? PRINT_CALL).test(run.statements.get(site.id) ?? ""),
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
    const claims = site.markers.flatMap((marker) => claimOf(marker, evidence, run) ?? []);
    if (claims.length > 0) previousEnd = Math.max(previousEnd, trace?.end ?? 0);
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

/** `undefined` for what turns out to be an ordinary comment. */
function claimOf(marker: Marker, evidence: Evidence, run: Run): Claim | undefined {
  const expected = statedText(marker.lines);
  // It would hold whatever happened.
  if (expected === "..." && evidence.visits.length > 0) return undefined;
  const agreement = findAgreement(marker, evidence);
  const stated = { line: marker.line, expected, holds: false };
  if (agreement?.match === "same") {
    const commentLines = agreement.lines.map(({ line }) => line);
    return { ...stated, actual: expected, holds: true, commentLines };
  }

  const actual = actualOf(marker, evidence);
  const correction =
    actual === undefined || run.error
      ? undefined
      : correctionFor(marker, evidence, actual, run.code);
  if (agreement) return { ...stated, actual, correction, weight: "doubt", reason: SHOWN_OTHERWISE };
  if (!marker.isFirm) {
    const texts = run.sites.flatMap(({ markers }) => markers.map(({ lines }) => statedText(lines)));
    const countsSteps = texts.includes("1") && texts.includes("2");
    const isRemark = isOrdinary({ marker, evidence, text: expected, actual, countsSteps });
    // "=>" is never passed over in silence.
    const isNamed =
      VARIES.test(expected) || (isRemark && /^\W*=>/.test(marker.lines[0]?.comment.text ?? ""));
    if (isNamed) return { ...stated, actual: undefined, weight: "note", reason: IN_WORDS };
    if (isRemark) return undefined;
  }

  const isFailure = marker.isFirm && !hasReleasedReading(marker, evidence);
  const weight = isFailure ? undefined : "doubt";
  if (evidence.isLazy && !marker.isFirm) return { ...stated, actual, weight: "note", reason: LAZY };
  if (actual !== undefined) return { ...stated, actual, correction, weight };
  const message = `This ${marker.isFirm ? '"=>"' : "stated result"} ${MISPLACED.message}`;
  const reason = evidence.statement === undefined ? { ...MISPLACED, message } : undefined;
  const isGuess = marker.spelling.kind === "bare" && !run.error;
  return { ...stated, actual, reason, weight: isGuess ? "note" : weight };
}

/** What happened in the marker's terms, or `undefined` if its statement did not run to its end. */
function actualOf(marker: Marker, evidence: Evidence): string | undefined {
  const { visits, seen, raised, statement, sincePrevious, untilEnd, comparable } = evidence;
  const { about } = marker.spelling;
  const text = statedText(marker.lines);
  const shownAs = (printed: string): string => visibleLines(printed).join("\n");
  if (
    raised !== undefined &&
    (about === "error" || /Error|Exception/.test(marker.lines[0]?.text ?? ""))
  )
    return raised;
  if (raised !== undefined && seen.length === 0) return undefined;

  const hasValue = seen.some(({ isVoid }) => !isVoid) && !evidence.isPrintCall;
  const isForecast =
    marker.leadsCode && marker.codeBefore === "" && marker.spelling.kind === "word";
  if (isForecast) return shownAs(untilEnd.slice(sincePrevious.length));
  const wider = marker.isLast ? untilEnd : sincePrevious;
  const isSummary = marker.isAlone && (marker.codeBefore === "" || marker.spelling.kind === "word");
  if (statement === undefined) return (marker.isLast && shownAs(untilEnd)) || undefined;
  if (visits.length === 0 && seen.length === 0) return undefined;
  if (about === "error") return "no error";
  const printed = shownAs(visits.join(""));
  const isShort = visibleLines(printed).length < visibleLines(text).length;
  if (isSummary && isShort && !hasValue && shownAs(wider)) return shownAs(wider);
  if (about === "printed" || (printed !== "" && (!hasValue || leadingValue(text) === "")))
    return printed;
  const wrong = seen.find((each) => !matchValue(text, each, comparable)) ?? seen[0];
  return evidence.isPrintCall ? printed : (wrong?.shown ?? printed);
}
