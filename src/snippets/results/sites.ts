// The statements that a driver has to watch, and what it has to find out about each.
import type { Snippet } from "../../base/model/snippet.ts";
import type { Comment } from "./comments.ts";
import { isInert, valuesIn } from "./literals.ts";
import { findMarkers, type Marker, type Style, statedText } from "./markers.ts";
import { readingsOf } from "./readings.ts";
import { PLAIN_TEXT, REMARK } from "./spellings.ts";

/** The statement before one or more markers. */
export interface Site {
  /** No other has it in the session, so a function from an earlier block cannot answer for it. */
  readonly id: number;
  readonly anchor: Comment;
  readonly markers: readonly Marker[];
  readonly isFirm: boolean;
  /** Stated texts for the driver to evaluate and compare with the value. */
  readonly expressions: readonly string[];
  /** A variable that the statement may change, as `list.append(4)  # [4]` does. */
  readonly subject?: string;
  /** False if its comments can only be about output. Showing a value has a cost, and may have an effect. */
  readonly wantsValue: boolean;
  /** How many times to watch it. A chance comment must not slow a long loop. */
  readonly limit: number;
}

const MOST_VISITS = 200;
const RECEIVER = /^(?:del\s+)?(\$?[a-z_]\w*)(?:\.|\[|->|\+\+|--|\s<<)/;
const FIRST_ARGUMENT = /^[\w.]+\((\$?[a-z_]\w*)[,)[]/;

export function styleFor({ isFirmOnly, isExplained }: Snippet, printCall: RegExp): Style {
  if (isFirmOnly) return { printCall, reads: "firm" };
  return { printCall, reads: isExplained ? "all" : "results" };
}

let siteCount = 0;

export function findSites(comments: readonly Comment[], code: string, style: Style): Site[] {
  const byAnchor = new Map<Comment, Marker[]>();
  for (const marker of findMarkers(comments, code, style))
    byAnchor.set(marker.anchor, [...(byAnchor.get(marker.anchor) ?? []), marker]);

  return [...byAnchor].map(([anchor, all]): Site => {
    // A remark must not change how the results beside it are watched.
    const isRemark = ({ spelling }: Marker): number => Number(spelling === REMARK);
    const markers = all.toSorted((a, b) => isRemark(a) - isRemark(b));
    const isFirm = markers.some((marker) => marker.isFirm);
    const statement = markers[0]?.codeBefore ?? "";
    const subject = (RECEIVER.exec(statement) ?? FIRST_ARGUMENT.exec(statement))?.[1];
    const opensCollection = "[{(".includes(statedText(markers[0]?.lines ?? []).charAt(0));
    const isCounted = ["++", "--"].some((sign) => statement.replace(";", "").endsWith(sign));
    const isProse = markers.every(({ spelling }) => spelling === REMARK || spelling === PLAIN_TEXT);
    const mayChange = !isFirm && (opensCollection || (isProse && style.reads === "all"));
    return {
      id: ++siteCount,
      anchor,
      markers,
      isFirm,
      expressions: [...new Set(markers.flatMap(expressionsOf))],
      subject: mayChange || isCounted ? subject : undefined,
      wantsValue: style.reads === "all" || markers.some(({ spelling }) => spelling !== PLAIN_TEXT),
      limit: isFirm ? Number.MAX_SAFE_INTEGER : MOST_VISITS,
    };
  });
}

/** The marker's text in the parts that its repeated arrows make. */
export function partsOf({ lines }: Marker): string[] {
  const starts = [...lines.keys()].filter((index) => index === 0 || lines[index]?.hasArrow);
  return starts.map((start, index) => statedText(lines.slice(start, starts[index + 1])));
}

/** "2, 1" and "x = 2, y = 1" state the pair. */
export function asTuple(text: string): string | undefined {
  if ((valuesIn(text)?.length ?? 0) > 1) return `(${text})`;
  const [before, ...values] = text.split(/(?:^|,\s*)\w+\s*=\s*/);
  return values.length > 1 && before === "" ? `(${values.join(", ")})` : undefined;
}

/** Only what follows a `=>` is run as code. Any other comment is evaluated only if it is data. */
function expressionsOf(marker: Marker): string[] {
  const texts = [statedText(marker.lines), marker.lines[0]?.text ?? "", ...partsOf(marker)];
  return texts
    .flatMap(readingsOf)
    .filter(({ text, offset }) => {
      // "x = 3" would be an assignment.
      const isPlain = offset === 0 && !/^\$?[\w.]+\s*=(?![=>])/.test(text);
      return text !== "" && ((marker.isFirm && isPlain) || isInert(text));
    })
    .map(({ text }) => text);
}

/** Leaves out the stated texts that a language must not evaluate. They are still compared as text. */
export function evaluatingOnly(sites: readonly Site[], isSafe: (text: string) => boolean): Site[] {
  return sites.map((site) => ({ ...site, expressions: site.expressions.filter(isSafe) }));
}

/** What a driver is told of the sites. */
export function describeSites(sites: readonly Site[]): object[] {
  return sites.map(({ id, anchor, expressions, subject, limit, isFirm, wantsValue, markers }) => ({
    id,
    line: anchor.line,
    // The indentation of a marker on its own line tells which of several nested statements it follows.
    alone: markers[0]?.isAlone ? markers[0].line : null,
    expressions,
    subject: subject ?? null,
    limit,
    wantsValue,
    isFirm,
  }));
}
