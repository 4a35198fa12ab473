import os from "node:os";
import { type Diagnostic, diagnosticsOf } from "../../base/model/diagnostic.ts";
import type { PageEntry } from "../../base/model/entry.ts";
import type { Project } from "../../base/model/project.ts";
import type { Proofs } from "../../base/model/proof.ts";
import { type Playground, wantsPlayground } from "../../site/playground/outputs.ts";
import { provePlayground } from "../../site/playground/prove.ts";
import { haveChanged } from "../../snippets/process/loaded-files.ts";
import { inputsKey, type Tested } from "../../snippets/run/cache.ts";
import { findProofKey } from "../../snippets/run/frozen.ts";
import { holdBrowser } from "../../snippets/runners/browser/chromium.ts";
import { byIndex, provePost } from "../../snippets/test-post.ts";
import { diagnose, proofsOf, type Testable } from "../../snippets/test-posts.ts";

interface Run {
  readonly key: string;
  readonly cancel: AbortController;
  start?: () => Promise<void>;
  tested?: Tested;
  playground?: Playground;
  /** Why it could not be tested at all. */
  problems?: readonly Diagnostic[];
}

// For as long as the preview lasts, so that a save does not wait for one to start.
holdBrowser();

/** Tests posts beside the preview, so that a slow snippet holds up no page. */
export class BackgroundTests {
  readonly #runs: Map<string, Run> = new Map();
  readonly #onResult: () => void;
  #active: number = 0;

  constructor(onResult: () => void) {
    this.#onResult = onResult;
  }

  /** Starts what has changed, and gives what is known so far. */
  update(
    posts: readonly (Testable & { readonly entry: PageEntry })[],
    project: Project,
  ): {
    proofs: Map<string, Proofs>;
    playgrounds: Map<string, Playground>;
    diagnostics: Diagnostic[];
  } {
    const previous = new Map(this.#runs);
    this.#runs.clear();
    const tested = posts.flatMap(({ file, snippets, entry }) => {
      const plays = wantsPlayground(entry, project.settings);
      const known = previous.get(file);
      const key =
        inputsKey(snippets, project) +
        findProofKey(file, snippets, project.root) +
        (plays ? snippets.map(({ index }) => index).join() : "");
      const isSame = known?.key === key && !haveChanged(known.tested?.loaded ?? {});
      const run = isSame ? known : this.#plan({ file, snippets }, project, key, plays);
      if (isSame) previous.delete(file);
      this.#runs.set(file, run);
      return run.tested ? [{ file, snippets, verdicts: byIndex(snippets, run.tested) }] : [];
    });
    for (const { cancel } of previous.values()) cancel.abort();
    return {
      playgrounds: new Map(
        [...this.#runs].flatMap(([file, { playground }]) =>
          playground ? [[file, playground]] : [],
        ),
      ),
      proofs: new Map(tested.map((post) => [post.file, proofsOf(post)])),
      diagnostics: [
        ...[...this.#runs.values()].flatMap(({ problems = [] }) => problems),
        ...diagnose(tested, false),
      ],
    };
  }

  /** Starts waiting runs. Call it once the pages are out, so that they have the machine first. */
  proceed(): void {
    for (const run of this.#runs.values()) {
      const { start } = run;
      if (!start || this.#active >= Math.max(2, os.availableParallelism())) continue;
      run.start = undefined;
      this.#active++;
      void start().finally(() => {
        this.#active--;
        this.proceed();
      });
    }
  }

  #plan({ file, snippets }: Testable, project: Project, key: string, plays: boolean): Run {
    const run: Run = { key, cancel: new AbortController() };
    run.start = async (): Promise<void> => {
      run.tested = await provePost(file, snippets, project, {
        cache: true,
        signal: run.cancel.signal,
      }).catch((thrown) => {
        run.problems = diagnosticsOf(thrown);
        return undefined;
      });
      if (run.cancel.signal.aborted) return;
      this.#onResult();
      if (!plays || !run.tested) return;
      const post = { file, snippets, verdicts: byIndex(snippets, run.tested) };
      run.playground = await provePlayground(post, project, true);
      if (!run.cancel.signal.aborted) this.#onResult();
    };
    return run;
  }
}
