// Finds where a post's packages are to come from. It reads a few files, and fetches nothing.
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import { statOf } from "../../base/system/files.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import type { Lack } from "../judge/verdict.ts";
import { environmentOf, interpreterOf, SEAL } from "./environments.ts";
import { type List, listsOf, manifestsBeside, type Post } from "./lists.ts";
import { findLock, fits, folderOf, namesOf } from "./locks.ts";
import { type Files, Refusal, type Requirement } from "./manager.ts";

export interface Environment {
  readonly list: List;
  readonly folder: string;
}

export interface Supply {
  readonly post: Post;
  /** The post's own. In any other ecosystem it has the blog's packages. */
  readonly environments: readonly Environment[];
  /** Why the post cannot run. */
  readonly lack?: Lack;
  /** What to tell the author if the post fails. */
  readonly advice: readonly string[];
  /** The files that all this rests on. Some may be absent. */
  readonly loaded: readonly string[];
}

export const UNREAD =
  'Its "packages" is only passed to layouts. To install packages, give a list for npm, pip, cargo, go, composer or gem, as in "packages: { npm: [react@19] }".';

function installCommand({ file }: Post): string {
  return `octoproof install ${/^[\w./][\w./-]*$/.test(file) ? file : quoteForShell(file)}`;
}

/** A manifest that has no lock may be there only to be shown, or ask for what the blog has anyway. */
export async function doesWithout(
  { post, manager, specs, written, order }: List,
  interpreter: Interpreter | string,
  project: Project,
): Promise<boolean> {
  if (specs.length > 0) return false;
  if (order instanceof Refusal || typeof interpreter === "string") return true;
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  const others = post.snippets.filter(({ file = "" }) => path.basename(file) !== written?.file);
  const code = plain(others.map((snippet) => snippet.code.text).join("\n"));
  const isUsed = ({ name }: Requirement): boolean => code.includes(plain(name));
  const areMet = order.requirements
    .filter(isUsed)
    .map((each) => manager.isMet?.(each, interpreter, project) ?? false);
  return (await Promise.all(areMet)).every(Boolean);
}

/** `trials` take the place of the post's locks, by ecosystem. */
export async function supplyOf(
  post: Post,
  project: Project,
  trials: ReadonlyMap<string, Files> = new Map(),
): Promise<Supply> {
  const { root } = project;
  const environments: Environment[] = [];
  const advice = post.snippets[0]?.packages === "unread" ? [UNREAD] : [];
  const loaded = manifestsBeside(post.file);
  const uninstalled: string[] = [];
  let program: string | undefined;

  for (const list of await listsOf(post, project)) {
    const { name } = list.ecosystem;
    const [lock, interpreter] = [
      findLock(list, root),
      await interpreterOf(list.ecosystem, project),
    ];
    loaded.push(...namesOf(list.manager).map((file) => `${folderOf(list)}/${file}`));
    const files = trials.get(name) ?? (lock && fits(lock, list) ? lock.files : undefined);
    if (!lock && !files && (await doesWithout(list, interpreter, project))) {
      advice.push(`Its ${list.written?.file} is not installed. Run "${installCommand(post)}".`);
    } else if (typeof interpreter === "string") {
      program = interpreter;
    } else {
      const folder = files && environmentOf(list, files, interpreter, project);
      if (folder) loaded.push(path.join(folder, SEAL));
      if (folder && statOf(path.join(folder, SEAL))) environments.push({ list, folder });
      else uninstalled.push(name);
    }
  }

  const missing = `${uninstalled.join(" and ")} packages that are not installed`;
  const lack = program ? { missing: program } : { missing, cure: `Run "${installCommand(post)}".` };
  return {
    post,
    environments,
    advice,
    lack: program || uninstalled.length > 0 ? lack : undefined,
    loaded: loaded.map((file) => path.resolve(root, file)),
  };
}

/** Where the programs of a post's own packages are. */
export function programFolders({ environments }: Supply): string[] {
  return environments.flatMap(({ list, folder }) =>
    list.manager.programs ? path.join(folder, list.manager.programs) : [],
  );
}
