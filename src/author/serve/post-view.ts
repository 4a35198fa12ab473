// What the author is shown of one post: the state of each block, and the notes on its lines.
import type { Diagnostic, Location } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { readField, type StoredPost } from "../../render/posts/stored-post.ts";
import { describeFinding, missingProgram } from "../../snippets/describe.ts";
import type { Finding, Verdict } from "../../snippets/judge/verdict.ts";
import type { ListedBlock } from "../../snippets/plan/listed-blocks.ts";
import { byIndex, type Verdicts } from "../../snippets/test-post.ts";
import { type BlockState, statesOf } from "../explain/block-state.ts";
import { whatHappened } from "../explain/unconfirmed.ts";
import type { Broken } from "./forgiving-cache.ts";
import type { PostRun } from "./post-run.ts";

export interface Note {
  readonly kind: Diagnostic["severity"] | "unconfirmed" | "uncalled";
  /** The index of its block. */
  readonly block: number;
  /** Counted from 1 at the block's first line. Absent if it is about the whole block. */
  readonly line?: number;
  readonly message: string;
  readonly detail?: string;
  readonly remedy?: string;
  /** Where in the source it is, if it is a diagnostic. */
  readonly at?: Location;
}

export interface PostView {
  /** By the block's index. */
  readonly states: readonly BlockState[];
  readonly notes: readonly Note[];
}

const RUNNING: BlockState = { kind: "running", text: "", isCounted: true };
const HELD_UP: BlockState = {
  kind: "not run",
  text: "Not run, since the post has an error",
  isCounted: true,
};

/** The note in the first of the blocks that holds the diagnostic's line. */
function noteFor(diagnostic: Diagnostic, blocks: readonly ListedBlock[]): Note[] {
  const { severity: kind, file, line, message, detail, remedy } = diagnostic;
  const text = { kind, message, detail, remedy, at: { file, line } };
  for (const { index, at, code, lineCount } of blocks) {
    const own = line - code.line + 1;
    if (file === code.file && own >= 1 && own <= lineCount)
      return [{ ...text, block: index, line: own }];
    if (file === at.file && line === at.line) return [{ ...text, block: index }];
  }
  return [];
}

function notesOnFindings(
  snippet: Snippet,
  { findings, missing, cure }: Verdict,
  snippets: readonly Snippet[],
  blocks: readonly ListedBlock[],
): Note[] {
  // A file may be included twice, so the block itself comes first, and then its output.
  const candidates = [...blocks.slice(snippet.index, snippet.index + 2), ...blocks];
  if (missing !== undefined) {
    const { message, remedy } = missingProgram(snippet, { missing, cure }, false);
    return cure ? [{ kind: "warning", block: snippet.index, message, remedy }] : [];
  }
  return findings.flatMap((finding) => {
    const notes = noteFor(describeFinding(finding, snippet, snippets, false), candidates);
    return notes.map((note) => ({ ...note, line: firstWrongLine(finding, snippet) ?? note.line }));
  });
}

/** An output fence is judged as a whole, but the eye wants the line that was not printed. */
function firstWrongLine({ part, actual }: Finding, { output }: Snippet): number | undefined {
  if (part !== "output" || !output || actual === undefined) return undefined;
  const printed = new Set(["", ...actual.split("\n").map((line) => line.trimEnd())]);
  const stated = output.text.split("\n");
  return (
    stated.findIndex((line) => !line.includes("...") && !printed.has(line.trimEnd())) + 1 ||
    undefined
  );
}

function notesOnGaps(block: number, { unconfirmed = [], uncalled = [] }: Partial<Verdict>): Note[] {
  return [
    ...unconfirmed.map((comment): Note => {
      const detail = whatHappened(comment);
      return { kind: "unconfirmed", block, line: comment.line, message: "Unconfirmed", detail };
    }),
    ...[...new Set(uncalled)].map(
      (line): Note => ({ kind: "uncalled", block, line, message: "Never called in this post" }),
    ),
  ];
}

export function viewOf(
  post: StoredPost,
  run: PostRun | undefined,
  broken: Broken | undefined,
  project: Project,
): PostView {
  const { file, snippets } = post;
  const blocks = readField(post, "blocks");
  const verdictsOf = (tested: PostRun["tested"]): Verdicts =>
    tested ? byIndex(snippets, tested) : new Map();
  const [verdicts, explained] = [verdictsOf(run?.tested), verdictsOf(run?.explained)];
  const asked = new Set(
    snippets.flatMap(({ index, output }) => (output ? [index, index + 1] : index)),
  );
  const states = statesOf(blocks, { file, snippets, verdicts }, project).map((state, index) => {
    if (broken) return state.isCounted && !blocks[index]?.isSkipped ? HELD_UP : state;
    if (!asked.has(index) || run?.tested) return state;
    return run?.problems ? HELD_UP : RUNNING;
  });

  const errors = broken?.isStale ? [] : (broken?.errors ?? run?.problems ?? []);
  const ofTests = snippets.flatMap((snippet) => {
    const verdict = verdicts.get(snippet.index);
    if (!verdict) return [];
    const { unconfirmed = verdict.unconfirmed } = explained.get(snippet.index) ?? {};
    return [
      ...notesOnFindings(snippet, verdict, snippets, blocks),
      ...notesOnGaps(snippet.index, { unconfirmed, uncalled: verdict.uncalled }),
    ];
  });
  const ofText = [...errors, ...post.diagnostics].flatMap((each) => noteFor(each, blocks));
  return { states, notes: [...ofText, ...ofTests] };
}
