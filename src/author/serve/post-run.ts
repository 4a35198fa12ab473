import { type Diagnostic, diagnosticsOf } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Playground } from "../../site/playground/outputs.ts";
import { provePlayground } from "../../site/playground/prove.ts";
import type { Tested } from "../../snippets/run/cache.ts";
import { takesTurnsForPorts } from "../../snippets/run/run-once.ts";
import { byIndex, provePost } from "../../snippets/test-post.ts";
import type { Testable } from "../../snippets/test-posts.ts";

/** In any language. To err towards yes costs only a run. */
const COMMENT = /(?:^|[\s;])(?:\/[/*]|#|--(?= ))(?!\s*=>)/;

/** The tests of one version of a post's code. */
export class PostRun {
  readonly key: string;
  readonly usesPorts: boolean;
  tested: Tested | undefined;
  /** A second run, in which every comment was watched. It may change no verdict. */
  explained: Tested | undefined;
  playground: Playground | undefined;
  /** Why it could not be tested at all. */
  problems: readonly Diagnostic[] | undefined;
  readonly #post: Testable;
  readonly #project: Project;
  readonly #plays: boolean;

  constructor(post: Testable, project: Project, key: string, plays: boolean) {
    this.#post = { file: post.file, snippets: post.snippets };
    this.#project = project;
    this.#plays = plays;
    this.key = key;
    this.usesPorts = takesTurnsForPorts(post.snippets, project);
  }

  get file(): string {
    return this.#post.file;
  }

  get hasEnded(): boolean {
    return this.tested !== undefined || this.problems !== undefined;
  }

  /** Whether its code may have comments that the test passed over, as it does plain remarks. */
  get hasUnreadComments(): boolean {
    if (!this.tested || this.explained) return false;
    return this.#post.snippets.some(({ mode, isTypesOnly, code }, position) => {
      const { known, findings = [], unconfirmed } = this.tested?.verdicts[position] ?? {};
      if (mode !== "run" || isTypesOnly || !unconfirmed) return false;
      const read = [...findings, ...unconfirmed]
        .map(({ line }) => line)
        .concat(known?.resultLines ?? []);
      return code.text.split("\n").some((text, at) => COMMENT.test(text) && !read.includes(at + 1));
    });
  }

  /** What it finds after it has been cancelled is dropped. */
  async test(signal: AbortSignal, onResult: () => void): Promise<void> {
    const { file, snippets } = this.#post;
    try {
      const tested = await provePost(file, snippets, this.#project, { cache: true, signal });
      if (signal.aborted) return;
      this.tested = tested;
      onResult();
      if (!this.#plays) return;
      const post = { file, snippets, verdicts: byIndex(snippets, tested) };
      this.playground = await provePlayground(post, this.#project, true);
    } catch (thrown) {
      if (signal.aborted) return;
      this.problems = diagnosticsOf(thrown);
    }
    onResult();
  }

  async explain(signal: AbortSignal): Promise<void> {
    const snippets = this.#post.snippets.map((each) => ({ ...each, isExplained: true }));
    const explained = await provePost(this.file, snippets, this.#project, { cache: true, signal })
      // The test itself reports whatever stops a post from running.
      .catch(() => this.tested);
    if (!signal.aborted) this.explained = explained;
  }
}
