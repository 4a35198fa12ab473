import type { Unconfirmed } from "../../snippets/judge/verdict.ts";

const LONGEST_VALUE = 300;
const SHOWN_LINES = 10;

/** Its later lines are indented. */
export function abridged(text: string, indent: string): string {
  const lines = text.split("\n").map((each) => each.slice(0, LONGEST_VALUE));
  const rest = lines.length > SHOWN_LINES ? ["…"] : [];
  return [...lines.slice(0, SHOWN_LINES), ...rest].join(`\n${indent}`);
}

/** What the statement before a comment really did, for the author to compare with it. */
export function whatHappened({ actual, changed }: Unconfirmed): string {
  const gave =
    actual === undefined
      ? "It follows no whole statement that ran."
      : `The statement gave: ${abridged(actual, "  ") || "(nothing)"}`;
  const hasChanged = changed && changed !== actual;
  return hasChanged ? `${gave}\nIt left the variable as: ${abridged(changed, "  ")}` : gave;
}
