import path from "node:path";
import { setImmediate } from "node:timers/promises";
import {
  BlogError,
  type Diagnostic,
  error,
  messageOf,
  startOf,
} from "../../base/model/diagnostic.ts";
import { type PageEntry, recordKey, type Source } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { Content } from "../../base/model/site.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { stampOf } from "../../base/system/files.ts";
import { hash } from "../../base/text/hash.ts";
import { today } from "../../read/formats/date.ts";
import { readBytes } from "../../read/formats/text.ts";
import { disguise } from "../../read/records/identity.ts";
import { type ListedBlock, listBlocks } from "../../snippets/plan/listed-blocks.ts";
import { isHighlighting } from "../highlight/thread.ts";
import { renderContent } from "../html/content.ts";
import type { Seen } from "./context.ts";
import { type Parsed, parseBody, readSource } from "./parse-source.ts";
import { planPost } from "./plan-post.ts";
import type { Store } from "./store.ts";
import { decodeRecords, encodeRecord, type StoredPost } from "./stored-post.ts";
import { type Memos, transform, type Work } from "./transform.ts";

const BATCH_SIZE = 16;
/** How many batches may be waiting for their colours. It bounds memory. */
const BATCHES_IN_FLIGHT = 80;

export interface RenderOptions {
  readonly isPreview: boolean;
  /** Work for while the last colours are awaited. */
  meanwhile(): Promise<unknown>;
  progress(done: number, total: number): void;
}

export interface Renderer {
  readonly project: Project;
  /** Stands for the project, in each record's checksum. */
  readonly key: string;
  readonly store: Store;
  earlierMemos(file: string): Memos | undefined;
}

/** All the work on one post: a pure function of its bytes, what it includes, and the project. */
async function renderOne(
  source: Source,
  { project, key, store, earlierMemos }: Renderer,
  isPreview: boolean,
): Promise<Buffer[]> {
  const { file, kind } = source;
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const [dependencies, emitted] = [{}, {}];
  const seen: Seen = { dependencies, emitted };
  const work: Work = {
    store,
    dependencies,
    earlier: earlierMemos(file),
    memos: {},
    stored: [],
    emitted,
    isPreview,
  };
  // Stamped before it is read, so that a save in between is noticed next time.
  const stamp = stampOf(path.join(project.root, file));
  let sourceHash = "";
  let entry: PageEntry | undefined;
  let snippets: Snippet[] = [];
  let blocks: ListedBlock[] = [];
  let content: Content | undefined;
  try {
    const bytes = readBytes(project.root, file);
    sourceHash = hash(bytes);
    const read = readSource(source, bytes, project, report);
    entry = read.entry;
    // Not held in a variable, so that the tokens can be freed while the colours are awaited.
    const rendering = await parseBody(entry, read.body, project, seen, report).then((parsed) =>
      render(parsed, project, work),
    );
    content = await rendering.content;
    ({ snippets, blocks } = rendering);
  } catch (thrown) {
    const remedy = "If a plugin of yours handles this post, look there; otherwise report it.";
    if (thrown instanceof BlogError) thrown.diagnostics.forEach(report);
    else report(error(startOf(file), `It could not be rendered: ${messageOf(thrown)}`, remedy));
  }
  const summary = {
    file,
    version: [stamp, sourceHash] as const,
    day: kind === "draft" ? today(project.settings.timezone) : undefined,
    entry,
    disguises: {
      source: disguise(recordKey(file)),
      opening: content?.summary ? disguise(content.summary) : undefined,
    },
    diagnostics,
    snippets,
    dependencies,
    catalogue: seen.catalogue,
    asked: seen.asked,
    isProvisional: work.isProvisional,
    stored: work.stored.length > 0 ? work.stored : undefined,
    emitted: Object.keys(work.emitted).length > 0 ? work.emitted : undefined,
  };
  return encodeRecord(key, summary, Object.assign({ memos: work.memos, blocks }, content));
}

async function render(
  parsed: Parsed,
  project: Project,
  work: Work,
): Promise<{ snippets: Snippet[]; blocks: ListedBlock[]; content: Promise<Content> }> {
  const { document, markdown, context } = parsed;
  const snippets = planPost(parsed, project);
  const parts = await transform(parsed, project, work);
  return {
    snippets,
    blocks: listBlocks(document.blocks),
    content: renderContent(document, parts, markdown, context),
  };
}

/** Renders posts a batch at a time, while the highlighter's thread colours those before. */
export async function renderAll(
  sources: readonly Source[],
  renderer: Renderer,
  options: RenderOptions,
): Promise<StoredPost[]> {
  const records: StoredPost[] = [];
  async function renderBatch(batch: readonly Source[]): Promise<void> {
    const lines = await Promise.all(
      batch.map((source) => renderOne(source, renderer, options.isPreview)),
    );
    records.push(...decodeRecords(renderer.key, Buffer.concat(lines.flat())));
    options.progress(records.length, sources.length);
  }
  const batches: Promise<void>[] = [];
  for (let start = 0; start < sources.length; start += BATCH_SIZE) {
    batches.push(renderBatch(sources.slice(start, start + BATCH_SIZE)));
    await batches.at(-BATCHES_IN_FLIGHT);
    await setImmediate();
  }
  await Promise.all([...batches, isHighlighting() && options.meanwhile()]);
  return records;
}
