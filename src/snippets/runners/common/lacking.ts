// For a program that says what it lacks only in words.
import type { Lacking } from "../../../base/model/outcome.ts";

/** The first group that matches, if any, is the name. */
export type Wordings = Readonly<Partial<Record<Lacking["kind"], RegExp>>>;

export function lackingIn(report: string, wordings: Wordings): Lacking | undefined {
  for (const [kind, wording] of Object.entries(wordings)) {
    const match = wording.exec(report);
    if (match) return { kind: kind as Lacking["kind"], name: match.slice(1).find(Boolean) };
  }
  return undefined;
}
