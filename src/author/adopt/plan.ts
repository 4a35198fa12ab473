// What is being tried for each block, and the options that would say so.
import type { Unconfirmed } from "../../snippets/judge/verdict.ts";
import type { Candidate, Material, Mode, ShownFile } from "./candidates.ts";
import type { Diagnosis } from "./diagnosis.ts";
import type { Options } from "./edit.ts";
import { uses } from "./files.ts";
import type { Version } from "./version.ts";

export interface Attempt {
  readonly candidate: Candidate;
  mode?: Mode;
  /** Without one, it goes on in the session of the last block of its language. */
  session?: string;
  throws?: string;
  /** The fence below it is taken as its output. */
  hasOutput?: boolean;
  /** Its comments that neither held nor were plainly wrong, when it last passed. */
  unconfirmed?: readonly Unconfirmed[];
  /** Why no more is claimed. */
  diagnosis?: Diagnosis;
}

export function sessionsOf(attempts: readonly Attempt[]): Map<Attempt, string> {
  const latest = new Map<string, string>();
  const sessions = new Map<Attempt, string>();
  for (const attempt of attempts) {
    const { runner, block, fixed } = attempt.candidate;
    if (attempt.mode !== "run" && attempt.mode !== "types") continue;
    const written = block.options.session ?? (fixed ? "" : undefined);
    const session = written ?? attempt.session ?? latest.get(runner.name) ?? "";
    latest.set(runner.name, session);
    sessions.set(attempt, session);
  }
  return sessions;
}

/** Those that a block uses, as they were last shown above it, and those that they use in turn. */
function filesUsedBy({ index, code }: Candidate, files: readonly ShownFile[]): ShownFile[] {
  const above = files.filter((file) => file.index < index);
  const latest = [...new Map(above.map((file) => [file.name, file])).values()];
  const used = new Set(latest.filter(({ name }) => uses(code, name)));
  for (const file of used)
    for (const other of latest) if (uses(file.code, other.name)) used.add(other);
  return [...used];
}

/** By the block's index. */
export function optionsFor(
  attempts: readonly Attempt[],
  { files }: Material,
  post: Version,
): Map<number, Options> {
  const options = new Map<number, Options>();
  const add = (index: number, added: Options): void =>
    void options.set(index, { ...options.get(index), ...added });
  const sessions = sessionsOf(attempts);
  for (const attempt of attempts) {
    const { candidate, mode, throws, hasOutput } = attempt;
    const { index, block, fixed, runner, needs } = candidate;
    if (hasOutput && mode === "run") add(index + 1, { output: "true" });
    if (fixed) continue;
    // With "browser: true", a block that says nothing would run.
    const isUnasked = runner.name === "chromium" && block.options.test === undefined;
    add(index, { test: mode ?? (isUnasked ? "skip" : undefined) });
    if (!sessions.has(attempt)) continue;
    const session = block.options.session ? undefined : sessions.get(attempt) || undefined;
    add(index, { session, throws, needs: mode === "run" ? needs : undefined });
    for (const file of filesUsedBy(candidate, files)) {
      const hasTitle = post.blocks[file.index]?.options.title !== undefined;
      add(file.index, { file: file.name, title: hasTitle ? undefined : "" });
    }
  }
  return options;
}
