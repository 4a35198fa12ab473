import path from "node:path";
import { type Colour, highlightBlock } from "../highlight/block.ts";
import { highlightOffThread } from "../highlight/thread.ts";
import { BlogError, type Diagnostic, error, messageOf, startOf } from "../model/diagnostic.ts";
import type { Source } from "../model/entry.ts";
import { stampOf } from "../model/files.ts";
import { hash } from "../model/hash.ts";
import type { Snippet } from "../model/runner.ts";
import { today } from "../read/date.ts";
import { readBytes } from "../read/text.ts";
import { renderContent } from "../render/content.ts";
import { findRunner, planSnippets, policyFor } from "../snippets/plan.ts";
import type { Toolkit } from "../toolkit.ts";
import { type Parsed, parseBody, readSource } from "./parse-source.ts";
import { type Body, type Colours, encodeRecord, type Summary } from "./record.ts";

/** All the work on one post: a pure function of its bytes, what it includes, and the toolkit. */
async function compile(
  source: Source,
  toolkit: Toolkit,
  previous: Colours | undefined,
): Promise<[Summary, Body | undefined]> {
  const { file, kind } = source;
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  // Stamped before it is read, so that a save in between is noticed next time.
  const stamp = stampOf(path.join(toolkit.root, file));
  const day = kind === "draft" ? today(toolkit.settings.timezone) : undefined;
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
    const bytes = readBytes(toolkit.root, file);
    summary = { ...summary, sourceHash: hash(bytes) };
    const { entry, body } = readSource(source, bytes, toolkit, report);
    summary = { ...summary, entry };
    const parsed = parseBody(entry, body, toolkit, summary.dependencies, report);
    const [snippets, content] = await parsed.then((each) => render(each, toolkit, previous));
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
  toolkit: Toolkit,
  previous: Colours | undefined,
): Promise<[Snippet[], Body]> {
  const { entry, report } = context;
  const { runners } = toolkit;
  const snippets = planSnippets(
    document.blocks,
    policyFor(entry, toolkit.settings),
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
  toolkit: Toolkit,
  key: string,
  previous: (file: string) => Colours | undefined = () => undefined,
): Promise<Buffer> {
  const compiled = await Promise.all(
    sources.map((source) => compile(source, toolkit, previous(source.file))),
  );
  return Buffer.concat(compiled.flatMap(([summary, body]) => encodeRecord(key, summary, body)));
}
