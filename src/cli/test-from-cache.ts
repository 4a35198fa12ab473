// To start vitest takes longer than all the rest of a run in which nothing has changed.

import { isTest, type TestFile } from "../author/vitest/test-file.ts";
import { type Diagnostic, isError } from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import { count } from "../base/text/wording.ts";
import { describeVerdicts } from "../snippets/describe.ts";
import { recallPost } from "../snippets/test-post.ts";
import { print, printDiagnostics } from "./terminal.ts";

/** Reports as vitest would, and gives true, if every block is known to pass. */
export async function passFromCache(
  files: readonly TestFile[],
  project: Project,
): Promise<boolean> {
  const problems: Diagnostic[] = [];
  for (const { file, snippets, diagnostics } of files) {
    const verdicts = await recallPost(file, snippets, project);
    if (!verdicts || [...verdicts.values()].some(({ status }) => status !== "passed")) return false;
    problems.push(...diagnostics, ...describeVerdicts(snippets, verdicts, false));
  }
  if (files.length === 0 || problems.some(isError)) return false;

  printDiagnostics(problems);
  for (const { file, snippets } of files)
    print(` ✓ ${file} (${count(snippets.filter(isTest).length, "test")})`);
  const tests = files.flatMap(({ snippets }) => snippets.filter(isTest)).length;
  print(`\n Test Files  ${files.length} passed (${files.length})`);
  print(`      Tests  ${tests} passed (${tests})`);
  print("\nNothing has changed since they passed. --no-cache runs them again.");
  return true;
}
