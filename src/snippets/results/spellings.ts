// The ways in which a comment states a result.
import { isLiteral, openBrackets, valuesIn } from "./literals.ts";
import { approximationIn, isConditional, statesBareValue, statesValue } from "./prose.ts";
import { ERROR_TYPE } from "./stated-errors.ts";

export interface Spelling {
  /** Matches the words or the arrow before the result. */
  readonly lead: RegExp;
  readonly about: "value" | "printed" | "either" | "error";
  /**
   * How sure it is that a result is meant. An arrow or a word says so. A bare literal most likely
   * is one. Plain text after a printing call is one only if it is like what was printed.
   */
  readonly kind: "arrow" | "word" | "bare" | "text";
  /** What must follow the lead. */
  accepts?(text: string, isAlone: boolean): boolean;
}

const MODAL = /(?:(?:this|it|which) )?(?:will|would|should) /.source;
const THIS = /(?:(?:this|it|which) )?/.source;
const SIGN = /\s*(?::|=+>|->|→|=)\s*/.source;

function lead(source: string): RegExp {
  return new RegExp(`^(?:${source})`, "i");
}

function opensCollection(text: string): boolean {
  return /^[[({]/.test(text) && openBrackets(text) > 0 && !/^[[({]\s*\p{L}+ \p{L}/u.test(text);
}

/** A value, or one word that is no ordinary one. */
function isValueLike(text: string): boolean {
  return statesValue(text) || opensCollection(text) || /^(?!\p{Ll}+\.?$)[\p{L}\d]\S*$/u.test(text);
}

function namesError(text: string): boolean {
  return new RegExp(`^${ERROR_TYPE}`).test(text) && !isConditional(text);
}

export const FIRM_ARROW = /^(?:\/\/|#)\s*=>/;

export const ARROW: Spelling = {
  lead: /^(?:={1,2}>{1,2}|-{1,2}>|[→⇒⟹⟶➞➜↪➡👉]\ufe0f?)\s*/u,
  about: "either",
  kind: "arrow",
};

/** The first that fits is the one. */
const SPELLINGS: readonly Spelling[] = [
  ARROW,
  // "= 3", but not a banner such as "=== Set-up ===".
  {
    lead: /^={1,3}(?![=~])\s*/,
    about: "either",
    kind: "arrow",
    accepts: (text) => /[^=]$/.test(text),
  },
  { lead: /^>>(?!>)\s*/, about: "printed", kind: "arrow", accepts: (_text, isAlone) => isAlone },
  // Not a plain "print", which is an order or a line of code that was commented out.
  {
    lead: lead(
      `(?:${MODAL}(?:print|log|echo|display)|${THIS}(?:prints|logs|echoes|displays))(?: out)?(?:${SIGN}|\\s+|$)|print(?:ed)?:\\s*`,
    ),
    about: "printed",
    kind: "word",
  },
  {
    lead: lead(
      `(?:the )?(?:expected |console )?(?:outputs?|stdout)(?: is| will be)?(?:${SIGN}|$)|(?:${MODAL}output|${THIS}outputs)\\s+`,
    ),
    about: "either",
    kind: "word",
  },
  { lead: lead(`results?${SIGN}`), about: "either", kind: "word" },
  {
    lead: lead(
      `(?:${MODAL}(?:return|be|give)|${THIS}(?:returns|evaluates to|gives|yields|equals)|output|expected|result is)(?:${SIGN}|\\s+)`,
    ),
    about: "either",
    kind: "word",
    accepts: isValueLike,
  },
  {
    lead: lead(`(?:${MODAL}|${THIS})(?:raises?|throws?|fails? with):?\\s+(?:an?\\s+)?`),
    about: "error",
    kind: "word",
    accepts: namesError,
  },
  {
    lead: new RegExp(`^(?:Uncaught )?(?=${ERROR_TYPE}(?::|$))(?!Error$|Exception$)`),
    about: "error",
    kind: "bare",
  },
  {
    lead: /^(?:still |now )?/,
    about: "either",
    kind: "bare",
    accepts: (text) =>
      statesBareValue(text) ||
      opensCollection(text) ||
      isList(text) ||
      approximationIn(text) !== undefined,
  },
  // "the second half => [3, 4]", but not a mapping such as "String -> Integer".
  {
    lead: /^(?!\w+ (?:=>|->|→) (?!true|false)[a-z]).*\s(?:=>|->|→)\s+/i,
    about: "either",
    kind: "bare",
    accepts: (text, isAlone) => !isAlone && isValueLike(text),
  },
];

/** Any other comment, where it follows a printing call. */
export const PLAIN_TEXT: Spelling = { lead: /^(?:>+\s*)?/, about: "printed", kind: "text" };

/** Any other comment, where it follows a question about a type. */
export const PLAIN_WORD: Spelling = { lead: /^/, about: "value", kind: "text" };

/** A tick or a cross before a result. */
const EMOJI = /^(?:(?![↪➡👉])\p{Extended_Pictographic}\ufe0f?\s*)*/u;

/** As in "0, 1, 2", which a line in a loop may state. */
function isList(text: string): boolean {
  return text !== "" && (valuesIn(text)?.every(isLiteral) ?? false);
}

/** The spelling of a comment's line, and where the result starts in it. */
export function findSpelling(
  text: string,
  isAlone: boolean,
): { spelling: Spelling; start: number } | undefined {
  const skipped = EMOJI.exec(text)?.[0].length ?? 0;
  for (const spelling of SPELLINGS) {
    const lead = spelling.lead.exec(text.slice(skipped))?.[0];
    const start = skipped + (lead?.length ?? 0);
    if (lead !== undefined && (spelling.accepts?.(text.slice(start), isAlone) ?? true))
      return { spelling, start };
  }
  return undefined;
}
