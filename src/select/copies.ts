import fs from "node:fs";
import path from "node:path";
import type { Sources } from "../entries/sources.ts";
import { error, type Report, startOf, warning } from "../model/diagnostic.ts";
import type { Settings } from "../model/settings.ts";
import { holdOfCopy } from "../privacy/decide.ts";
import { ownerOf, stemOf } from "../privacy/owners.ts";
import { defaultsFor, placeOf } from "../read/defaults.ts";
import { isDocument, isIndex, isProse, MARKDOWN_FILE } from "../read/file-names.ts";
import { saysPublished } from "../read/front-matter/marks.ts";
import { type Listed, listBlogFolder } from "../read/listing.ts";

/** The files that go out as they are. All are relative to the blog. */
export interface Copies {
  /** By the post's file. */
  readonly attachments: ReadonlyMap<string, readonly string[]>;
  /** Of `public/`, `content/code/` and `content/pages/`. */
  readonly others: readonly string[];
  /** The files and folders that stay home. */
  readonly held: readonly string[];
}

const HOME_PAGE = "content/pages";

/** Puts each file to the decision. The files of a post or page go out only if it does. */
export function chooseCopies(
  root: string,
  settings: Settings,
  found: Sources,
  { shown, heldFolders }: { shown: ReadonlySet<string>; heldFolders: readonly string[] },
  report: Report,
): Copies {
  const held = new Set<string>();
  /** Whether the document at each stem goes out. The home page does not own the whole site. */
  const stems = new Map(heldFolders.map((folder) => [folder.slice(0, -1), false]));
  for (const { file } of found.sources) {
    const stem = stemOf(file);
    if (stem !== HOME_PAGE) stems.set(stem, shown.has(file) || stems.get(stem) === true);
  }
  const belongsToHeld = (file: string | undefined): boolean =>
    file !== undefined && stems.get(ownerOf(file, stems) ?? "") === false;

  function isPublic(listed: Listed, within: string): boolean {
    const { file, target } = listed;
    if (belongsToHeld(file) || belongsToHeld(target)) {
      held.add(file);
      return false;
    }
    const problem = listed.problem ?? readingProblem(root, file);
    const hold = holdOfCopy({ ...listed, problem }, { root, settings, within });
    if (!hold && problem) report(problem);
    if (!hold) return !problem;
    if (hold.kind === "doubtful" && !held.has(hold.part))
      report(
        warning({ file: hold.part, line: hold.line }, `Left out: ${hold.reason}`, hold.remedy),
      );
    held.add(hold.part);
    const isOwner = isProse(file) && hold.part === file && hold.kind !== "litter";
    if (isOwner && !stems.has(stemOf(file)) && `${stemOf(file)}/` !== within)
      stems.set(stemOf(file), false);
    return false;
  }

  /** Texts are judged first, because one that is held keeps its files with it. */
  function publicAmong(files: readonly Listed[], within: (file: string) => string): string[] {
    const ordered = files.toSorted((a, b) => rankOf(a.file) - rankOf(b.file));
    const passed = new Set(ordered.filter((listed) => isPublic(listed, within(listed.file))));
    return files.filter((listed) => passed.has(listed)).map(({ file }) => file);
  }

  const attachments = new Map<string, string[]>();
  for (const [post, files] of found.attachments) {
    if (!shown.has(post)) continue;
    const passed = publicAmong(files, () => `${path.posix.dirname(post)}/`);
    attachments.set(post, passed);
    for (const file of passed.filter((each) => MARKDOWN_FILE.test(each)))
      reportRawMarkdown(file, settings, report);
  }
  const pageFolder = (file: string): string => {
    const owner = ownerOf(file, stems);
    return owner && file.startsWith(`${owner}/`) ? `${owner}/` : `${HOME_PAGE}/`;
  };
  const others = [
    ...publicAmong(listBlogFolder(root, "public"), () => "public/"),
    ...publicAmong(listBlogFolder(root, "content/code"), () => "content/code/"),
    ...publicAmong(found.pageFiles, pageFolder),
  ];
  return { attachments, others, held: [...held] };
}

function rankOf(file: string): number {
  if (isDocument(file) && isIndex(file)) return 0;
  return isProse(file) ? 1 : 2;
}

/** Found now, because a copy that fails would leave the site half written. */
function readingProblem(root: string, file: string): Listed["problem"] {
  try {
    fs.accessSync(path.join(root, file), fs.constants.R_OK);
    return undefined;
  } catch (thrown) {
    const message = `The file cannot be read (${(thrown as NodeJS.ErrnoException).code})`;
    return error(startOf(file), message, "Check its permissions.");
  }
}

function reportRawMarkdown(file: string, settings: Settings, report: Report): void {
  if (saysPublished(defaultsFor(file, settings, file))) return;
  const setting = `${JSON.stringify(placeOf(file))}: { published: true }`;
  const remedy = `If it is private, give it "published: false". If it is a download, add ${setting} under "defaults:" in content/site.yml.`;
  report(warning(startOf(file), "It is published as it is, beside its post", remedy));
}
