// A comment that looks like a result and does not hold may never have been meant as one.
import type { Evidence } from "./evidence.ts";
import { isLiteral, isString, isValue, leadingValue, unquote, valuesIn } from "./literals.ts";
import type { Marker } from "./markers.ts";
import { isConditional, isSentence, opensLikeProse, resembles } from "./prose.ts";

/** A marker that does not hold. */
export interface Mismatch {
  readonly marker: Marker;
  readonly evidence: Evidence;
  readonly text: string;
  /** `undefined` if its statement did not run. */
  readonly actual: string | undefined;
  /** The block has comments "1" and "2", so it may be numbering its steps. */
  readonly countsSteps: boolean;
}

type Excuse = (mismatch: Mismatch) => boolean;

const hasPrinted: Excuse = ({ evidence }) => evidence.visits.some(Boolean);

const isLikeActual: Excuse = ({ text, actual = "" }) => {
  const [stated = "", real = ""] = [text, unquote(actual)].map((each) => each.split("\n")[0]);
  return real !== "" && resembles(stated, real);
};

/** "1", "(2)" or "3." */
const isStepNumber: Excuse = (mismatch) => {
  const { text, actual, countsSteps } = mismatch;
  if (!/^[[(]?[1-9]\d?[\])]?(?:[.:]\s.*|\.)?$/.test(text)) return false;
  if (actual !== undefined && /^\W*\d/.test(unquote(actual))) return false;
  const isOfText = hasPrinted(mismatch) && !isLiteral(actual ?? "");
  return countsSteps || isOfText || /[(.:]/.test(text);
};

/** `limit = 30  # 0` says something about a value that is there to see. */
const isOnConstant: Excuse = ({ marker }) =>
  isLiteral(/^[^=(]*[\w\]] *= *(.*?);?$/.exec(marker.codeBefore)?.[1] ?? "");

/** `"red", "green"` after one value lists the choices. */
const listsChoices: Excuse = (mismatch) =>
  (valuesIn(mismatch.text)?.length ?? 0) > 1 &&
  !hasPrinted(mismatch) &&
  mismatch.evidence.seen.length <= 1 &&
  !/^[[(]/.test(mismatch.actual ?? "");

/** Bits, a shape, or a call that was commented out. */
const isOtherNotation: Excuse = ({ text, actual = "" }) => {
  const opening = /^(?:new )?([A-Za-z_][\w.]*) ?[({[]|^\(/.exec(text);
  return /^0(?:\d|[xb])/.test(text) || (opening !== null && !actual.startsWith(opening[1] ?? "("));
};

/** The statement has no value and no output to be wrong about, as `chmod 644 f` has not. */
const hasNoResult: Excuse = (mismatch) => {
  const { marker, evidence } = mismatch;
  const { seen, visits, changed, isPrintCall, raised, isLazy } = evidence;
  const isSilent =
    visits.length > 0 && !hasPrinted(mismatch) && !isPrintCall && changed.length === 0;
  const hasNoValue = seen.length === 0 || (marker.leadsCode && seen.every(({ isVoid }) => isVoid));
  return isSilent && hasNoValue && !raised && !isLazy && marker.spelling.about !== "error";
};

const isUnfinished: Excuse = ({ text }) =>
  /^[[({]/.test(text) && leadingValue(text.replace(/\n/g, " ")) === "";

const followsNothing: Excuse = ({ evidence }) => evidence.statement === undefined;

const TYPE =
  /^(?:int|str|float|bool|list|dict|tuple|set|number|string|boolean|object|array|void)$/i;

/** "-> int" gives a type, unless the statement's result is the name of one. */
const namesType: Excuse = (mismatch) =>
  /\w/.test(mismatch.text) &&
  (mismatch.text.match(/\w+/g) ?? []).every((word) => TYPE.test(word)) &&
  !/["']/.test(mismatch.text) &&
  !isLikeActual(mismatch);

/** Above a definition, "Returns 0" and "Prints 3" are its documentation. */
const documentsCode: Excuse = ({ marker, evidence }) =>
  marker.leadsCode && marker.codeBefore === "" && evidence.untilEnd.trim() === "";

const isProse: Excuse = (mismatch) => {
  const { marker, text, actual = "" } = mismatch;
  const isOutput = hasPrinted(mismatch) && !marker.leadsCode;
  // What follows "Output:" or an arrow is the output, whatever its words.
  if (isOutput && (marker.hasSign || marker.lines.length > 1)) return false;
  if (isLikeActual(mismatch) && /\s/.test(text)) return false;
  if (opensLikeProse(text) || isConditional(text)) return true;
  const isText = isOutput || (isString(actual) && marker.spelling.kind === "arrow");
  return isSentence(text) && marker.lines.length === 1 && !isText;
};

/** After a shell command that prints nothing, and that the script has got past. */
const statesSuccess: Excuse = (mismatch) =>
  /^(?:0|true)$/.test(mismatch.text) && hasNoResult(mismatch);

const isStrayWords: Excuse = (mismatch) =>
  followsNothing(mismatch) && mismatch.actual === undefined && leadingValue(mismatch.text) === "";

const isUnlikeOutput: Excuse = (mismatch) =>
  !isLikeActual(mismatch) || (mismatch.marker.leadsCode && !isValue(mismatch.actual ?? ""));

const ASIDE =
  /^(?:debug|test|check|todo|note|log|optional|always|never|cleanup|sync|async|first|last)$/i;

/** One word after a line that prints one word. Where the code shows that word, it needs no comment. */
const isOneWordRemark: Excuse = ({ text, actual = "", evidence: { statement = "" } }) =>
  ASIDE.test(text) ||
  (/^\p{L}+$/u.test(text) &&
    /^[\w.]+[( ]["'`]\w+["'`]\)?;?$/.test(statement) &&
    statement.includes(actual));

/** `return int(text)  # raises ValueError` tells what other input would do. */
const warnsOfError: Excuse = ({ marker, actual }) =>
  marker.spelling.about === "error" &&
  /^(?:return|raise|throw)\b/.test(marker.codeBefore) &&
  !/Error|Exception/.test(actual ?? "");

const AFTER_A_LEAD: readonly Excuse[] = [
  isProse,
  namesType,
  documentsCode,
  statesSuccess,
  warnsOfError,
  isStrayWords,
];

const EXCUSES: Readonly<Record<Marker["spelling"]["kind"], readonly Excuse[]>> = {
  arrow: AFTER_A_LEAD,
  word: AFTER_A_LEAD,
  bare: [
    followsNothing,
    hasNoResult,
    isStepNumber,
    isOnConstant,
    listsChoices,
    isOtherNotation,
    isUnfinished,
    namesType,
  ],
  text: [isUnlikeOutput, isOneWordRemark],
};

export function isOrdinary(mismatch: Mismatch): boolean {
  return EXCUSES[mismatch.marker.spelling.kind].some((excuse) => excuse(mismatch));
}
