// A post as it is, or as it would be after an edit. Each is read just as a build would read it.
import { isDeepStrictEqual } from "node:util";
import { BlogError, type Diagnostic, type Passage } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { CodeBlock } from "../../markdown/document.ts";
import { kindOf } from "../../read/entries/sources.ts";
import { nameOf } from "../../read/formats/file-names.ts";
import { parseBody, readSource } from "../../render/posts/parse-source.ts";
import { planPost } from "../../render/posts/plan-post.ts";

export interface Version {
  readonly file: string;
  readonly text: string;
  readonly entry: PageEntry;
  readonly body: Passage;
  readonly blocks: readonly CodeBlock[];
  readonly snippets: readonly Snippet[];
  readonly diagnostics: readonly Diagnostic[];
}

/** It throws a `BlogError` for a text that cannot be read at all. */
export async function readVersion(file: string, text: string, project: Project): Promise<Version> {
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  const source = { file, kind: kindOf(file), name: nameOf(`/${file}`) };
  const { entry, body } = readSource(source, Buffer.from(text), project, report);
  const parsed = await parseBody(entry, body, project, { dependencies: {} }, report);
  const { blocks } = parsed.document;
  const snippets = planPost(parsed, project);
  return { file, text, entry, body, blocks, snippets, diagnostics };
}

export async function readIfPossible(
  file: string,
  text: string,
  project: Project,
): Promise<Version | undefined> {
  try {
    return await readVersion(file, text, project);
  } catch (thrown) {
    if (thrown instanceof BlogError) return undefined;
    throw thrown;
  }
}

function looksOf({ code, lines, options }: CodeBlock): unknown[] {
  const { language, title = options.file, url, link_text, linenos, start, mark } = options;
  return [code.text, lines, language, title || undefined, url, link_text, linenos, start, mark];
}

/** To be tested can change a block's looks, as when Rust's `# ` lines are then hidden. */
export function looksTheSame(before: CodeBlock, after: CodeBlock | undefined): boolean {
  return after !== undefined && isDeepStrictEqual(looksOf(before), looksOf(after));
}
