// Fits a post's scratch folder with its packages, just before it runs.
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { statOf } from "../../base/system/files.ts";
import { SETTINGS_FILE } from "../../read/formats/settings.ts";
import type { Furnishing, Rooms } from "../process/scratch.ts";
import { codeOf } from "../runners/common/transcript.ts";
import { ECOSYSTEMS, type Ecosystem } from "./ecosystems.ts";
import { interpreterOf } from "./environments.ts";
import { blocksOf, mayUse, type Post, runnerNameOf } from "./lists.ts";
import { foldersFrom } from "./loans.ts";
import type { Host, Installed, Loan } from "./manager.ts";
import { programFolders, type Supply } from "./supply.ts";

export interface Lent extends Furnishing {
  readonly loaded: readonly string[];
  readonly advice: readonly string[];
  interpreterFor(runner: string, usual: Interpreter): Interpreter;
  /** The packages that a block imports, as its mark names them. */
  packagesOf(snippet: Snippet): readonly string[];
}

function hostOf(
  { sign, manifests, runner }: Ecosystem,
  post: Post,
  project: Project,
): Host | undefined {
  const { root } = project;
  if (statOf(path.join(root, SETTINGS_FILE)))
    return statOf(path.join(root, sign)) && { folder: root };
  const own = path.dirname(path.resolve(root, post.file));
  const holds = (folder: string): boolean =>
    manifests.some((name) => statOf(path.join(folder, name)));
  const found = foldersFrom(own).find(holds);
  // A few modules beside a README are a project too.
  const folder = found ?? (blocksOf(runner, post, project).length > 0 ? root : undefined);
  return folder === undefined ? undefined : { folder, lookIn: [...new Set([own, folder])] };
}

/** As a runtime is named: "react 19.3". Before 0.1, the last number is what tells versions apart. */
function labelOf({ name, version }: Installed): string {
  const [, short = version] = /^v?((?!0\.0\b)\d+\.\d+)(?:\.\d+)*$/.exec(version) ?? [];
  return `${name} ${short.replace(/^v(?=\d)/, "")}`.trim();
}

export async function lend(supply: Supply, rooms: Rooms, project: Project): Promise<Lent> {
  const { post, environments } = supply;
  const snippets = post.snippets.filter(({ mode, file }) => mode === "run" || file !== undefined);
  const loans = new Map<string, Loan>();
  const labels = new Map<number, string[]>();
  const signs: string[] = [];

  for (const ecosystem of ECOSYSTEMS) {
    const own = environments.find(({ list }) => list.ecosystem === ecosystem)?.folder;
    if (!own && !mayUse(ecosystem, post, project)) continue;
    if (!own) signs.push(path.join(project.root, ecosystem.sign));
    const host = hostOf(ecosystem, post, project);
    const interpreter = (own || host) && (await interpreterOf(ecosystem, project));
    if (typeof interpreter !== "object") continue;

    const { manager } = await ecosystem.load();
    const imported = new Map<number, readonly string[]>();
    for (const each of snippets)
      if (runnerNameOf(each, project) === ecosystem.runner)
        imported.set(each.index, await manager.importsIn(codeOf(each), each.language));
    const imports = [...new Set([...imported.values()].flat())];
    const borrower = { ...rooms, project, snippets, imports, interpreter };
    const loan = await (own
      ? manager.lend(own, borrower)
      : manager.lendFrom(host as Host, borrower));
    loans.set(ecosystem.runner, loan);
    for (const [index, names] of imported)
      labels.set(index, names.flatMap((name) => loan.providerOf?.(name) ?? []).map(labelOf));
  }

  const all = [...loans.values()];
  const folders = environments.map(({ folder }) => folder);
  return {
    variables: Object.assign({}, ...all.map(({ variables }) => variables)),
    path: [...programFolders(supply), ...all.flatMap((loan) => loan.path ?? [])],
    programs: all.flatMap(({ programs = [] }) => programs),
    readable: all.flatMap(({ readable = [] }) => readable),
    readOnly: [...folders, ...all.flatMap(({ readOnly = [] }) => readOnly)],
    loaded: [...signs, ...all.flatMap(({ loaded = [] }) => loaded)],
    advice: all.flatMap(({ advice }) => advice ?? []),
    interpreterFor: (runner, usual) => ({ ...usual, ...loans.get(runner)?.interpreter }),
    packagesOf: ({ index, mode }) => (mode === "run" ? [...new Set(labels.get(index))] : []),
  };
}
