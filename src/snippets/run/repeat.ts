// What a post shows has to be the same on each run, or each build would change its page and the feeds.

import { isDeepStrictEqual } from "node:util";
import { itemsOf, type WrittenFile } from "../../base/model/shown.ts";
import { aboutBlock, type Finding, type Verdict } from "../judge/verdict.ts";
import type { Tested } from "./cache.ts";
import type { Results } from "./run-tasks.ts";

/** A slower post is not worth a second run. */
export const LONGEST_REPEATED_MS = 20_000;

function differs(what: string): Finding {
  return aboutBlock(
    "note",
    `${what} differs from run to run, so each fresh build would change the page and the feeds`,
    'Seed its random numbers and leave out the date, which a PDF or an archive may hold. Or keep one result with "octoproof freeze".',
  );
}

export function showsResults({ verdicts }: Pick<Tested, "verdicts">): boolean {
  return verdicts.some((verdict) => verdict?.known?.shown ?? verdict?.known?.written);
}

function writtenIn(verdict: Verdict | undefined): readonly WrittenFile[] {
  const { written } = verdict?.known ?? {};
  return written ? itemsOf<WrittenFile>(written, verdict?.files) : [];
}

export function withDifferences(first: Tested, { verdicts: second }: Results): Tested {
  const verdicts = first.verdicts.map((verdict, position): Verdict | null | undefined => {
    const [before, now] = [verdict?.known, second[position]?.known];
    if (!verdict || !before || !now) return verdict;
    const again = writtenIn(second[position]);
    const changed = writtenIn(verdict).filter(
      ({ file }) => !again.some((each) => each.file === file),
    );
    const notes = [
      ...(isDeepStrictEqual(before.shown, now.shown) ? [] : [differs("What this block shows")]),
      ...changed.map(({ name }) => differs(`The file ${name}, which the post writes,`)),
    ];
    return { ...verdict, findings: [...verdict.findings, ...notes] };
  });
  return { ...first, verdicts, awaitsRepeat: undefined };
}
