import { type Claim, type DriverEvent, Interruption } from "../model/runner.ts";
import { matchesPattern } from "./expected-text.ts";

/** A line comment, as the language's own tokeniser found it. */
export interface Comment {
  readonly line: number;
  /** With its `//` or `#`. */
  readonly text: string;
}

/** A `=>` comment. Its position in the block's list is its id. */
export interface Marker {
  readonly line: number;
  readonly lineCount: number;
  readonly expected: string;
  /** The comment from its start to the arrow. */
  readonly arrow: string;
  readonly comment: string;
}

const ARROW = /^(?:\/\/|#)\s*=>/;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

function isOpen(text: string): boolean {
  const bare = text.replace(STRING, "");
  return text === "" || bare.split(/[[({]/).length > bare.split(/[\])}]/).length;
}

/** A value goes on into the comment lines below while its brackets are open. */
export function findMarkers(comments: readonly Comment[], code: string): Marker[] {
  const lines = code.split("\n");
  const markers: Marker[] = [];
  for (const [index, { line, text }] of comments.entries()) {
    const arrow = ARROW.exec(text)?.[0];
    if (arrow === undefined) continue;
    let expected = text.slice(arrow.length).trim();
    let lineCount = 1;
    for (; isOpen(expected); lineCount++) {
      const next = comments[index + lineCount];
      const standsAlone = lines[line + lineCount - 1]?.trim() === next?.text.trim();
      if (next?.line !== line + lineCount || !standsAlone || ARROW.test(next.text)) break;
      expected = `${expected}\n${next.text.replace(/^(\/\/|#)/, "").trim()}`.trim();
    }
    markers.push({ line, lineCount, expected, arrow, comment: text.trimEnd() });
  }
  return markers;
}

export function misplacedMarker(line: number): Interruption {
  const remedy = "Put it after a whole expression, assignment or return statement.";
  return new Interruption('This "=>" follows nothing that has a value', remedy, line);
}

/** Layout and the choice of quotes do not matter, but what is inside a string does. */
function canonical(text: string): string {
  const part = new RegExp(`(${STRING.source})|(?<=\\w)\\s+(?=\\w)|(\\s+)`, "g");
  return text.replace(part, (_, string?: string, layout?: string) => {
    if (string) return `"${string.slice(1, -1).replace(/\\(['"])/g, "$1")}"`;
    return layout ? "" : " ";
  });
}

function spells(expected: string, shown: string): boolean {
  // A lone literal has been compared as a value, and in Java 'a' is not "a".
  const isLiteral = expected.replace(STRING, "") === "" && !expected.includes("...");
  return isLiteral ? expected === shown : matchesPattern(canonical(expected), canonical(shown));
}

/**
 * Drivers send `{ check, equal, shown, printed? }` each time a marker is reached. It holds if the
 * values are equal, or if it spells the value as the language shows or prints it.
 */
export function claimValues(
  markers: readonly Marker[],
  events: readonly DriverEvent[],
  code: string,
): Claim[] {
  return markers.map(({ line, lineCount, expected, arrow, comment }, id): Claim => {
    const checks = events.filter(({ check }) => check === id);
    const wrong = checks.find(
      ({ equal, shown, printed }) =>
        equal !== true &&
        !spells(expected, String(shown)) &&
        !(typeof printed === "string" && matchesPattern(expected, printed.trim())),
    );
    if (checks.length === 0) return { line, expected, actual: undefined, holds: false };
    if (!wrong) return { line, expected, actual: expected, holds: true };

    const actual = String(wrong.shown);
    const source = code.split("\n")[line - 1]?.trimEnd() ?? "";
    const insert = [
      `${source.slice(0, -comment.length)}${arrow} ${actual.replace(/\s*\n\s*/g, " ")}`,
    ];
    // In a loop it may have had several values, and then no one of them is right.
    const isSteady = checks.every(({ shown }) => shown === wrong.shown);
    return {
      line,
      expected,
      actual,
      holds: false,
      correction: isSteady ? { line, remove: lineCount, insert } : undefined,
    };
  });
}
