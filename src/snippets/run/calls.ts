// Whether the functions of a block that only defines are ever called. Only the post's end can tell.

import type { Outcome } from "../../base/model/outcome.ts";
import type { Known } from "../../base/model/proof.ts";
import type { Snippet } from "../../base/model/snippet.ts";

export class Calls {
  readonly #defined: Map<Snippet, readonly string[]> = new Map();
  /** By the function's id. */
  readonly #lines: Map<string, number | undefined> = new Map();
  readonly #called: Set<string> = new Set();
  /** The blocks whose functions may have been called while nothing watched. */
  readonly #unsure: Set<Snippet> = new Set();

  note(snippet: Snippet, { defines = [], functionLines, called }: Outcome): void {
    for (const [position, id] of defines.entries()) this.#lines.set(id, functionLines?.[position]);
    // One that has itself called them all, as `const n = f()` does, has done more than define.
    if (defines.some((id) => !called?.includes(id))) this.#defined.set(snippet, defines);
    for (const id of called ?? []) this.#called.add(id);
    if (!called) for (const each of this.#defined.keys()) this.#unsure.add(each);
  }

  uncalledLines(snippet: Snippet): number[] {
    const uncalled = (this.#defined.get(snippet) ?? []).filter((id) => !this.#called.has(id));
    return uncalled.flatMap((id) => this.#lines.get(id) ?? []);
  }

  /** `isUsedElsewhere`: a block that this session did not run may have called them too. */
  of(snippet: Snippet, isUsedElsewhere: boolean): Pick<Known, "functionCount" | "calledCount"> {
    const ids = this.#defined.get(snippet);
    if (!ids) return {};
    const calledCount = ids.filter((id) => this.#called.has(id)).length;
    const isSure = calledCount === ids.length || !(isUsedElsewhere || this.#unsure.has(snippet));
    return { functionCount: ids.length, ...(isSure && { calledCount }) };
  }
}
