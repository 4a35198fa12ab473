import path from "node:path";
import type * as Vitest from "vitest";
import {
  type Diagnostic,
  formatDiagnostics,
  isError,
  type Location,
} from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { loadProject } from "../../project.ts";
import { describeFinding, describeVerdicts, missingProgram } from "../../snippets/describe.ts";
import type { Tested } from "../../snippets/run/cache.ts";
import { byIndex, provePost, type Verdicts } from "../../snippets/test-post.ts";
import { isTest, type TestFile } from "./test-file.ts";

export interface PostSuite extends TestFile {
  readonly root: string;
  readonly settings: Settings;
  readonly strict: boolean;
  readonly cache: boolean;
  readonly runsFrozen: boolean;
  /** It was asked for by name, so it is tested even if it is not published. */
  readonly isNamed: boolean;
  /** Its run, if that has been made already. */
  readonly run?: Tested;
}

let loaded: { key: string; project: Promise<Project> } | undefined;

function projectFor({ root, settings }: PostSuite): Promise<Project> {
  const key = JSON.stringify([root, settings]);
  if (loaded?.key !== key) loaded = { key, project: loadProject(root, settings) };
  return loaded.project;
}

/** An error whose stack is the place in the post, which is where reporters look. */
function errorAt(
  root: string,
  { file, line }: Location,
  diagnostics: readonly Diagnostic[],
): Error {
  const error = new Error(formatDiagnostics(diagnostics));
  error.name = "Failure";
  error.stack = `${error.name}: ${error.message.split("\n")[0]}\n    at ${path.resolve(root, file)}:${line}:1`;
  return error;
}

function titleOf({ code, language, mode, isTypesOnly, patch }: Snippet, file: string): string {
  const place = code.file === file ? `line ${code.line}` : `${code.file}:${code.line}`;
  if (patch) return `diff of ${patch.name} at ${place}`;
  return `${language} at ${place}${(mode === "syntax" && " (syntax)") || (isTypesOnly && " (types)") || ""}`;
}

/** vitest leaves a busy worker behind when it is interrupted, and disables its `process.exit`. */
function endOrphan(): void {
  process.kill(process.pid, "SIGKILL");
}

/** Most reporters hide the reason for a skip, so it is said here. */
function printWarnings(diagnostics: readonly Diagnostic[]): void {
  const warnings = diagnostics.filter((each) => !isError(each));
  if (warnings.length > 0) process.stderr.write(`${formatDiagnostics(warnings)}\n`);
}

/** The post runs once, as a whole; each test then reports one block's verdict. */
export function definePostSuite(
  { afterAll, beforeAll, test }: typeof Vitest,
  suite: PostSuite,
): void {
  const { root, file, snippets, diagnostics, strict, cache, runsFrozen } = suite;
  if (!suite.isPublished && !suite.isNamed) {
    test("is not published", ({ skip }) => skip("published: false"));
    return;
  }
  const errors = diagnostics.filter(isError);
  if (errors.length > 0 || snippets.length === 0) {
    test("has valid front matter, tags and fences", () => {
      if (errors[0]) throw errorAt(root, errors[0], errors);
      printWarnings(diagnostics);
    });
    return;
  }

  let verdicts: Verdicts = new Map();
  // No time limit here: each block has its own.
  beforeAll(async () => {
    process.once("disconnect", endOrphan);
    const run =
      suite.run ??
      (await provePost(file, snippets, await projectFor(suite), { cache, runsFrozen }));
    verdicts = byIndex(snippets, run);
    process.off("disconnect", endOrphan);
    printWarnings([...diagnostics, ...describeVerdicts(snippets, verdicts, strict)]);
  }, 0);

  // A file that is only saved is no test, but it may fail to be saved.
  afterAll(() => {
    const saved = snippets.filter((snippet) => !isTest(snippet));
    const problems = describeVerdicts(saved, verdicts, strict).filter(isError);
    if (problems[0]) throw errorAt(root, problems[0], problems);
  });

  for (const snippet of snippets.filter(isTest)) {
    const report = ({ skip }: Vitest.TestContext): void => {
      const { status, findings = [], missing, cure, known } = verdicts.get(snippet.index) ?? {};
      if (status === "not run") skip("not run: an earlier block of its session failed");
      if (missing !== undefined && !isError(missingProgram(snippet, { missing, cure }, strict)))
        skip(`needs ${missing}`);
      if (known?.frozenOn) skip(`frozen on ${known.frozenOn}`);
      const problems =
        missing === undefined
          ? findings
              .map((finding) => describeFinding(finding, snippet, snippets, false))
              .filter(isError)
          : [missingProgram(snippet, { missing, cure }, true)];
      if (problems[0]) throw errorAt(root, problems[0], problems);
    };
    test(titleOf(snippet, file), report);
  }
}
