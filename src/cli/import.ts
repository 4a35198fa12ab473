import path from "node:path";
import { createServedTest } from "../author/check/addresses.ts";
import { packageFiles } from "../author/scaffold/package-files.ts";
import { forPackageManager } from "../author/scaffold/pnpm.ts";
import { type Diagnostic, diagnosticsOf } from "../base/model/diagnostic.ts";
import { everyPage, isPost, type Site } from "../base/model/site.ts";
import { isWithin, realPath, statOf } from "../base/system/files.ts";
import { count } from "../base/text/wording.ts";
import { compareWithOld } from "../import/compare/compare.ts";
import { noteGists } from "../import/documents.ts";
import type { ImportPlan } from "../import/importer.ts";
import { IMPORTERS } from "../import/importers.ts";
import { keepLeftovers } from "../import/leftovers.ts";
import { moveIn } from "../import/move-in.ts";
import type { OldSite } from "../import/old-site.ts";
import { adviceOn, BY_HAND } from "../import/other-engines.ts";
import { isVacant, staged } from "../import/staging.ts";
import { assemble } from "../pipeline.ts";
import { sourcesIn } from "../read/entries/sources.ts";
import { type Invocation, UsageError } from "./command.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";

export async function run({
  cwd,
  operands: [from = "", to = ""],
  value,
}: Invocation): Promise<number> {
  const [source, root] = [path.resolve(cwd, from), path.resolve(cwd, to)];
  const oldSiteFolder = value("published");
  const published = oldSiteFolder && path.resolve(cwd, oldSiteFolder);
  const advice = adviceOn(source);
  if (advice) throw new UsageError(`"${from}" ${advice}`);
  const importer = IMPORTERS.find(({ accepts }) => accepts(source));
  if (!importer) {
    const takes = IMPORTERS.map((each) => each.takes).join(", nor ");
    throw new UsageError(`"${from}" is not ${takes}.${statOf(source) ? `\n${BY_HAND}` : ""}`);
  }
  if (published !== undefined && !statOf(published)?.isDirectory())
    throw new UsageError(`--published: there is no folder "${oldSiteFolder}".`);
  if (!isVacant(root)) throw new UsageError(`"${to}" is not empty. Name a new or empty folder.`);
  if ([source, published].some((old) => old && isWithin(realPath(old), realPath(root)))) {
    throw new UsageError(
      `"${to}" is inside the old blog, which must stay as it is. Name a folder beside it.`,
    );
  }

  const plan = await importer.read(source);
  noteGists(plan);
  const packages = Object.keys(plan.packages).length > 0 ? plan.packages : undefined;
  for (const [file, contents] of Object.entries(packageFiles(root, packages)))
    plan.files.set(file, { contents });
  const { diagnostics, builds, comparison } = await staged(root, (folder) =>
    moveAndTry(plan, folder, published),
  );
  printDiagnostics(diagnostics);

  print(`Moved into ${to}: ${tally(root, [...plan.files.keys()])}.`);
  const findings = [...plan.findings].map(
    ([topic, names]) => `${topic}: ${[...names].join(", ")}.`,
  );
  const notes = [...findings, ...plan.notes];
  if (notes.length > 0) print(`\nNeeds a person:\n${notes.map((note) => `- ${note}`).join("\n")}`);
  if (!builds) {
    print(
      `\nEverything was moved, but the blog does not build yet. Mend the errors above in ${to}.`,
    );
    return 1;
  }
  if (comparison) print(`\n${comparison}`);
  print(`\nNext, in ${to}: ${forPackageManager("npm install && npx octoproof build")}`);
  print(
    `Then, to find which code in your posts can be proven: ${forPackageManager("npx octoproof adopt")}`,
  );
  return 0;
}

interface Trial {
  readonly builds: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** With the old site, if there is one. */
  readonly comparison?: string;
}

async function moveAndTry(plan: ImportPlan, root: string, published?: string): Promise<Trial> {
  const oldSite = moveIn(plan, root, published);
  // The trial build runs no snippet, and the new blog has no plugins: nothing of the source runs.
  const trial = await assemble(
    root,
    { test: false, cache: false, searchIndex: false, preview: true },
    { progress },
  ).catch(diagnosticsOf);
  if (!("site" in trial)) return { builds: false, diagnostics: trial };
  const { site, warnings } = trial;
  const lines = oldSite && [
    describeLosses(oldSite, site, plan),
    "",
    ...compareWithOld(oldSite, site, warnings),
  ];
  return { builds: true, diagnostics: warnings, comparison: lines?.join("\n") };
}

function tally(root: string, files: readonly string[]): string {
  const sources = sourcesIn(root);
  const within = (folder: string): number => files.filter((file) => file.startsWith(folder)).length;
  const amounts: readonly (readonly [number, string])[] = [
    ...["post", "draft", "page"].map(
      (noun) => [sources.filter(({ kind }) => kind === noun).length, noun] as const,
    ),
    [within("content/includes/"), "partial"],
    [within("content/code/"), "code file"],
    [within("content/gists/"), "gist"],
    [within("public/"), "other file"],
  ];
  return amounts
    .filter(([amount], index) => amount > 0 || index === 0)
    .map(([amount, noun]) => count(amount, noun))
    .join(", ");
}

function describeLosses(oldSite: OldSite, site: Site, plan: ImportPlan): string {
  const { paths, entryIds } = oldSite;
  const isServed = createServedTest(site);
  const lost = keepLeftovers(oldSite, site, isServed, plan);
  // Hugo's feeds list pages too, which are no loss.
  const posts = everyPage(site).filter(isPost);
  const postPaths = new Set(posts.flatMap((post) => [post.path, ...post.oldPaths]));
  const oldIds = new Set(
    [...entryIds].flatMap(([path, id]) => (isServed(path) && !postPaths.has(path) ? [] : id)),
  );
  const newIds = new Set(posts.map(({ id }) => id));
  const lostIds = [...oldIds].filter((id) => !newIds.has(id));
  return [
    `Of the old site's ${count(paths.length, "address", "addresses")}, ${paths.length - lost.length} are kept; of its ${count(oldIds.size, "feed id")}, ${oldIds.size - lostIds.length}.`,
    ...(lost.length > 0
      ? [
          "These would be lost. Copy each into public/, or name it in a post's aliases:",
          ...lost.map((each) => `  ${each}`),
        ]
      : []),
    ...(lostIds.length > 0
      ? ["These feed entries match no post:", ...lostIds.map((id) => `  ${id}`)]
      : []),
  ].join("\n");
}
