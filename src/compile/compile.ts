import path from "node:path";
import { type Highlighted, highlightBlock } from "../highlight/block.ts";
import { BlogError, type Diagnostic, error, messageOf, startOf } from "../model/diagnostic.ts";
import type { Source } from "../model/entry.ts";
import { stampOf } from "../model/files.ts";
import { hash } from "../model/hash.ts";
import type { Content } from "../model/site.ts";
import { today } from "../read/date.ts";
import { readBytes } from "../read/text.ts";
import { renderContent } from "../render/content.ts";
import { findRunner, planSnippets } from "../snippets/plan.ts";
import type { Toolkit } from "../toolkit.ts";
import { parseBody, readSource } from "./parse-source.ts";
import { encodeRecord, type Summary } from "./record.ts";

/** All the work on one post: a pure function of its bytes, what it includes, and the toolkit. */
async function compile(source: Source, toolkit: Toolkit): Promise<[Summary, Content | undefined]> {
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
    diagnostics,
    snippets: [],
    dependencies: {},
  };
  try {
    const bytes = readBytes(toolkit.root, file);
    summary = { ...summary, sourceHash: hash(bytes) };
    const { entry, body } = readSource(source, bytes, toolkit, report);
    summary = { ...summary, entry };
    const { document, markdown, context } = await parseBody(
      entry,
      body,
      toolkit,
      summary.dependencies,
      report,
    );
    const snippets = planSnippets(
      document.blocks,
      entry.test ? "all" : "asked",
      toolkit.runners,
      report,
    );
    const highlighted: Highlighted[] = [];
    for (const block of document.blocks) {
      // A language that has a runner is no mistake, even if nothing can colour it.
      const isKnown = findRunner(toolkit.runners, block.options.language) !== undefined;
      highlighted.push(await highlightBlock(block, isKnown ? () => {} : report));
    }
    return [{ ...summary, snippets }, renderContent(document, highlighted, markdown, context)];
  } catch (thrown) {
    const remedy = "If a plugin of yours handles this post, look there; otherwise report it.";
    if (thrown instanceof BlogError) thrown.diagnostics.forEach(report);
    else report(error(startOf(file), `It could not be rendered: ${messageOf(thrown)}`, remedy));
    return [summary, undefined];
  }
}

/** The records of several sources, one after another. */
export async function compileBatch(
  sources: readonly Source[],
  toolkit: Toolkit,
  key: string,
): Promise<Buffer> {
  const records: Buffer[] = [];
  for (const source of sources)
    records.push(encodeRecord(key, ...(await compile(source, toolkit))));
  return Buffer.concat(records);
}
