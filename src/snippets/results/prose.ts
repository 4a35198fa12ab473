// Tells a result from the words around it.
import { distance } from "fastest-levenshtein";
import { isValue, leadingValue } from "./literals.ts";

/** One way to take a stated text. */
export interface Reading {
  readonly text: string;
  /** Where it starts in the whole. */
  readonly offset: number;
  /** Nothing sets it off from the words after it, as in `3 apples`. */
  readonly isLoose: boolean;
  /** A name stands before it, as in `x = 3`. That is a value of 3, but not the output "3". */
  readonly isNamed: boolean;
}

const oneOf = (words: string): string => `(?:${words.split(" ").join("|")})\\b`;

const CONDITION = oneOf("if when whenever unless on for otherwise or depending");
const CONNECTIVE = oneOf(
  "because since as so and but which not in to with without after before again now still " +
    "instead then due from here too i\\.e e\\.g",
);
const OPENER = oneOf(
  "a an the each every all any some its it this that these those their our your my no nothing " +
    "something everything both what whatever how which whether to in on into of for from with as " +
    "at by if when only also just same see and or but not is are we you",
);

const LEAD_IN = /^(?:(?:returns?|prints(?: out)?|outputs|logs|still|now|also)\b:?\s+)/i;
const NAMING = /^\$?[A-Za-z_][\w.]*\s*(?:={1,3}(?!>)|is now|is\b)\s*/;
/** After any text: words in brackets, after a dash or an arrow, in a comment or a sentence of their own. */
const ASIDES: readonly RegExp[] = [
  /\s+\(.*\)[.!]?$/,
  /\s+(?:#|\/\/|--|[–—←]|<-+)\s/,
  /\s+to (?:the )?(?:console|stdout)\b/,
  /\. [A-Z][a-z]*(?: \S+){2}/,
];
const ASIDE = new RegExp(ASIDES.map(({ source }) => source).join("|"), "s");
const SET_OFF = new RegExp(
  `^(?:[.!]$|[.,;:!]\\s+(?=\\p{L})|\\s+(?:[(–—←✓✔\\p{Extended_Pictographic}]|- |<-|#|//|--|${CONNECTIVE}|${CONDITION}))`,
  "iu",
);

/** The readings of a stated text, the whole of it first. */
export function readingsOf(whole: string): Reading[] {
  const lead = LEAD_IN.exec(whole)?.[0].length ?? 0;
  const naming = NAMING.exec(whole)?.[0].length ?? 0;
  // "2 * 2 = 4" shows the working.
  const working = /^[\d.()\s]+[-+*/%][-+*/%\d.()\s]+= /.exec(whole)?.[0].length ?? 0;
  const starts = [...new Set([0, lead, naming, working])];
  return starts.flatMap((offset) => {
    const isNamed = offset > 0 && offset === naming;
    return cutsOf(whole.slice(offset)).map((cut) => ({ ...cut, offset, isNamed }));
  });
}

function cutsOf(text: string): Pick<Reading, "text" | "isLoose">[] {
  const cuts = [{ text, isLoose: false }];
  const value = leadingValue(text);
  const rest = text.slice(value.length);
  const isMoreValues = leadingValue(rest.replace(/^[\s,;]+/, "")) !== "" && !/^\s+\(/.test(rest);
  if (value && rest && !isMoreValues) {
    if (SET_OFF.test(rest)) cuts.push({ text: value, isLoose: false });
    else if (/^\s+\p{L}/u.test(rest)) cuts.push({ text: value, isLoose: true });
  }
  const aside = text.search(ASIDE);
  if (aside > value.length) cuts.push({ text: text.slice(0, aside), isLoose: false });
  return cuts;
}

/** Whether the text is a value, with at most a remark that is set off from it. */
export function statesValue(text: string): boolean {
  return cutsOf(text).some((cut) => !cut.isLoose && isValue(cut.text)) && !isConditional(text);
}

export function statesBareValue(text: string): boolean {
  const remark = text.slice(leadingValue(text).length);
  // "3 to 5" and "1 and only 1" are sentences. With no lead-in, only punctuation sets a remark off.
  const isSentence = /^\s+\p{L}/u.test(remark) && !/^\s+(because|since)\b/.test(remark);
  return statesValue(text) && !isSentence;
}

/** As in "true if it is empty", which describes the code and states nothing of this run. */
export function isConditional(text: string): boolean {
  const subject = leadingValue(text) || (/^\S*/.exec(text)?.[0] ?? "");
  return new RegExp(`^,?\\s+${CONDITION}`, "i").test(text.slice(subject.length));
}

/** The number in "~3.14", "about 3.14" or "3.14 (approximately)". */
export function approximationIn(text: string): string | undefined {
  const [, before, after] =
    /^(?:[~≈] ?|about |approx\w*\.? )(-?[\d.]+)$|^(-?[\d.]+) \(approx/i.exec(text) ?? [];
  return before ?? after;
}

/** As in "the sum of both". */
export function opensLikeProse(text: string): boolean {
  return new RegExp(`^${OPENER} +\\S|^(?:it|them|nothing|everything|both)$`, "i").test(text);
}

export function isSentence(text: string): boolean {
  return leadingValue(text) === "" && /^\p{L}[\p{L}'-]*[,:]?\s+\S/u.test(text);
}

/** Whether one line reads like a changed copy of another: "Hello, Bob" and "Hello, Ann". */
export function resembles(a: string, b: string): boolean {
  const [first, second] = [a.trim().split(/\s+/), b.trim().split(/\s+/)];
  if (first.length === 1 && second.length === 1)
    return shapeOf(a) === shapeOf(b) || distance(a.toLowerCase(), b.toLowerCase()) * 2 <= a.length;
  const shared = first.filter((word, index) => word === second[index]).length;
  const isAnchored = first[0] === second[0] || first.length === second.length;
  return isAnchored && shared * 2 >= Math.max(first.length, second.length);
}

function shapeOf(word: string): string {
  return word
    .trim()
    .replace(/\p{Ll}+/gu, "a")
    .replace(/\p{Lu}+/gu, "A")
    .replace(/\d+/g, "0");
}
