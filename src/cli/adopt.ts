import os from "node:os";
import pLimit from "p-limit";
import { type AdoptOptions, adoptPost } from "../author/adopt/adopt-post.ts";
import {
  type BlockOutcome,
  isProven,
  mistakesOf,
  outcomesOf,
  unconfirmedOf,
} from "../author/adopt/outcome.ts";
import { savePost } from "../author/adopt/save.ts";
import * as summary from "../author/adopt/summary.ts";
import { confined } from "../author/adopt/trial.ts";
import { readVersion } from "../author/adopt/version.ts";
import { loadTestProject } from "../author/vitest/test-file.ts";
import {
  BlogError,
  type Diagnostic,
  diagnosticsOf,
  formatDiagnostics,
  isError,
} from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import { count } from "../base/text/wording.ts";
import { sourcesIn } from "../read/entries/sources.ts";
import { requireSettings } from "../read/formats/settings.ts";
import { decodeText, readBytes } from "../read/formats/text.ts";
import { findProofKey } from "../snippets/run/frozen.ts";
import { holdBrowser } from "../snippets/runners/browser/chromium.ts";
import type { Invocation } from "./command.ts";
import { print, printDiagnostics, printError, progress } from "./terminal.ts";
import { namedFiles } from "./test-files.ts";

const NO_SANDBOX = `There is no sandbox on this machine, so blocks are only parsed.
  Install bubblewrap (docs/sandbox.md), or add --run-without-sandbox to run them as you.`;

/** What there is to say of one post. */
interface Result {
  readonly file: string;
  readonly blocks?: readonly BlockOutcome[];
  readonly mistakes?: readonly Diagnostic[];
  readonly unconfirmed?: readonly string[];
  readonly diff?: string;
  readonly packages?: string;
  /** Why it could not be read or written. */
  readonly problems?: readonly Diagnostic[];
}

interface Job extends AdoptOptions {
  readonly writes: boolean;
  readonly isNamed: boolean;
}

async function adoptFile(file: string, project: Project, job: Job): Promise<Result> {
  const bytes = readBytes(project.root, file);
  const original = await readVersion(file, decodeText(bytes, file, () => {}).text, project);
  const { entry, blocks, snippets, diagnostics } = original;
  const isFrozen = snippets.length > 0 && findProofKey(file, snippets, project.root);
  if (!job.isNamed && (!entry.published || entry.test)) return { file };
  if (diagnostics.some(isError)) throw new BlogError(diagnostics.filter(isError));
  if (blocks.length === 0 || isFrozen) return { file };

  const adoption = await adoptPost(original, project, job);
  const { version, packages, objections } = adoption;
  const isChanged = version.text !== original.text;
  const problems = objections.map((each) => ({ ...each, message: `Not changed. ${each.message}` }));
  let shown = original;
  try {
    if (isChanged && job.writes) savePost(project.root, file, bytes, version.text);
    if (job.writes) shown = version;
  } catch (thrown) {
    return { file, mistakes: mistakesOf(adoption, original), problems: diagnosticsOf(thrown) };
  }
  return {
    file,
    problems,
    blocks: outcomesOf(adoption, shown),
    mistakes: mistakesOf(adoption, shown),
    unconfirmed: unconfirmedOf(adoption, shown),
    diff: isChanged ? summary.diffOf(file, original.text, version.text) : undefined,
    packages: Object.keys(packages).length > 0 ? summary.describeProposal(packages) : undefined,
  };
}

function printSection(heading: string, lines: readonly string[]): void {
  if (lines.length > 0) print([heading, ...lines.map((line) => `  ${line}`), ""].join("\n"));
}

function report(results: readonly Result[], { has }: Invocation, { settings }: Project): void {
  const mistakes = results.flatMap(({ mistakes = [] }) => mistakes);
  const blocks = results.flatMap(({ blocks = [] }) => blocks);
  const code = blocks.filter(({ isData }) => !isData);
  const diffs = results.flatMap(({ diff }) => diff ?? []);
  const errorCount = count(mistakes.length, "likely error");
  if (mistakes.length > 0) print(`${errorCount}:\n\n${formatDiagnostics(mistakes)}\n`);
  printSection(
    "These crash too, but perhaps only because the post leaves something out:",
    blocks.flatMap(({ at, obstacle }) =>
      obstacle?.kind === "fragment" || obstacle?.kind === "element"
        ? `${at.file}:${at.line}: ${obstacle.detail}`
        : [],
    ),
  );
  printSection(
    "These comments could not be confirmed, and are not counted. Compare them yourself:",
    results.flatMap(({ unconfirmed = [] }) => unconfirmed),
  );
  for (const diff of diffs) print(`${diff}\n`);
  if (has("explain") && blocks.length > 0)
    print(`${blocks.map(summary.describeBlock).join("\n")}\n`);

  printSection(
    'Packages that these posts import. Check each name, add it to the front matter, and run "octoproof install" and "octoproof adopt --retry":',
    results.flatMap(({ file, packages }) => (packages ? `${file}: ${packages}` : [])),
  );
  printSection(
    `What stands in the way${has("explain") ? "" : " (--explain names each block)"}:`,
    summary.describeObstacles(code),
  );
  const provenCount = code.filter(isProven).length;
  const heading = `${provenCount} of ${count(code.length, "block")} proven: ${summary.describeLanguages(code)}.`;
  printSection(heading, summary.describeLevels(code));

  const posts = count(diffs.length, "post");
  if (mistakes.length > 0) print(`Found ${errorCount}, listed at the top.`);
  if (diffs.length === 0) print("There is nothing to add.");
  else print(has("write") ? `Changed ${posts}.` : `Add --write to change ${posts}.`);
  if (diffs.length > 0 && provenCount > 0 && !settings.sandbox)
    print(
      'Builds will run these blocks as you. To confine them, add "sandbox: true" to content/site.yml.',
    );
}

export async function run(invocation: Invocation): Promise<number> {
  const { root, has } = invocation;
  const named = namedFiles(invocation);
  if (!named) await requireSettings(root);
  const own = await loadTestProject(root);
  const inSandbox = await confined(own);
  const mayRun = inSandbox !== undefined || has("run-without-sandbox");
  if (!mayRun) printError(NO_SANDBOX);
  const project = inSandbox ?? { ...own, settings: { ...own.settings, sandbox: false } };
  const job = { mayRun, retries: has("retry"), writes: has("write"), isNamed: named !== undefined };

  const everyPost = (): string[] =>
    sourcesIn(root).flatMap(({ file, kind }) => (kind === "draft" ? [] : file));
  const files = [...new Set(named ?? everyPost())];
  let done = 0;
  async function handle(file: string): Promise<Result> {
    const result = await adoptFile(file, project, job).catch((thrown) => ({
      file,
      problems: diagnosticsOf(thrown),
    }));
    if (++done < files.length) progress("Adopting posts", done, files.length);
    return result;
  }
  const release = holdBrowser();
  const results = await pLimit(os.availableParallelism() + 1)
    .map(files, handle)
    .finally(release);

  report(results, invocation, own);
  const problems = results.flatMap((result) => result.problems ?? []);
  printDiagnostics(problems);
  return problems.length > 0 ? 1 : 0;
}
