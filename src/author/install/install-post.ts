// Brings one post's locks and environments up to date with its lists.
import path from "node:path";
import {
  asWarning,
  below,
  type Diagnostic,
  error,
  type Location,
  lineAt,
  type Report,
  warning,
} from "../../base/model/diagnostic.ts";
import { ECOSYSTEM_NAMES } from "../../base/model/packages.ts";
import type { Project } from "../../base/model/project.ts";
import { statOf } from "../../base/system/files.ts";
import { locateIn, peekText } from "../../read/formats/text.ts";
import { environmentOf, interpreterOf } from "../../snippets/packages/environments.ts";
import { type List, listsOf, type Post } from "../../snippets/packages/lists.ts";
import {
  findLock,
  fits,
  folderOf,
  formerLocks,
  type Lock,
  locksFolderOf,
  readLock,
  removeLock,
  writeLock,
} from "../../snippets/packages/locks.ts";
import { type Files, Refusal } from "../../snippets/packages/manager.ts";
import { UNPINNABLE } from "../../snippets/packages/manifests.ts";
import { doesWithout, UNREAD } from "../../snippets/packages/supply.ts";
import type { Installer } from "./installer.ts";

const PACKAGES_KEY = /^[ "']*packages\b/m;

export interface Run {
  readonly project: Project;
  readonly installer: Installer;
  readonly report: Report;
  /** No lock may change. */
  readonly isLocked: boolean;
  /** The folders of the locks that were written or removed. */
  readonly changed: string[];
  /** The post that has taken each old folder over. They go at the end, since a copy of it may want one too. */
  readonly adopted: Map<string, string>;
  /** The environments that some post has. */
  readonly used: Set<string>;
}

/** Where the post names what `detail` is about, or else where its list starts. */
export function placeOf(
  { post, specs, written, order }: List,
  root: string,
  detail: string = "",
): Location {
  const names = order instanceof Refusal ? [] : order.requirements.map(({ name }) => name);
  const words = new Set(detail.toLowerCase().match(/@?\w[\w./-]*\w/g));
  const [named = detail] = names.filter((name) => words.has(name.toLowerCase()));
  const spec =
    named &&
    (specs.find((each) => each.startsWith(named)) ?? specs.find((each) => each.includes(named)));
  if (written && !spec)
    return below(written.at, lineAt(written.text, written.text.indexOf(named)) - 1);
  // A spec may be quoted, or come from the defaults.
  const text = peekText(root, post.file);
  const start = Math.max(0, text.search(PACKAGES_KEY));
  const at = [spec, spec && JSON.stringify(spec)].map((each) =>
    each ? text.indexOf(each, start) : -1,
  );
  return { file: post.file, line: lineAt(text, at.find((offset) => offset >= 0) ?? start) };
}

export function describeRefusal(list: List, thrown: unknown, root: string): Diagnostic {
  if (!(thrown instanceof Refusal)) throw thrown;
  const { message, remedy, detail } = thrown;
  const isSaid =
    detail !== undefined && [detail, JSON.stringify(detail)].some((each) => message.includes(each));
  return {
    ...error(placeOf(list, root, detail), message, remedy),
    detail: isSaid ? undefined : detail,
  };
}

/** A project that was put beside its post may have brought its lock. */
function lockBeside({ written, manager, post }: List, root: string): Files | undefined {
  const isBeside =
    written && written.at.file !== post.file && path.basename(written.at.file) === written.file;
  const names = manager.locks.filter((name) => name !== manager.manifest && name !== written?.file);
  if (!isBeside || names.length === 0) return undefined;
  return readLock(root, path.posix.dirname(written.at.file), names)?.files;
}

function keep(list: List, files: Files, old: Lock | undefined, run: Run): void {
  const isAdopted = old !== undefined && old.folder !== folderOf(list);
  if (!run.isLocked && (isAdopted || old?.files !== files)) {
    writeLock(run.project.root, list, files);
    run.changed.push(folderOf(list));
  }
  if (isAdopted) run.adopted.set(old.folder, list.post.file);
}

async function installList(list: List, old: Lock | undefined, run: Run): Promise<void> {
  const { installer, project, report } = run;
  const former = old
    ? []
    : formerLocks(list, project.root).map(({ folder }) => path.posix.dirname(folder));
  if (former.length > 0)
    throw new Refusal(
      `It has no lock, and may have been renamed from any of these: ${former.join(", ")}`,
      `Rename its folder to ${locksFolderOf(list.post.file)}, or remove those whose posts are gone.`,
    );
  let files = old && fits(old, list) ? old.files : undefined;
  if (!files && run.isLocked && !(list.order instanceof Refusal))
    throw new Refusal(
      `Its ${list.ecosystem.name} packages have ${old ? "changed since they were locked" : "no lock"}`,
      'Run "octoproof install", and commit content/locks/.',
    );
  for (const part of files || list.order instanceof Refusal ? [] : list.order.leftOut)
    report(
      asWarning(
        describeRefusal(
          list,
          new Refusal(`${part} is left out of its packages`, UNPINNABLE, part),
          project.root,
        ),
      ),
    );
  files ??= await installer.resolve(list, old?.files ?? lockBeside(list, project.root));
  const isOld = files === old?.files;
  const environment = await installer.install(list, files).catch((thrown) => {
    if (!isOld || !(thrown instanceof Refusal) || thrown.detail === undefined) throw thrown;
    const mend = `If ${old?.folder} is damaged, restore it from git, or remove it and install again.`;
    throw new Refusal(thrown.message, `${thrown.remedy}\n${mend}`, thrown.detail);
  });
  run.used.add(environment);
  // Only now, so that no lock is kept that cannot be installed.
  keep(list, files, old, run);
}

/** Gives the lists that are installed. */
export async function installPost(post: Post, run: Run): Promise<List[]> {
  const { project, report } = run;
  const lists = await listsOf(post, project);
  const installed: List[] = [];
  if (post.snippets[0]?.packages === "unread")
    report(
      warning(
        locateIn(project.root, post.file, PACKAGES_KEY),
        "Nothing is installed for it",
        UNREAD,
      ),
    );
  for (const list of lists) {
    const old = findLock(list, project.root);
    const isOptional = async (): Promise<boolean> =>
      !old && doesWithout(list, await interpreterOf(list.ecosystem, project), project);
    try {
      if (run.isLocked && (await isOptional())) continue;
      await installList(list, old, run);
      installed.push(list);
    } catch (thrown) {
      const problem = describeRefusal(list, thrown, project.root);
      report((await isOptional()) ? asWarning(problem) : problem);
    }
  }
  // A post whose blocks are all skipped for now has not changed its lists.
  const isTested = post.snippets.some(({ mode }) => mode === "run");
  for (const name of isTested && !run.isLocked ? ECOSYSTEM_NAMES : []) {
    const folder = `${locksFolderOf(post.file)}/${name}`;
    const isListed = lists.some(({ ecosystem }) => ecosystem.name === name);
    if (isListed || !statOf(path.join(project.root, folder))) continue;
    removeLock(project.root, folder);
    run.changed.push(folder);
  }
  return installed;
}

/** For a frozen post, which needs nothing installed. Its locks follow it, and what it has stays. */
export async function passOver(post: Post, run: Run): Promise<void> {
  for (const list of await listsOf(post, run.project)) {
    const lock = findLock(list, run.project.root);
    if (!lock) continue;
    keep(list, lock.files, lock, run);
    const interpreter = await interpreterOf(list.ecosystem, run.project);
    if (typeof interpreter !== "string")
      run.used.add(environmentOf(list, lock.files, interpreter, run.project));
  }
}
