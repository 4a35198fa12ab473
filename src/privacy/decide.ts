// The one decision on what is public. Every post, page and copied file comes through here, and
// pages, feeds, search, the sitemap and deploys are made only from what it lets by.

import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf, type Passage } from "../model/diagnostic.ts";
import { type Hold, keyOf, type PageEntry } from "../model/entry.ts";
import { parseDate } from "../read/date.ts";
import { defaultsFor } from "../read/defaults.ts";
import { isProse, splitPostName } from "../read/file-names.ts";
import { parseFrontMatter } from "../read/front-matter/parse.ts";
import { type Split, splitFrontMatter } from "../read/front-matter/split.ts";
import type { Listed } from "../read/listing.ts";
import type { Published } from "../read/published.ts";
import type { Settings } from "../read/settings-schema.ts";
import { decodeText } from "../read/text.ts";
import type { YamlMap } from "../read/yaml.ts";
import { findGarbledMark, findMark, findStrayMark, OVERRIDE, saysPublished } from "./marks.ts";
import { findLitter, findPrivateName, isInDraftsFolder, type NameHold } from "./names.ts";

const OPENING_BYTES = 16 * 1024;
const MAY_BE_KEY = /\.(pem|key|asc|ppk)$|(^|\/)id_\w+$/i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY|^PuTTY-User-Key-File/;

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

/** Why a file that would be copied as it is stays home, if it does. `part` is what to name. */
export function holdOfCopy(
  listed: Listed,
  { root, settings, within }: CopyContext,
): (Hold & { readonly part: string }) | undefined {
  const { file } = listed;
  const name = file.slice(within.length);
  // Only a default for this very file or its hidden folder can let it out: `public:` is too wide.
  const isAllowed = (part: string): boolean =>
    saysPublished(defaultsFor(file, settings, part)) && !/(^|\/)\.git$/i.test(file);
  const held = (
    found: Pick<Hold, "kind" | "reason"> & Partial<Hold>,
    part: string = file,
  ): (Hold & { part: string }) | undefined => {
    const setting = `${JSON.stringify(part.replace(/^content\//, ""))}: { published: true }`;
    const remedy = `Move it away. If it is meant to go out, add ${setting} under "defaults:" in content/site.yml.`;
    return isAllowed(part) ? undefined : { line: 1, ...found, part, remedy };
  };
  const heldByName = (found: NameHold | undefined): ReturnType<typeof held> =>
    found && held(found, found.part ? within + found.part : file);

  const set = findMark({ values: defaultsFor(file, settings), locate: () => ({ file, line: 1 }) });
  if (set) return { ...set, kind: "unpublished", part: file };
  // Examples of code may be about anything, drafts and passwords included.
  const isExample = file.startsWith("content/code/");
  const named =
    heldByName(findLitter(name, file.startsWith("public/"))) ??
    heldByName(isExample ? undefined : findPrivateName(name, false)) ??
    heldByName(holdOfTarget(listed));
  if (named || listed.problem) return named;

  if (MAY_BE_KEY.test(file) && PRIVATE_KEY.test(readOpening(root, file).text))
    return held({ kind: "doubtful", reason: "it holds a private key" });
  const marked = !isExample && isProse(file) && holdOfProse(readOpening(root, file), settings);
  return marked ? held({ ...marked, kind: "doubtful" }) : undefined;
}

function readOpening(root: string, file: string): Passage {
  const bytes = Buffer.allocUnsafe(OPENING_BYTES);
  const descriptor = fs.openSync(path.join(root, file), "r");
  try {
    const { text } = decodeText(bytes.subarray(0, fs.readSync(descriptor, bytes)), file, () => {});
    return { file, line: 1, text };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A text that is not a post can still carry a post's marks, or a date that has not come. */
function holdOfProse(opening: Passage, { timezone }: Settings): Omit<Hold, "remedy"> | undefined {
  let split: Split;
  let matter: YamlMap;
  try {
    split = splitFrontMatter(opening.text, opening.file);
    matter = parseFrontMatter(split.head, () => {});
  } catch (thrown) {
    const [problem] = diagnosticsOf(thrown);
    const isMarked = /\b(draft|publish(ed)?|private)\W{0,3}[:=]/i.test(opening.text);
    const reason = "its front matter cannot be read, and may mark it as private";
    return isMarked ? { kind: "doubtful", line: problem?.line ?? 1, reason } : undefined;
  }
  const { day } = splitPostName(path.posix.basename(opening.file));
  const named = day && !opening.file.startsWith("public/") && Object.values(day).join("-");
  const reading = parseDate(String(matter.values.date ?? named), timezone);
  if ("date" in reading && reading.date.toMillis() > Date.now())
    return { kind: "doubtful", line: 1, reason: "it is dated in the future" };
  return holdOfDocument(matter, split, true);
}

/** Why a page stays home for lying in the folder of one that does. `heldFolders` is by folder. */
export function holdOfSubpage(
  { file, isMarkedPublic }: PageEntry,
  heldFolders: ReadonlyMap<string, string>,
  { entries }: Published,
): Hold | undefined {
  if (heldFolders.size === 0 || isMarkedPublic || Object.hasOwn(entries, keyOf(file)))
    return undefined;
  const [, parent] = [...heldFolders].find(([folder]) => file.startsWith(folder)) ?? [];
  const reason = `it is in the folder of ${parent}, which is not published`;
  return parent === undefined ? undefined : { kind: "doubtful", line: 1, reason, remedy: OVERRIDE };
}
