// The comments of Twoslash, with which TypeScript's own manual states types and errors.

const CUT = /^\s*\/\/ ?---cut(?:-(before|after|start|end))?---\s*$/;
const ERRORS = /^\s*\/\/ ?@errors: ?(.*)$/;
const QUERY = /^(\s*\/\/\s*)\^\?\s*(.*)$/;
const COMMENT = /^\s*\/\/(.*)$/;

/** A `^?`, which points at a name in the line above. Lines count from 1, and columns from 0. */
export interface Query {
  readonly line: number;
  readonly lineCount: number;
  readonly target: { readonly line: number; readonly column: number };
  /** Its line, up to and with the `^?`. */
  readonly lead: string;
  /** Empty if it only asks. */
  readonly stated: string;
}

export function hasDirections(code: string): boolean {
  return code.includes("---cut") || code.includes("@errors");
}

/** For each line, whether it is compiled and not shown. */
export function cutLines(code: string): boolean[] {
  const lines = code.split("\n");
  const cuts = lines.map((line) =>
    CUT.test(line) ? (CUT.exec(line)?.[1] ?? "before") : undefined,
  );
  const [first, last] = [cuts.lastIndexOf("before"), cuts.indexOf("after")];
  let isInside = false;
  return lines.map((line, index) => {
    const cut = cuts[index];
    if (cut === "start" || cut === "end") isInside = cut === "start";
    const isOutside = index < first || (last >= 0 && index > last);
    return isOutside || isInside || cut !== undefined || ERRORS.test(line);
  });
}

/** The codes under `@errors`, as "TS2322". */
export function statedErrors(code: string): { line: number; code: string }[] {
  return code.split("\n").flatMap((text, index) => {
    const numbers = ERRORS.exec(text)?.[1]?.match(/\d+/g) ?? [];
    return numbers.map((number) => ({ line: index + 1, code: `TS${number}` }));
  });
}

function isOpen(text: string): boolean {
  const count = (signs: RegExp): number => text.match(signs)?.length ?? 0;
  return count(/[{[(]/g) > count(/[}\])]/g);
}

export function queriesIn(code: string): Query[] {
  const lines = code.split("\n");
  return lines.flatMap((text, index) => {
    const [, margin, first = ""] = QUERY.exec(text) ?? [];
    const above = margin ? lines.slice(0, index).findLastIndex((each) => !COMMENT.test(each)) : -1;
    if (!margin || above < 0) return [];
    // A long type goes on in the comments below.
    let [stated, lineCount] = [first, 1];
    for (const next of lines.slice(index + 1)) {
      const more = COMMENT.exec(next)?.[1]?.trim();
      if (more === undefined || !(isOpen(stated) || more.startsWith("|"))) break;
      [stated, lineCount] = [`${stated} ${more}`, lineCount + 1];
    }
    const target = { line: above + 1, column: margin.length };
    return { line: index + 1, lineCount, target, lead: `${margin}^?`, stated: stated.trim() };
  });
}
