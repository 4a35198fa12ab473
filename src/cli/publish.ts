import fs from "node:fs";
import path from "node:path";
import {
  type Belonging,
  copyBelongings,
  findBelongings,
  type Move,
  movesOf,
  relinkBelongings,
  removeOriginals,
  renderAlone,
} from "../author/scaffold/belongings.ts";
import { carryDefaults } from "../author/scaffold/carry-defaults.ts";
import { datedForPublishing } from "../author/scaffold/date-draft.ts";
import { findStaleLinks, findStrandedPages } from "../author/scaffold/left-behind.ts";
import { now, requireFree, slugOfTitle } from "../author/scaffold/naming.ts";
import { asWarning, BlogError, error, startOf, warning } from "../base/model/diagnostic.ts";
import { recordKey, type Source } from "../base/model/entry.ts";
import { listFiles, relativeFile, writeAtomically } from "../base/system/files.ts";
import { suggest } from "../base/text/wording.ts";
import { sourcesIn } from "../read/entries/sources.ts";
import { isDocument, nameOf, splitPostName } from "../read/formats/file-names.ts";
import { requireSettings, SETTINGS_FILE } from "../read/formats/settings.ts";
import { encodeText, readText } from "../read/formats/text.ts";
import { moveLocks } from "../snippets/packages/locks.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics } from "./terminal.ts";

export async function run({ root, cwd, operands: [name = ""] }: Invocation): Promise<number> {
  const { day, stamp } = await now(root);
  const draft = findDraft(root, cwd, name);
  const isFolder = path.parse(draft.file).name === "index" && draft.file.split("/").length > 3;
  const from = isFolder ? path.posix.dirname(draft.file) : draft.file;
  const to = `content/posts/${day}-${splitPostName(draft.name).slug}${isFolder ? "" : path.extname(from)}`;
  const file = to + draft.file.slice(from.length);
  const remedy = "Rename the draft, then publish it.";
  requireFree(root, file, remedy);
  if (fs.existsSync(path.join(root, to)))
    throw new BlogError(error(startOf(to), "This exists already", remedy));

  const saved = readText(root, draft.file, () => {});
  const bytes = encodeText(datedForPublishing(saved.text, draft.file, stamp), saved);
  if (!bytes)
    throw new BlogError(
      error(startOf(draft.file), "It has damaged characters", "Save it as clean UTF-8 first."),
    );
  const belongings = await findBelongings(root, draft, { from, to });
  const folders = isFolder ? [] : findFolderOf(root, draft.file, file, belongings);
  const moves = [{ from, to }, ...movesOf(belongings), ...folders];
  const settings = carryDefaults(root, await requireSettings(root), moves);
  // The keys go first, so that no file is ever among the posts without its own.
  if (settings) writeAtomically(fs.realpathSync(path.join(root, SETTINGS_FILE)), [settings]);
  copyBelongings(root, belongings);
  // Dated first and then moved: a run that is killed in between leaves a whole draft.
  writeAtomically(path.join(root, draft.file), [bytes]);
  fs.mkdirSync(path.join(root, "content/posts"), { recursive: true });
  fs.renameSync(path.join(root, from), path.join(root, to));
  moveLocks(root, draft.file, file);
  relinkBelongings(root, draft.file, file, belongings);
  removeOriginals(root, belongings);
  for (const folder of folders)
    fs.renameSync(path.join(root, folder.from), path.join(root, folder.to));
  print(relativeFile(cwd, path.join(root, file)));
  const post = { file, kind: "post", name: nameOf(file) } as const;
  const { entry, diagnostics } = await renderAlone(root, post);
  const { hold } = entry ?? {};
  printDiagnostics([
    ...diagnostics.map(asWarning),
    ...findStrandedPages(file, belongings),
    ...findStaleLinks(root, moves),
    ...(hold
      ? [warning({ file, line: hold.line }, `It is still left out: ${hold.reason}`, hold.remedy)]
      : []),
  ]);
  return 0;
}

/** Hexo keeps a text's pictures in a folder of its name, and finds them there by a tag. */
function findFolderOf(
  root: string,
  draft: string,
  post: string,
  belongings: readonly Belonging[],
): Move[] {
  const [from = "", to = ""] = [draft, post].map((file) => file.replace(/\.\w+$/, ""));
  const gone = movesOf(belongings).map((move) => move.from);
  const files = listFiles(path.join(root, from)).filter(
    (name) => !gone.includes(`${from}/${name}`),
  );
  const isInUse = belongings.some(
    ({ file }) => file.startsWith(`${from}/`) && !gone.includes(file),
  );
  const isTaken =
    fs.existsSync(path.join(root, to)) ||
    belongings.some(({ place }) => place.startsWith(`${to}/`));
  return files.length > 0 && !files.some(isDocument) && !isInUse && !isTaken ? [{ from, to }] : [];
}

/** By its path, its name or its title. */
function findDraft(root: string, cwd: string, name: string): Source {
  const sources = sourcesIn(root);
  const drafts = sources.filter(({ kind }) => kind === "draft");
  const place = relativeFile(root, path.resolve(cwd, name));
  const rules: readonly ((draft: Source) => boolean)[] = [
    ({ file }) => file === place || `content/${recordKey(file)}` === place,
    (draft) => draft.name === name || path.basename(draft.file) === name,
    (draft) => splitPostName(draft.name).slug === slugOfTitle(name),
  ];
  const found = rules.map((rule) => drafts.filter(rule)).find(({ length }) => length > 0) ?? [];
  if (found[0] && found.length === 1) return found[0];
  if (found.length > 1)
    throw new UsageError(
      `"${name}" could be ${found.map(({ file }) => file).join(" or ")}. Give its path.`,
    );
  const post = rules.map((rule) => sources.find(rule)).find(Boolean);
  if (post)
    throw new UsageError(
      `${post.file} is in its place already. If it is held back, remove its "draft" or "published" key.`,
    );
  const advice =
    drafts.length > 0
      ? suggest(
          name,
          drafts.map((draft) => draft.name),
        )
      : "There are none in content/drafts/.";
  throw new UsageError(`There is no draft "${name}". ${advice}`);
}
