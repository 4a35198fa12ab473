// What posts that were written for MathJax or LaTeX rely on, and Temml does otherwise.

import { findCloser } from "../../../markdown/math/scan.ts";

export type Macros = Record<string, string>;

export const USUAL_MACROS: Readonly<Macros> = {
  "\\dotso": "\\ldots",
  "\\mbox": "\\text",
  "\\require": "\\@firstoftwo{}{#1}",
  "\\textsc": "\\text",
};

const COMMAND =
  /\\(?:(?:re)?newcommand|providecommand|(?<operator>DeclareMathOperator)|g?def)(?<star>\*?)/;
const NAME = /\s*\{?(?<name>\\[a-zA-Z]+)\}?/;
/** `[2]`, or `#1#2` */
const PARAMETERS = /\s*(?:\[\d\]|(?:#\d)*)\s*/;
const DEFINITION = new RegExp(`${COMMAND.source}${NAME.source}${PARAMETERS.source}\\{`, "g");

/** Moves a formula's definitions into `macros`, where they last for the post. Its lines stay. */
export function liftDefinitions(tex: string, macros: Macros): string {
  let rest = tex;
  for (const { 0: head, index, groups = {} } of tex.matchAll(DEFINITION)) {
    const start = index + head.length;
    const length = findCloser(tex.slice(start), "}");
    if (length < 0 || rest[index] === " ") continue;
    const body = tex.slice(start, start + length);
    macros[groups.name ?? ""] = groups.operator ? `\\operatorname${groups.star}{${body}}` : body;
    const end = start + length + 1;
    rest = rest.slice(0, index) + rest.slice(index, end).replace(/./g, " ") + rest.slice(end);
  }
  return rest;
}

function hasOuterBreak(tex: string): boolean {
  let depth = 0;
  for (const [sign] of tex.matchAll(/\\begin\b|\\end\b|\\.|[{}]/g)) {
    if (sign === "\\\\" && depth === 0) return true;
    if (sign === "{" || sign === "\\begin") depth++;
    if (sign === "}" || sign === "\\end") depth--;
  }
  return false;
}

/** Plain TeX's tables, by the environment that LaTeX has for each. */
const TABLES: Readonly<Record<string, string>> = {
  matrix: "matrix",
  pmatrix: "pmatrix",
  cases: "cases",
  eqalign: "aligned",
  displaylines: "gathered",
};
const OLD_COMMAND = /\\(matrix|pmatrix|cases|eqalign|displaylines|bbox)\s*(?:\[([^\]]*)\]\s*)?\{/g;

/** MathJax's `\bbox[yellow, 5px, border: 1px solid]`: a colour, a margin and a frame, in any order. */
function boxed(body: string, options: string): string {
  const colour = options
    .split(",")
    .map((option) => option.replace(/^\s*background(-color)?\s*:/, "").trim())
    .find((option) => /^([a-z]+|#[\da-f]{3,6})$/i.test(option));
  const framed = /\bborder\b/.test(options) ? `\\boxed{${body}}` : `{${body}}`;
  return colour ? `\\colorbox{${colour}}{$\\displaystyle${framed}$}` : framed;
}

/** From the last to the first, so that one inside another is done before it. Its lines stay. */
function withoutOldCommands(tex: string, macros: Macros): string {
  let rest = tex;
  for (const { 0: head, 1: name = "", 2: options = "", index } of [
    ...tex.matchAll(OLD_COMMAND),
  ].reverse()) {
    const start = index + head.length;
    const length = findCloser(rest.slice(start), "}");
    if (length < 0 || `\\${name}` in macros) continue;
    const body = rest.slice(start, start + length);
    const rows = body.replace(/\\cr(?![a-z])(\s*$)?/gi, (_, end?: string) => end ?? "\\\\");
    const table = TABLES[name];
    const own = table ? `\\begin{${table}}${rows}\\end{${table}}` : boxed(body, options);
    rest = rest.slice(0, index) + own + rest.slice(start + length + 1);
  }
  return rest;
}

/** Temml has no `eqnarray`, and would drop a line break that stands in no environment. */
export function adapt(tex: string, isDisplay: boolean, macros: Macros): string {
  const aligned = withoutOldCommands(tex, macros).replace(
    /\\begin\{eqnarray(\*?)\}(.*?)\\end\{eqnarray\*?\}/gs,
    (_, star: string, rows: string) =>
      `\\begin{align${star}}${rows.replace(/&([^&\n]*)&/g, "&$1")}\\end{align${star}}`,
  );
  if (!isDisplay || !hasOuterBreak(aligned.replace(/\\\\\s*$/, ""))) return aligned;
  return `\\begin{gather*}${aligned}\n\\end{gather*}`;
}
