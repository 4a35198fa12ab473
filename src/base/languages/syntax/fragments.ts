// What a post may leave out of code that is only parsed.

/** Dots where a statement, a member or a whole list would stand. In C, `(int, ...)` is code. */
const ELISION =
  /(?<=(?:^|[{};,]|\*\/)[ \t]*)(?:\.{3}|…)[;,]?(?=[ \t]*(?:$|\}|\/[/*]|#))|(?<=\(\s*)(?:\.{3}|…)(?=\s*\))/gm;

/** Every line stays where it is. */
export function withoutElisions(code: string): string {
  return code.replace(ELISION, (dots) => " ".repeat(dots.length));
}

/** In JavaScript and Ruby, dots may also stand for a value, wherever they spread nothing. */
const GAP = /(?<=^|[\s{([,])(?:\.\.\.|…)(?=[ \t]*(?:$|[})\],;#]|\/[/*]|end\b)),?/gm;

export function withGapsFilled(code: string, filling: string): string {
  return code.replace(GAP, (dots) => (filling && dots.endsWith(",") ? `${filling},` : filling));
}

const DOTS = /(?<=^|[\s{([,:=])(?:\.{3}|…)(?=$|[\s})\],;/>])/gm;
const ITEM = new RegExp(`${DOTS.source}[ \\t]*,|,(\\s*)${DOTS.source}(?=\\s*[})\\]])`, "gm");

/** For dots that stand apart, wherever that is. In a list they go with their comma, and elsewhere they become `filling`. */
export function withDotsAs(code: string, filling: string): string {
  return code.replace(ITEM, "$1").replace(DOTS, filling);
}

/** No error if any of the readings parses. Otherwise that of the one that got furthest. */
export async function checkReadings<Fault extends { readonly line?: number }>(
  readings: readonly string[],
  check: (code: string) => Promise<Fault | undefined>,
): Promise<Fault | undefined> {
  let furthest: Fault | undefined;
  for (const code of new Set(readings)) {
    const fault = await check(code);
    if (!fault) return undefined;
    if (!furthest || (fault.line ?? 0) > (furthest.line ?? 0)) furthest = fault;
  }
  return furthest;
}
