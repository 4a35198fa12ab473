// The one decision on what is public. Every post, page and copied file comes through here, and
// pages, feeds, search, the sitemap and deploys are made only from what it lets by.

import path from "node:path";
import { folderOf } from "../../base/model/address.ts";
import { type Passage, startOf } from "../../base/model/diagnostic.ts";
import type { Hold, PageEntry, Source } from "../../base/model/entry.ts";
import { pathOfCopy, type Settings } from "../../base/model/settings.ts";
import { parseDate } from "../formats/date.ts";
import { defaultsFor } from "../formats/defaults.ts";
import { isDocument, isProse, splitPostName } from "../formats/file-names.ts";
import {
  findGarbledMark,
  findMark,
  OVERRIDE,
  saysPublished,
} from "../formats/front-matter/marks.ts";
import type { Split } from "../formats/front-matter/split.ts";
import type { YamlMap } from "../formats/full-yaml.ts";
import type { Listed } from "../formats/listing.ts";
import { findLitter, findPrivateName, isInDraftsFolder, type NameHold } from "./names.ts";
import { parseOpening, readOpening } from "./opening.ts";
import { findStrayMark } from "./stray-marks.ts";
import { findUntimely } from "./timing.ts";

const MAY_BE_KEY = /\.(pem|asc|ppk|p8)$|(key|secret|credential)[^/]*$|\/[^./]+$/i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----|^PuTTY-User-Key-File/;
const MENTIONS_MARK = /\b(draft|publish(ed)?|private)\W{0,3}[:=]/i;

/** Why a post or page stays home, if it does. `matter` has its defaults filled in. */
export function holdOfDocument(
  matter: YamlMap,
  { head, body }: Split,
  isDraft: boolean,
): Hold | undefined {
  // The plain mark comes first, since adding it is how an author silences a doubt.
  const { published } = matter.values;
  const marked = findMark({ ...matter, values: { published, ...matter.values } });
  if (marked || saysPublished(matter.values)) return marked;
  const named = isDraft ? undefined : findPrivateName(head.file, true);
  if (named) return { ...named, line: 1, remedy: `Rename it. ${OVERRIDE}` };
  return findGarbledMark(matter) ?? findStrayMark(body, head.format !== undefined);
}

/** Why a link's target is no more to be published through the link than where it lies. */
export function holdOfTarget({ target }: Listed): NameHold | undefined {
  // Package managers and git-annex keep ordinary files in hidden folders.
  const place = target?.replace(/^(.*\/)?(node_modules|\.git\/annex)\/.*\/|^(\.\.\/)+/, "");
  if (place === undefined) return undefined;
  const isPrivate =
    isInDraftsFolder(place) || findLitter(place, true) || findPrivateName(place, false);
  return isPrivate
    ? { kind: "doubtful", reason: `it is a link to ${target}`, part: "" }
    : undefined;
}

export interface CopyContext {
  readonly root: string;
  readonly settings: Settings;
  /** The folder whose own name has been judged already, as that of a post or a page. */
  readonly within: string;
}

export interface FileHold extends Hold {
  /** The file, or the folder above it that is to be named. */
  readonly part: string;
  /** The private post, text or folder that it stays home with. */
  readonly keeper?: string;
}

/** The line under `defaults:` by which an author decides for a file or folder. */
export function decisionOn(part: string, published: boolean): string {
  return `${JSON.stringify(part.replace(/^content\//, ""))}: { published: ${published} }`;
}

/** A file stays home with its keeper, unless it has an address of its own and is let out by name. */
export function holdOfBelongings(
  file: string,
  keeper: string,
  settings: Settings,
): FileHold | undefined {
  const hasAddress = pathOfCopy(file, settings) !== file;
  if (hasAddress && saysPublished(defaultsFor(file, settings, file))) return undefined;
  const reason = `it belongs to ${keeper}, which is not published`;
  const remedy = "If it is meant to go out, move it to public/.";
  return { kind: "unpublished", line: 1, reason, remedy, part: file, keeper };
}

