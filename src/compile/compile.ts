import path from "node:path";
import { type Colour, highlightBlock } from "../highlight/block.ts";
import { highlightOffThread } from "../highlight/thread.ts";
import { BlogError, type Diagnostic, error, messageOf, startOf } from "../model/diagnostic.ts";
import type { Source } from "../model/entry.ts";
import type { Project } from "../model/project.ts";
import type { Snippet } from "../model/runner.ts";
import { today } from "../read/date.ts";
import { readBytes } from "../read/text.ts";
import { renderContent } from "../render/content.ts";
import { findRunner, planSnippets, policyFor } from "../snippets/plan/plan.ts";
import { stampOf } from "../system/files.ts";
import { hash } from "../text/hash.ts";
import { type Parsed, parseBody, readSource } from "./parse-source.ts";
import { type Body, type Colours, encodeRecord, type Summary } from "./record.ts";

/** All the work on one post: a pure function of its bytes, what it includes, and the project. */
async function compile(
  source: Source,
  project: Project,
  previous: Colours | undefined,
): Promise<[Summary, Body | undefined]> {
  const { file, kind } = source;
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  // Stamped before it is read, so that a save in between is noticed next time.
  const stamp = stampOf(path.join(project.root, file));
  const day = kind === "draft" ? today(project.settings.timezone) : undefined;
  let summary: Summary = {
    file,
    stamp,
    sourceHash: "",
    day,
    entry: undefined,
    diagnostics,
    snippets: [],
    dependencies: {},
  };
  try {
    const bytes = readBytes(project.root, file);
    summary = { ...summary, sourceHash: hash(bytes) };
    const { entry, body } = readSource(source, bytes, project, report);
    summary = { ...summary, entry };
    const parsed = parseBody(entry, body, project, summary.dependencies, report);
    const [snippets, content] = await parsed.then((each) => render(each, project, previous));
    return [{ ...summary, snippets }, content];
  } catch (thrown) {
    const remedy = "If a plugin of yours handles this post, look there; otherwise report it.";
    if (thrown instanceof BlogError) thrown.diagnostics.forEach(report);
    else report(error(startOf(file), `It could not be rendered: ${messageOf(thrown)}`, remedy));
    return [summary, undefined];
  }
}

function render(
  { document, markdown, context }: Parsed,
  project: Project,
  previous: Colours | undefined,
): Promise<[Snippet[], Body]> {
  const { entry, report } = context;
  const { runners } = project;
  const snippets = planSnippets(
    document.blocks,
    policyFor(entry, project.settings),
    runners,
    report,
  );
  const colours: Record<string, readonly string[]> = {};
  const colour: Colour = async (code, language) => {
    const key = hash(language, code);
    // Set before the wait, so that the order of the keys does not depend on timing.
    colours[key] = [];
    colours[key] = previous?.[key] ?? (await highlightOffThread(code, language));
    return colours[key];
  };
  // A language that has a runner is no mistake, even if nothing can colour it.
  const highlighted = document.blocks.map((block) =>
    highlightBlock(block, colour, findRunner(runners, block.options.language) ? () => {} : report),
  );
  return renderContent(document, highlighted, markdown, context).then((content) => [
    snippets,
    Object.assign(content, { colours }),
  ]);
}

/** The records of several sources, one after another. */
export async function compileBatch(
  sources: readonly Source[],
  project: Project,
  key: string,
  previous: (file: string) => Colours | undefined = () => undefined,
): Promise<Buffer> {
  const compiled = await Promise.all(
    sources.map((source) => compile(source, project, previous(source.file))),
  );
  return Buffer.concat(compiled.flatMap(([summary, body]) => encodeRecord(key, summary, body)));
}
