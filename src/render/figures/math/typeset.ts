import temml from "temml";
import {
  below,
  countNewlines,
  error,
  type Location,
  messageOf,
  type Report,
  warning,
} from "../../../base/model/diagnostic.ts";
import { LIMITS } from "../../../base/model/limits.ts";
import { escapeHtml, openTag } from "../../../base/text/html.ts";
import type { Formula, ShownFormula } from "../../../markdown/math/formula.ts";
import { inBothSchemes } from "../schemes.ts";
import { COUNTER, inTime, limitPassedBy, withCounter } from "./limits.ts";
import { adapt, liftDefinitions, type Macros, USUAL_MACROS } from "./macros.ts";
import { Numbering, withoutIds } from "./numbers.ts";
import { readFormula } from "./plain-text.ts";

export interface Written extends Formula {
  readonly at: Location;
  readonly tex: string;
  /** It stands between paragraphs, and not in one. */
  readonly isBlock: boolean;
  show(shown: ShownFormula): void;
}

/** In characters: what fits across a small phone, and across paper. */
const [NARROW, WIDE] = [24, 60];
const NOTHING: ShownFormula = { page: "", excerpt: "", feed: "", text: "" };
const IF_TEXT = "If it is no formula, put it in backticks, or write \\$ for a dollar sign.";

/** Shows a post's formulas. The first brings the stylesheet, so a list of excerpts gets it too. */
export function typeset(formulas: readonly Written[], stylesheet: string, report: Report): void {
  const macros: Macros = { ...USUAL_MACROS };
  const numbering = new Numbering();
  const converted = formulas.map((formula) => toMathml(formula, macros, report));
  const numbered = converted.map((mathml) => numbering.number(mathml ?? ""));
  const first = numbered.findIndex(Boolean);
  for (const [index, formula] of formulas.entries()) {
    const mathml = numbering.resolve(numbered[index] ?? "", (label) => {
      const remedy = "Put its \\label in a numbered equation, such as one in \\begin{equation}.";
      report(error(formula.at, `No numbered equation has the label "${label}"`, remedy));
    });
    const link = index === first ? openTag("link", { rel: "stylesheet", href: stylesheet }) : "";
    if (mathml) formula.show(dress(formula, mathml, link));
    else if (converted[index] !== undefined) formula.show(NOTHING);
  }
}

function refuse({ at, tex }: Written, limit: string, report: Report): undefined {
  const start = below(at, countNewlines(tex.slice(0, tex.search(/\S/))));
  const remedy = "Look for a macro that uses itself, or split the formula up.";
  report(error(start, `This formula passes the limit of ${limit}`, remedy));
}

/** Empty for one that only defines commands, and `undefined` for one that is wrong. */
function toMathml(formula: Written, macros: Macros, report: Report): string | undefined {
  const { at, typed, lacks, isDisplay } = formula;
  if (lacks) {
    const remedy = `End it with ${lacks}, before any blank line. ${IF_TEXT}`;
    report(error(at, `The formula that opens with ${typed} is never closed`, remedy));
    return undefined;
  }
  if (formula.tex.length > LIMITS.formulaLength)
    return refuse(formula, `${LIMITS.formulaLength.toLocaleString("en")} characters`, report);
  if (/\d ?%(?![^\n]*\n)/.test(formula.tex))
    report(
      warning(
        at,
        'In a formula, "%" starts a comment, so it and the rest are left out',
        "Write \\%.",
      ),
    );
  // These environments exist only on lines of their own.
  const displayMode =
    isDisplay ||
    /\\begin\{(equation|align|gather|multline|eqnarray)\*?\}|\\tag\b/.test(formula.tex);
  const tex = adapt(liftDefinitions(formula.tex, macros), displayMode, macros);
  if (tex.trim() === "") return "";
  try {
    const wrap = displayMode ? "none" : "tex";
    // Temml keeps notes of its own among the macros.
    const options = {
      displayMode,
      wrap,
      macros: withCounter(macros),
      maxExpand: LIMITS.formulaSymbols,
      throwOnError: true,
    } as const;
    return inTime(() => temml.renderToString(COUNTER + tex, options));
  } catch (thrown) {
    const limit = limitPassedBy(thrown);
    if (limit) return refuse(formula, limit, report);
    const position = Math.max(
      0,
      ((thrown as { position?: number }).position ?? 0) - COUNTER.length,
    );
    const reason = messageOf(thrown)
      .replace(/ at (position \d+|end of input):.*/s, "")
      .trim();
    const line = countNewlines(
      tex.slice(0, position).trimEnd() ? tex.slice(0, position) : tex.slice(0, tex.search(/\S/)),
    );
    const detail = formula.tex.split("\n")[line]?.trim().slice(0, 200);
    const remedy = `Correct its TeX. ${IF_TEXT}`;
    report({ ...error(below(at, line), `This formula cannot be read: ${reason}`, remedy), detail });
    return undefined;
  }
}

function recolour(mathml: string): string {
  return mathml
    .replace(
      / mathbackground="([#\w]+)"/g,
      (_, colour: string) => ` mathbackground="${inBothSchemes(colour, true)}"`,
    )
    .replace(
      /(?<= style="[^"]{0,200})(?<![\w-])(background-)?color: ?([#\w]+)(?=[;"])/g,
      (_, area: string = "", colour: string) =>
        `${area}color:${inBothSchemes(colour, area !== "")}`,
    );
}

function dress({ tex, isBlock }: Written, bare: string, link: string): ShownFormula {
  const { text, width } = readFormula(bare);
  const isDisplay = bare.startsWith('<math display="block"');
  const mathml = bare.replace("<math", () => `<math alttext="${escapeHtml(tex.trim())}"`);
  const feed = withoutIds(mathml).replace(
    "<math",
    '<math xmlns="http://www.w3.org/1998/Math/MathML"',
  );
  let page = link + recolour(mathml);
  if (isDisplay || width > NARROW) {
    const name = isBlock ? "div" : "span";
    // What scrolls must be within reach of the keyboard.
    const attributes = {
      class: isDisplay ? "formula" : "formula inline",
      tabindex: 0,
      style: width > WIDE && `--width:${width}`,
    };
    page = `${openTag(name, attributes)}${page}</${name}>`;
  }
  return { page, excerpt: withoutIds(page), feed: isBlock ? `<p>${feed}</p>` : feed, text };
}
