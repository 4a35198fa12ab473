import path from "node:path";
import type { Compiled } from "../compile/record.ts";
import type { Sources } from "../entries/sources.ts";
import { folderOf } from "../model/address.ts";
import { isError, type Report, warning } from "../model/diagnostic.ts";
import { type Hold, type PageEntry, recordKey } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import type { BlogOptions } from "../model/site.ts";
import { findHeldSections, holdOfSurroundings, holdOfTime } from "../privacy/decide.ts";
import { placeOf } from "../read/defaults.ts";
import { markOf } from "../read/front-matter/marks.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import { locateIn } from "../read/text.ts";
import type { Published } from "../record/file.ts";
import { statOf } from "../system/files.ts";
import { type Copies, chooseCopies } from "./copies.ts";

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
  readonly project: Project;
  readonly options: BlogOptions;
  readonly found: Sources;
  readonly published: Published;
}

/** Chooses what goes out. A post that stays in cannot stop the build, so its problems wait too. */
export function select(
  { project: { root, settings }, options, found, published }: Candidates,
  compiled: readonly Compiled[],
  report: Report,
): Selection {
  const kinds = new Map(found.sources.map(({ file, kind }) => [file, kind]));
  const heldFolders = options.drafts
    ? new Map<string, string>()
    : findHeldFolders(root, found, compiled);
  const leftOut = new Map<string, Reason>();
  for (const [file, kind] of kinds)
    if (kind === "draft" && !options.drafts) leftOut.set(file, kind);

  function holdOf(entry: PageEntry): Hold | undefined {
    const target = found.targets.get(entry.file) ?? "";
    const surroundings = {
      heldFolders,
      heldTarget: leftOut.has(target) ? target : undefined,
      isRecorded: heldFolders.size > 0 && Object.hasOwn(published.entries, recordKey(entry.file)),
    };
    const holds = [
      entry.hold,
      holdOfSurroundings(entry, surroundings),
      holdOfTime(entry, kinds.get(entry.file) ?? "page", settings),
    ];
    return holds.find(
      (hold) => hold && !(hold.kind === "future" ? options.future : options.drafts),
    );
  }

  // Links come last, when it is known what became of their targets.
  const isLink = ({ file }: Compiled): number => Number(found.targets.has(file));
  for (const { entry, file, diagnostics } of compiled.toSorted((a, b) => isLink(a) - isLink(b))) {
    const hold = entry && holdOf(entry);
    if (hold) leftOut.set(file, hold.kind as Reason);
    else diagnostics.forEach(report);
    if (hold?.kind === "doubtful")
      report(warning({ file, line: hold.line }, `Left out: ${hold.reason}`, hold.remedy));
  }
  const shown = compiled.filter(
    (post): post is Shown =>
      !leftOut.has(post.file) && post.entry !== undefined && !post.diagnostics.some(isError),
  );
  reportIdleDefaults(root, settings.defaults, report);
  const files = new Set(shown.map(({ file }) => file));
  return {
    shown,
    leftOut,
    copies: chooseCopies(
      root,
      settings,
      found,
      { shown: files, heldFolders: [...heldFolders.keys()] },
      report,
    ),
  };
}

function findHeldFolders(
  root: string,
  { sections }: Sources,
  compiled: readonly Compiled[],
): Map<string, string> {
  const pages = compiled.filter(
    ({ file, entry }) => entry?.hold && /^content\/pages\/.+\/index\.\w+$/.test(file),
  );
  return new Map([
    ...pages.map(({ file }) => [folderOf(file), file] as const),
    ...findHeldSections(root, sections),
  ]);
}

/** A default that was meant to hold files back, and names none, holds nothing back. */
function reportIdleDefaults(
  root: string,
  defaults: Project["settings"]["defaults"],
  report: Report,
): void {
  for (const [key, values] of Object.entries(defaults)) {
    if (!Object.entries(values).some(([name, value]) => markOf(name, value))) continue;
    const place = placeOf(key);
    const file = /^public(\/|$)/.test(place) ? place : `content/${place}`;
    const spellings = [file, file.normalize("NFD"), `${file}.md`];
    if (spellings.some((each) => statOf(path.join(root, each)))) continue;
    const message = `"${key}" under "defaults:" names no file or folder, so it holds nothing back`;
    const remedy = "Give a place such as posts/work or public/notes.txt, with no wildcard.";
    report(warning(locateIn(root, SETTINGS_FILE, key), message, remedy));
  }
}
