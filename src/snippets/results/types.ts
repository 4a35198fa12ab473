// Compares a type that a comment states with the one that a checker gives.
import type { Claim, Correction, Outcome } from "../../base/model/outcome.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { matchesPattern } from "./expected-text.ts";

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|=>|->|\.\.\.|[\w$.]+|\S/g;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const SEPARATORS: readonly string[] = [",", ";", ":", "=>", "->", "=", "?"];

/** Takes tokens up to `closer`. The members of each union are sorted, since versions order them differently. */
function canonical(tokens: string[], closer?: string): string {
  let [done, members] = ["", [""]];
  const endPart = (): void => {
    done += members.filter(Boolean).sort().join("|");
    members = [""];
  };
  for (let token = tokens.shift(); token && token !== closer; token = tokens.shift()) {
    const inner = CLOSERS[token];
    if (token === "|") members.push("");
    else if (SEPARATORS.includes(token)) {
      endPart();
      done += token === ";" ? "," : token;
    } else {
      const word = token.startsWith("'") ? `"${token.slice(1, -1)}"` : token;
      members[members.length - 1] += inner ? token + canonical(tokens, inner) + inner : word;
    }
  }
  endPart();
  return done.replace(/,$/, "");
}

/** Spaces, quotes, separators and the order of a union do not matter, and `...` matches anything. */
export function isSameType(stated: string, actual: string): boolean {
  const [one = "", other = ""] = [stated, actual].map((text) => canonical(text.match(TOKEN) ?? []));
  // A rest parameter has the same three dots.
  return one === other || (/\.\.\.(?![\w$])/.test(stated) && matchesPattern(one, other));
}

/** A place where a block states a type, or asks for one. */
export interface TypeSite {
  readonly line: number;
  readonly lineCount: number;
  /** Empty if it only asks. */
  readonly stated: string;
  /** `undefined` if there is no type at that place. */
  readonly actual: string | undefined;
  readonly holds: boolean;
  /** What its line starts with once it states the type. */
  readonly lead: string;
}

/** One that only asks is shown on the page, and `--update` fills it in. */
export function claimTypes(
  sites: readonly TypeSite[],
  { code, isTypesOnly }: Snippet,
): Required<Pick<Outcome, "claims" | "remarks" | "fillings">> {
  const lines = code.text.split("\n");
  const correctionOf = ({ line, lineCount, lead, actual }: TypeSite): Correction | undefined =>
    actual === undefined ? undefined : { line, remove: lineCount, insert: [`${lead} ${actual}`] };
  const asking = sites.filter(({ stated, actual }) => stated === "" && actual !== undefined);
  const claims = sites
    .filter((site) => !asking.includes(site))
    .map((site): Claim => {
      const { line, lineCount, stated, actual, holds } = site;
      const message = actual
        ? "The type is not as stated"
        : "This points at nothing that has a type";
      const remedy = actual
        ? "Correct the code or the type."
        : "Put the ^ under a name in the line above.";
      return {
        line,
        expected: stated,
        actual,
        holds,
        correction: correctionOf(site),
        reason: { message, remedy },
        // As a type error is, in a block that runs.
        weight: isTypesOnly ? undefined : "doubt",
        commentLines: Array.from({ length: lineCount }, (_, index) => line + index),
      };
    });
  return {
    claims,
    remarks: asking.map(({ line, lead, actual }) => ({
      line,
      text: `${lead.slice(lines[line - 1]?.trimEnd().length)} ${actual}`,
    })),
    fillings: asking.flatMap((site) => correctionOf(site) ?? []),
  };
}
