import path from "node:path";
import type { Compiled } from "../compile/record.ts";
import { folderOf } from "../model/address.ts";
import { isError, type Report, warning } from "../model/diagnostic.ts";
import type { PageEntry } from "../model/entry.ts";
import { statOf } from "../model/files.ts";
import type { BlogOptions } from "../model/site.ts";
import { placeOf } from "../read/defaults.ts";
import type { Published } from "../read/published.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import type { Sources } from "../read/sources.ts";
import { locateIn } from "../read/text.ts";
import type { Toolkit } from "../toolkit.ts";
import { type Copies, chooseCopies } from "./copies.ts";
import { holdOfSubpage } from "./decide.ts";
import { markOf } from "./marks.ts";

export type Shown = Compiled & { readonly entry: PageEntry };

export type Reason = "draft" | "unpublished" | "doubtful" | "future";

/** All that a site is made from. */
export interface Selection {
  readonly shown: readonly Shown[];
  readonly copies: Copies;
  /** The posts and pages that stay home, by file. */
  readonly leftOut: ReadonlyMap<string, Reason>;
}

export interface Candidates {
  readonly toolkit: Toolkit;
  readonly options: BlogOptions;
  readonly found: Sources;
  readonly published: Published;
}

/** Chooses what goes out. A post that stays in cannot stop the build, so its problems wait too. */
export function select(
  { toolkit: { root, settings }, options, found, published }: Candidates,
  compiled: readonly Compiled[],
  report: Report,
): Selection {
  const now = Date.now();
  const kinds = new Map(found.sources.map(({ file, kind }) => [file, kind]));
  const leftOut = new Map<string, Reason>();
  for (const [file, kind] of kinds)
    if (kind === "draft" && !options.drafts) leftOut.set(file, kind);

  const heldFolders = new Map(
    compiled
      .filter(({ file, entry }) => entry?.hold && /^content\/pages\/.+\/index\.\w+$/.test(file))
      .map(({ file }) => [folderOf(file), file]),
  );

  const shown = compiled.filter((post): post is Shown => {
    const { entry, file, diagnostics } = post;
    const hold =
      entry && !options.drafts
        ? (entry.hold ?? holdOfSubpage(entry, heldFolders, published))
        : undefined;
    const isFuture = kinds.get(file) === "post" && (entry?.date?.instant ?? now) > now;
    if (hold?.kind === "doubtful")
      report(warning({ file, line: hold.line }, `Left out: ${hold.reason}`, hold.remedy));
    if (hold) leftOut.set(file, hold.kind as Reason);
    else if (isFuture && !options.future) leftOut.set(file, "future");
    else diagnostics.forEach(report);
    return !leftOut.has(file) && entry !== undefined && !diagnostics.some(isError);
  });
  reportIdleDefaults(root, settings.defaults, report);
  const files = new Set(shown.map(({ file }) => file));
  return { shown, leftOut, copies: chooseCopies(root, settings, found, files, report) };
}

/** A default that was meant to hold files back, and names none, holds nothing back. */
function reportIdleDefaults(
  root: string,
  defaults: Toolkit["settings"]["defaults"],
  report: Report,
): void {
  for (const [key, values] of Object.entries(defaults)) {
    if (!Object.entries(values).some(([name, value]) => markOf(name, value))) continue;
    const place = placeOf(key);
    if (statOf(path.join(root, /^public(\/|$)/.test(place) ? "" : "content", place))) continue;
    const message = `"${key}" under "defaults:" names no file or folder, so it holds nothing back`;
    const remedy = "Give a place such as posts/work or public/notes.txt, with no wildcard.";
    report(warning(locateIn(root, SETTINGS_FILE, key), message, remedy));
  }
}