/** Why a file stays home for its own name, marks or contents, if it does. */
export function holdOfCopy(
  listed: Listed,
  { root, settings, within }: CopyContext,
): FileHold | undefined {
  const { file } = listed;
  const name = file.slice(within.length);
  // Only a default for this very file or its hidden folder can let it out: `public:` is too wide.
  const isAllowed = (part: string): boolean =>
    saysPublished(defaultsFor(file, settings, part)) && !/(^|\/)\.git$/i.test(file);
  const held = (
    found: Pick<Hold, "kind" | "reason"> & Partial<Hold>,
    part: string = file,
  ): FileHold | undefined => {
    const remedy = `Move it away. If it is meant to go out, add ${decisionOn(part, true)} under "defaults:" in content/site.yml.`;
    return isAllowed(part) ? undefined : { line: 1, ...found, part, remedy };
  };
  const heldByName = (found: NameHold | undefined): ReturnType<typeof held> =>
    found && held(found, found.part ? within + found.part : file);

  const values = {
    ...defaultsFor(listed.target ?? file, settings),
    ...defaultsFor(file, settings),
  };
  const given = { values, locate: () => startOf(file) };
  const set = findMark(given) ?? findGarbledMark(given);
  if (set) return { ...set, kind: "unpublished", part: file };
  // Examples of code may be about anything, drafts and passwords included.
  const isExample = file.startsWith("content/code/");
  // Outside these two, a hidden folder is where a tool has put what it made.
  const isToolsPlace = !/^(content|public|\.git)\//.test(file);
  const named =
    heldByName(isToolsPlace ? undefined : findLitter(name, file.startsWith("public/"))) ??
    heldByName(isExample ? undefined : findPrivateName(name, false)) ??
    heldByName(holdOfTarget(listed));
  if (named || listed.problem) return named;

  const opening = (): Passage => readOpening(root, file, listed.contents);
  if (MAY_BE_KEY.test(file) && !isDocument(file) && PRIVATE_KEY.test(opening().text))
    return held({ kind: "doubtful", reason: "it holds a private key" });
  const marked = !isExample && isProse(file) && holdOfProse(opening(), settings);
  return marked ? held({ ...marked, kind: "doubtful" }) : undefined;
}

/** A text that is not a post can still carry a post's marks, or a date that has not come. */
function holdOfProse(opening: Passage, { timezone }: Settings): Omit<Hold, "remedy"> | undefined {
  const { split, matter } = parseOpening(opening) ?? {};
  if (!split || !matter) {
    const reason = "its front matter cannot be read, and may mark it as private";
    return MENTIONS_MARK.test(opening.text) ? { kind: "doubtful", line: 1, reason } : undefined;
  }
  const { day } = splitPostName(path.posix.basename(opening.file));
  const named = day && !opening.file.startsWith("public/") && Object.values(day).join("-");
  const reading = parseDate(String(matter.values.date ?? named), timezone);
  if ("date" in reading && reading.date.toMillis() > Date.now())
    return { kind: "future", line: 1, reason: "it is dated in the future" };
  return findUntimely(matter.values, timezone) ?? holdOfDocument(matter, split, true);
}

/** By folder, each Hugo `_index.md` or Eleventy data file that marks its folder as private. */
export function findHeldSections(root: string, sections: readonly string[]): Map<string, string> {
  const held = sections.filter((file) => isSectionHeld(root, file));
  return new Map(held.map((file) => [folderOf(file), file]));
}

function isSectionHeld(root: string, file: string): boolean {
  const opening = readOpening(root, file);
  const { matter } = parseOpening(opening) ?? {};
  return matter
    ? (findMark(matter) ?? findGarbledMark(matter)) !== undefined
    : MENTIONS_MARK.test(opening.text);
}

/** Why it is too early for a post or page, or too late. A page's own `date` does not hold it. */
export function holdOfTime(
  { date, data }: PageEntry,
  kind: Source["kind"],
  { timezone }: Settings,
): Hold | undefined {
  if (kind === "post" && date && date.instant > Date.now())
    return { kind: "future", line: 1, reason: "it is dated in the future", remedy: "Wait." };
  return findUntimely(data, timezone);
}

/** What is known of the files around a post or page. */
export interface Surroundings {
  /** The file that holds each folder back, by folder. */
  readonly heldFolders: ReadonlyMap<string, string>;
  /** The held post or page that this one is a link to. */
  readonly heldTarget?: string;
  readonly isRecorded: boolean;
}

/** Why a post or page that says nothing of being private stays home for the company that it keeps. */
export function holdOfSurroundings(
  { file, isMarkedPublic }: PageEntry,
  { heldFolders, heldTarget, isRecorded }: Surroundings,
): Hold | undefined {
  const doubt = (reason: string, remedy: string): Hold => ({
    kind: "doubtful",
    line: 1,
    reason: `${reason}, which is not published`,
    remedy,
  });
  if (heldTarget) return doubt(`it is a link to ${heldTarget}`, "Remove the link.");
  if (isMarkedPublic || isRecorded) return undefined;
  const [, parent] = [...heldFolders].find(([folder]) => file.startsWith(folder)) ?? [];
  return parent === undefined ? undefined : doubt(`it is in the folder of ${parent}`, OVERRIDE);
}
