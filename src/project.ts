import fs from "node:fs";
import path from "node:path";
import { DIALECTS, type FullDialect } from "./base/model/entry.ts";
import type { Plugin, Tag } from "./base/model/plugin.ts";
import type { Project } from "./base/model/project.ts";
import type { Settings } from "./base/model/settings.ts";
import { listFiles, packageFile, statOf } from "./base/system/files.ts";
import { hash } from "./base/text/hash.ts";
import { BUILT_IN } from "./plugins.ts";
import { commandRunners } from "./snippets/runners/command.ts";
import { kernelRunners } from "./snippets/runners/kernel/runner.ts";

const LOCK_FILES: readonly string[] = [
  "package-lock.json",
  "npm-shrinkwrap.json",
  "yarn.lock",
  "pnpm-lock.yaml",
  "bun.lock",
  "Gemfile.lock",
  "composer.lock",
  "requirements.txt",
  "poetry.lock",
  "uv.lock",
];

export async function loadProject(root: string, settings: Settings): Promise<Project> {
  const own =
    settings.plugins.length > 0
      ? await (await import("./site/user-code/plugins.ts")).loadPlugins(root, settings.plugins)
      : { plugins: [], files: [] };
  // A blog's own steps run before the pages are laid out, so that their changes show on them.
  const plugins = [...BUILT_IN.before, ...own.plugins, ...BUILT_IN.after];
  return {
    root,
    settings,
    plugins,
    tags: Object.fromEntries(
      DIALECTS.map((dialect) => [dialect, tagsIn(dialect, plugins)]),
    ) as Project["tags"],
    runners: [
      ...plugins.flatMap(({ runners = [] }) => runners),
      ...commandRunners(settings),
      ...kernelRunners(settings),
    ],
    fingerprint: hash(
      engineFingerprint(),
      hashFiles([...own.files, ...LOCK_FILES.map((name) => path.join(root, name))]),
    ),
  };
}

function tagsIn(dialect: FullDialect, plugins: readonly Plugin[]): ReadonlyMap<string, Tag> {
  return new Map(
    plugins.flatMap(({ tags = {}, tagDialects = DIALECTS }) =>
      tagDialects.includes(dialect) ? Object.entries(tags) : [],
    ),
  );
}

function hashFiles(files: readonly string[]): string {
  return hash(
    ...files.flatMap((file) =>
      statOf(file)?.isFile() ? [path.basename(file), fs.readFileSync(file)] : [],
    ),
  );
}

let engine: string | undefined;

/** By content, since every install from git has the same version number. */
function engineFingerprint(): string {
  const filesIn = (folder: string): string[] =>
    listFiles(packageFile(folder))
      .filter((file) => !file.endsWith(".d.ts"))
      .map((file) => packageFile(`${folder}/${file}`));
  engine ??= hash(
    process.version,
    hashFiles([packageFile("package.json"), ...filesIn("dist"), ...filesIn("drivers")]),
  );
  return engine;
}
