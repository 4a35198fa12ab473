// `test --explain`: what is known of every block, and every comment that was not confirmed.

import type { ListedBlock, TestFile } from "../author/vitest/test-file.ts";
import { canonicalLanguage } from "../base/languages/names.ts";
import { isError } from "../base/model/diagnostic.ts";
import type { Project } from "../base/model/project.ts";
import type { Proof } from "../base/model/proof.ts";
import type { Snippet } from "../base/model/runner.ts";
import { count } from "../base/text/wording.ts";
import { markOf } from "../render/html/proof-mark.ts";
import type { Unconfirmed, Verdict } from "../snippets/judge/verdict.ts";
import { diagnose, proofsOf, type TestedPost, testPosts } from "../snippets/test-posts.ts";
import { print, printDiagnostics, progress } from "./terminal.ts";

const LONGEST_VALUE = 300;
const SHOWN_LINES = 10;

interface State {
  readonly text: string;
  /** Absent for a block that is no code to prove, such as an output fence. */
  readonly isProven?: boolean;
}

function stateOf(
  block: ListedBlock,
  proof: Proof | undefined,
  post: TestedPost,
  { settings }: Project,
): State {
  const snippet = post.snippets.find(({ index }) => index === block.index);
  const verdict = post.verdicts.get(block.index);
  if (proof) {
    const { kind, text } = markOf(proof, settings.words);
    return { text, isProven: ["run", "types"].includes(kind) && verdict?.status === "passed" };
  }
  if (verdict) return { text: describeUnproven(verdict), isProven: false };
  if (snippet?.patch) return { text: `Applied to ${snippet.file}, and not run` };
  if (snippet?.file !== undefined) return { text: `Saved as ${snippet.file}, and not run` };
  const owner = post.snippets.find(({ index, output }) => output && index === block.index - 1);
  if (owner) return { text: "The stated output of the block above" };
  const isCode =
    !["", "text", "output"].includes(canonicalLanguage(block.language)) && !block.isFigure;
  const text = block.isSkipped ? "Not tested, since it has test:skip" : "Not tested";
  return { text, isProven: isCode ? false : undefined };
}

function describeUnproven({ status, missing }: Verdict): string {
  if (missing !== undefined) return `Skipped, since it needs ${missing}`;
  if (status === "not run") return "Not run, since an earlier block of its session failed";
  return status === "failed" ? "Failed" : "Failed, which is only a doubt in this post";
}

function describeComment(
  { line, expected, actual, changed }: Unconfirmed,
  { code }: Snippet,
): string {
  const indented = (text: string): string => {
    const lines = text.split("\n").map((each) => each.slice(0, LONGEST_VALUE));
    const rest = lines.length > SHOWN_LINES ? ["…"] : [];
    return [...lines.slice(0, SHOWN_LINES), ...rest].join("\n    ");
  };
  const gave =
    actual === undefined
      ? "It follows no whole statement that ran."
      : `The statement gave: ${indented(actual) || "(nothing)"}`;
  const left =
    changed && changed !== actual ? `\n  It left the variable as: ${indented(changed)}` : "";
  return `${code.file}:${code.line + line - 1}: unconfirmed: ${indented(expected)}\n  ${gave}${left}`;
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
  const tested = await testPosts(watched, project, { cache: false, runsFrozen }, (done, total) =>
    progress("Testing posts", done, total),
  );
  const states: State[] = [];
  for (const [position, post] of tested.entries()) {
    const proofs = proofsOf(post);
    for (const block of files[position]?.blocks ?? []) {
      const state = stateOf(block, proofs[block.index], post, project);
      states.push(state);
      const sign = state.isProven ? "✓" : " ";
      print(
        `${sign} ${block.language || "text"} at line ${block.at.line} of ${block.at.file}: ${state.text}`,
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
  const code = states.filter(({ isProven }) => isProven !== undefined);
  print(
    `${code.filter(({ isProven }) => isProven).length} of ${count(code.length, "block")} proven.`,
  );
  return problems.some(isError) ? 1 : 0;
}
