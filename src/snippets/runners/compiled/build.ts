// Compiles a layout. What the compiler objects to, and the author did not write there, is taken out.
import { lastLineOf } from "../../../base/languages/syntax/tree.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Workspace } from "../../../base/model/runner.ts";
import type { Block } from "./block.ts";
import type { Language, Problem } from "./language.ts";
import { type Concessions, type Layout, layOut, type Origin, type Source } from "./source.ts";

export interface Built {
  readonly binary: string;
  readonly source: Source;
}

export interface Refused {
  readonly error: SnippetError;
  /** The block that the compiler points at. */
  readonly blamed?: Block;
}

let binaryCount = 0;

/** A missing bracket is noticed only on a line that the block did not write. */
function originOf({ lines: [line] }: Problem, { origins }: Source): Origin | undefined {
  return line === undefined ? undefined : origins.slice(0, line).findLast(({ block }) => block);
}

/** Says whether there was anything to concede. */
function concede(problems: readonly Problem[], source: Source, concessions: Concessions): boolean {
  const places = problems.flatMap(({ lines: [line = 0] }) => source.origins[line - 1] ?? []);
  const optional = places.flatMap((place) => place.optional ?? []);
  for (const text of optional) concessions.dropped.add(text);
  const watches = source.watches.filter(({ id, statement }) =>
    places.some(
      ({ block, line }) =>
        block?.watches.some((watch) => watch.id === id) &&
        (line === statement.line || line === lastLineOf(statement)),
    ),
  );
  for (const { id, wantsValue } of watches)
    concessions.watches.set(id, wantsValue && !concessions.watches.has(id) ? "no value" : "none");
  return optional.length + watches.length > 0;
}

export async function build(
  layout: Layout,
  language: Language,
  workspace: Workspace,
  isWatched: boolean = true,
): Promise<Built | Refused> {
  const unwatched = isWatched ? [] : layout.blocks.flatMap(({ watches }) => watches);
  const concessions: Concessions = {
    dropped: new Set(),
    watches: new Map(unwatched.map(({ id }) => [id, "none"])),
  };
  const binary = `${workspace.temporary}/main-${++binaryCount}`;
  const isForTests = layout.isForTests === true;
  const edition = layout.blocks.findLast(({ snippet }) => snippet.edition)?.snippet.edition;
  for (;;) {
    const source = layOut(layout, language, concessions);
    const needsSupport = isForTests || source.watches.length > 0 || !layout.blocks[0]?.isProgram;
    const job = { source: source.text, binary, isForTests, needsSupport, edition };
    const problems = await language.compile(job);
    const [first] = problems;
    if (!first) return { binary, source };
    if (concede(problems, source, concessions)) continue;
    const { block, line } = originOf(first, source) ?? {};
    return {
      blamed: block,
      error: { text: first.text, line, isCompileError: true, lacks: first.lacks },
    };
  }
}

/** The line of a block at which something happened in a program that was built from it. */
export function lineIn(block: Block, { lines }: Problem, { origins }: Source): number | undefined {
  return lines.map((line) => origins[line - 1]).find((origin) => origin?.block === block)?.line;
}
