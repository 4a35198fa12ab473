import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, diagnosticsOf } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { loadProject } from "../../project.ts";
import { kindOf } from "../../read/entries/sources.ts";
import { nameOf } from "../../read/formats/file-names.ts";
import { defaultSettings, requireSettings, SETTINGS_FILE } from "../../read/formats/settings.ts";
import { readBytes } from "../../read/formats/text.ts";
import type { Dependencies } from "../../render/posts/dependencies.ts";
import { parseBody, readSource } from "../../render/posts/parse-source.ts";
import { planPost } from "../../render/posts/plan-post.ts";
import { type ListedBlock, listBlocks } from "../../snippets/plan/listed-blocks.ts";

/** What there is to test in one Markdown file. */
export interface TestFile {
  readonly file: string;
  readonly isPublished: boolean;
  readonly blocks: readonly ListedBlock[];
  readonly snippets: readonly Snippet[];
  readonly diagnostics: readonly Diagnostic[];
  readonly includes: readonly string[];
}

/** Nothing is checked of a block that is only saved. A diff has to apply. */
export function isTest({ mode, patch }: Snippet): boolean {
  return mode !== "none" || patch !== undefined;
}

/** In CI, a missing program is a failure and not a skip. */
export function isInCi(): boolean {
  return !["", "0", "false"].includes(process.env.CI ?? "");
}

/** Markdown can be tested without a blog around it. */
export async function loadTestProject(root: string): Promise<Project> {
  const isBlog = fs.existsSync(path.join(root, SETTINGS_FILE));
  return loadProject(root, isBlog ? await requireSettings(root) : defaultSettings());
}

export async function readTestFile(
  file: string,
  project: Project,
  isAudit: boolean,
): Promise<TestFile> {
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const dependencies: Dependencies = {};
  let blocks: ListedBlock[] = [];
  let snippets: Snippet[] = [];
  let isPublished = true;
  try {
    const { entry, body } = readSource(
      { file, kind: kindOf(file), name: nameOf(`/${file}`) },
      readBytes(project.root, file),
      project,
      report,
    );
    isPublished = entry.published;
    const parsed = await parseBody(entry, body, project, { dependencies }, report);
    blocks = listBlocks(parsed.document.blocks);
    snippets = planPost(parsed, project, isAudit);
  } catch (thrown) {
    diagnosticsOf(thrown).forEach(report);
  }
  return { file, isPublished, blocks, snippets, diagnostics, includes: Object.keys(dependencies) };
}
