// `test --explain`: what is known of every block, and every comment that was not confirmed.

import { offerOfOutput } from "../author/adopt/outputs.ts";
import { readIfPossible } from "../author/adopt/version.ts";
import { type BlockState, statesOf, tally } from "../author/explain/block-state.ts";
import { abridged, whatHappened } from "../author/explain/unconfirmed.ts";
import type { TestFile } from "../author/vitest/test-file.ts";
import { isError } from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import type { Snippet } from "../base/model/snippet.ts";
import { peekText } from "../read/formats/text.ts";
import type { Unconfirmed } from "../snippets/judge/verdict.ts";
import { diagnose, testPosts } from "../snippets/test-posts.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";

function describeComment(comment: Unconfirmed, { code }: Snippet): string {
  const head = `${code.file}:${code.line + comment.line - 1}: unconfirmed: ${abridged(comment.expected, "  ")}`;
  return `${head}\n${whatHappened(comment)}`.replaceAll("\n", "\n  ");
}

export async function explain(
  files: readonly TestFile[],
  project: Project,
  { isStrict, runsFrozen }: { isStrict: boolean; runsFrozen: boolean },
): Promise<number> {
  const watched = files.map(({ file, snippets, diagnostics }) => ({
    file,
    snippets: diagnostics.some(isError)
      ? []
      : snippets.map((each) => ({ ...each, isExplained: true })),
  }));
  const tested = await testPosts(watched, project, { cache: false, runsFrozen }, (...state) =>
    progress("Testing posts", ...state),
  );
  const states: BlockState[] = [];
  for (const [position, post] of tested.entries()) {
    const blocks = files[position]?.blocks ?? [];
    const own = statesOf(blocks, post, project);
    states.push(...own);
    const source = await readIfPossible(post.file, peekText(project.root, post.file), project);
    for (const block of blocks) {
      const state = own[block.index] as BlockState;
      const sign = state.isCounted && state.kind === "proven" ? "✓" : " ";
      const above = post.verdicts.get(block.index - 1)?.output;
      const isUnused = state.kind === "unchecked" && !state.isMarked;
      const offer = isUnused && source && above && offerOfOutput(source, block.index, above);
      print(
        `${sign} ${block.language || "text"} at line ${block.at.line} of ${block.at.file}: ${offer || state.text}`,
      );
    }
    for (const snippet of post.snippets)
      for (const comment of post.verdicts.get(snippet.index)?.unconfirmed ?? [])
        print(describeComment(comment, snippet));
    print("");
  }
  const problems = [
    ...files.flatMap(({ diagnostics }) => diagnostics),
    ...diagnose(tested, isStrict),
  ];
  printDiagnostics(problems);
  print(`${tally(states)}.`);
  return problems.some(isError) ? 1 : 0;
}
