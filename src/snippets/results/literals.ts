// Values as comments write them. One reading serves every language, since a comment is not code.

export const STRING: string = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/.source;
const DIGITS = /0[xob][\da-f_]+|\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+)?/.source;
const NUMBER = `[-+]?(?:${DIGITS})[nLfj]?(?:\\.\\.\\.)?(?!\\w|\\.\\d)`;
const KEYWORD = /-?(?:true|false|null|nil|none|undefined|nan|infinity|inf)\b/.source;
const SYMBOL = /:[a-z_]\w*[?!]?/.source;
const SCALAR = `b?(?:${STRING})|${NUMBER}|${KEYWORD}|${SYMBOL}`;

const LEADING_SCALAR = new RegExp(`^(?:${SCALAR})`, "i");
/** What may stand before a bracket: `new Point`, `Point `, `Set(2) `, `dict_keys`, Ruby's `#`. */
const CONSTRUCTOR = /^(?:(?:new )?[A-Za-z_][\w.:\\]*(?:(?:\(\d+\))? (?=[{[])|(?=[([]))|#(?=<))?/;
const KEY = /[\w$\u00c0-\uffff]+\s*:/.source;
const DATA = new RegExp(`${KEY}|${SCALAR}|=>|\\.\\.\\.|[\\s,:()[\\]{}]`, "gi");
const BRACKET = new RegExp(`${STRING}|[=-]>|[<>()[\\]{}]`, "g");
const WHOLE_STRING = new RegExp(`^(?:${STRING})$`);

/** The length of the bracketed part that starts the text, or 0 if it never closes. */
function bracketedLength(text: string): number {
  const [openers, closers] = text.startsWith("<") ? ["<", ">"] : ["([{", ")]}"];
  if (text === "" || !openers.includes(text.charAt(0))) return 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(BRACKET)) {
    if (token.length > 1) continue;
    if (openers.includes(token)) depth++;
    // "[0, 1)" is a range.
    if (closers.includes(token) && --depth === 0)
      return closers.indexOf(token) === openers.indexOf(text.charAt(0)) ? index + 1 : 0;
  }
  return 0;
}

/** The value that starts the text: a scalar, a collection or an object such as `Point { x: 1 }`. */
export function leadingValue(text: string): string {
  const scalar = LEADING_SCALAR.exec(text)?.[0];
  if (scalar) return scalar;
  const name = CONSTRUCTOR.exec(text)?.[0] ?? "";
  const length = bracketedLength(text.slice(name.length));
  return length === 0 ? "" : text.slice(0, name.length + length);
}

export function isValue(text: string): boolean {
  return text !== "" && leadingValue(text) === text;
}

/** The values of a text that is nothing but values, with spaces or commas between them. */
export function valuesIn(text: string): string[] | undefined {
  const values: string[] = [];
  for (let rest = text; rest !== ""; ) {
    const value = leadingValue(rest);
    const gap = /^(?:,?\s+|$)/.exec(rest.slice(value.length))?.[0];
    if (value === "" || gap === undefined) return undefined;
    values.push(value);
    rest = rest.slice(value.length + gap.length);
  }
  return values;
}

/** Whether the text is one value that is made of data alone. */
export function isLiteral(text: string): boolean {
  return isValue(text) && text.replace(DATA, "") === "";
}

/** Whether evaluating the text can do nothing: no call, and no code inside a string. */
export function isInert(text: string): boolean {
  const isCall = /["\])]\s*\(/.test(text.replace(new RegExp(STRING, "g"), '""'));
  return isLiteral(text) && !isCall && !/[#$]\{|\{\$/.test(text);
}

export function isString(text: string): boolean {
  return WHOLE_STRING.test(text);
}

/** How many more brackets the text opens than it closes. */
export function openBrackets(text: string): number {
  const bare = text.replace(new RegExp(STRING, "g"), "");
  return bare.split(/[[({]/).length - bare.split(/[\])}]/).length;
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r" };

/** What a quoted string holds. Any other text stays as it is. */
export function unquote(text: string): string {
  if (!isString(text)) return text;
  return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

const LAYOUT = new RegExp(`(${STRING})|(?<=\\w)\\s+(?=\\w)|(\\s+|,\\s*(?=[\\]}]))`, "g");

/** Layout, last commas and the choice of quotes do not matter, but what is inside a string does. */
export function canonical(text: string): string {
  return text.replace(LAYOUT, (_, string?: string, layout?: string) => {
    if (!string) return layout ? "" : " ";
    return `"${string.slice(1, -1).replace(/\\(['"])/g, "$1")}"`;
  });
}

/** Whether two texts have the same parts, perhaps in another order. */
export function hasSameParts(a: string, b: string): boolean {
  const sorted = (text: string): string => canonical(text).split(/[,{}]/).sort().join();
  return sorted(a) === sorted(b);
}

/** The numbers in a literal that end in a zero which a language may not show, as `2.30` does. */
export function paddedNumbers(text: string): string[] {
  return text.replace(new RegExp(STRING, "g"), "").match(/\d+\.\d*0(?![\de])/g) ?? [];
}
