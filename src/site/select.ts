import type { Compiled } from "../compile/record.ts";
import { isError, type Report } from "../model/diagnostic.ts";
import type { BlogOptions } from "../model/site.ts";
import type { Shown } from "./create.ts";

/** How many posts were left out, by reason. */
export interface LeftOut {
  readonly drafts: number;
  readonly unpublished: number;
  readonly future: number;
}

/** Chooses what goes out. A post that stays in cannot stop the build, so its problems wait too. */
export function selectShown(
  compiled: readonly Compiled[],
  options: BlogOptions,
  report: Report,
): { shown: Shown[]; leftOut: Omit<LeftOut, "drafts"> } {
  const now = Date.now();
  const leftOut = { unpublished: 0, future: 0 };
  const shown = compiled.filter((post): post is Shown => {
    const { entry, file, diagnostics } = post;
    const isFuture = file.startsWith("content/posts/") && (entry?.date?.instant ?? now) > now;
    if (entry?.published === false && !options.drafts) leftOut.unpublished++;
    else if (isFuture && !options.future) leftOut.future++;
    else {
      diagnostics.forEach(report);
      return entry !== undefined && !diagnostics.some(isError);
    }
    return false;
  });
  return { shown, leftOut };
}
