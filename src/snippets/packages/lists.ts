// Which packages a post asks for: in its front matter, in a manifest that it saves, or in one beside it.
import fs from "node:fs";
import path from "node:path";
import { type Location, type Passage, startOf } from "../../base/model/diagnostic.ts";
import type { PackageLists } from "../../base/model/packages.ts";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { statOf } from "../../base/system/files.ts";
import { isIndex } from "../../read/formats/file-names.ts";
import { peekText } from "../../read/formats/text.ts";
import { runnerOf } from "../plan/plan.ts";
import { ECOSYSTEMS, type Ecosystem } from "./ecosystems.ts";
import { type Manager, type Order, Refusal } from "./manager.ts";

export interface Post {
  readonly file: string;
  readonly snippets: readonly Snippet[];
}

/** What one post asks of one ecosystem. */
export interface List {
  readonly post: Post;
  readonly ecosystem: Ecosystem;
  readonly manager: Manager;
  readonly specs: readonly string[];
  /** The post's own manifest. Its `file` is the manifest's name, and `at` says where it stands. */
  readonly written?: Passage & { readonly at: Location; readonly isRefused?: boolean };
  readonly order: Order | Refusal;
}

export function listedIn(snippets: readonly Snippet[]): PackageLists {
  const packages = snippets[0]?.packages;
  return typeof packages === "object" ? packages : {};
}

/** The name of the runner whose packages a block may import. */
export function runnerNameOf({ language }: Snippet, { runners }: Project): string | undefined {
  return runnerOf(runners, { language, mode: "run" })?.name;
}

export function blocksOf(runner: string, { snippets }: Post, project: Project): Snippet[] {
  // A page's HTML may have modules in it.
  const isOwn = (snippet: Snippet): boolean =>
    runnerNameOf(snippet, project) === runner ||
    (snippet.inBrowser === true && runner === "javascript");
  return snippets.filter((snippet) => snippet.mode === "run" && isOwn(snippet));
}

/** A shell block may start any language's programs. */
export function mayUse({ runner }: Ecosystem, post: Post, project: Project): boolean {
  return [runner, "shell"].some((each) => blocksOf(each, post, project).length > 0);
}

/** Where a post that has a folder of its own could keep a manifest. */
export function manifestsBeside(file: string, ecosystems = ECOSYSTEMS): string[] {
  if (!isIndex(file) || !/^content\/\w+\/.+\//.test(file)) return [];
  const names = ecosystems.flatMap(({ manifests }) => manifests);
  return names.map((name) => path.posix.join(path.posix.dirname(file), name));
}

function manifestOf(
  ecosystem: Ecosystem,
  { file, snippets }: Post,
  { root, settings }: Project,
): List["written"] {
  const depthOf = (snippet: Snippet): number => snippet.file?.split("/").length ?? 0;
  for (const name of ecosystem.manifests) {
    // A tutorial adds to its manifest as it goes, and may keep its project in a folder.
    const saved = snippets
      .filter((each) => path.posix.basename(each.file ?? "") === name)
      .sort((a, b) => depthOf(b) - depthOf(a))
      .at(-1);
    if (saved) return { ...startOf(name), text: saved.code.text, at: saved.code };
  }
  const beside = manifestsBeside(file, [ecosystem]).find((each) => statOf(path.join(root, each)));
  if (!beside) return undefined;
  const isRefused = settings.sandbox && fs.lstatSync(path.join(root, beside)).isSymbolicLink();
  const text = isRefused ? "" : peekText(root, beside);
  return { ...startOf(path.basename(beside)), text, at: startOf(beside), isRefused };
}

function orderOf(manager: Manager, specs: List["specs"], written: List["written"]): List["order"] {
  if (written?.isRefused)
    return new Refusal(
      'With "sandbox: true", a manifest cannot be a link',
      "Put the file itself here.",
    );
  try {
    return manager.order(specs, written);
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

/** A manifest counts only if it names a package, and the post has a block that could use one. */
export async function listsOf(post: Post, project: Project): Promise<List[]> {
  if (!post.snippets.some(({ mode }) => mode === "run")) return [];
  const lists: List[] = [];
  for (const ecosystem of ECOSYSTEMS) {
    const specs = listedIn(post.snippets)[ecosystem.name] ?? [];
    const written = manifestOf(ecosystem, post, project);
    if (specs.length === 0 && !(written && mayUse(ecosystem, post, project))) continue;
    const { manager } = await ecosystem.load();
    const order = orderOf(manager, specs, written);
    if (specs.length > 0 || order instanceof Refusal || order.requirements.length > 0)
      lists.push({ post, ecosystem, manager, specs, written, order });
  }
  return lists;
}
