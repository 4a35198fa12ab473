import os from "node:os";
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import { statOf } from "../../base/system/files.ts";
import { wantsPlayground } from "../../site/playground/outputs.ts";
import type { Shown } from "../../site/select/select.ts";
import { haveChanged } from "../../snippets/process/loaded-files.ts";
import { inputsKey } from "../../snippets/run/cache.ts";
import { findProofKey } from "../../snippets/run/frozen.ts";
import { holdBrowser } from "../../snippets/runners/browser/chromium.ts";
import { PostRun } from "./post-run.ts";

const POSTS_AT_ONCE: number = Math.max(2, os.availableParallelism());
/** More posts than this change together by a checkout or a new setting, and not by an author's save. */
const MOST_SAVED_AT_ONCE = 4;
/** A post that the cache knows ends sooner, and is not worth a line in the terminal. */
const SLOW_MS = 1500;
/** The priority of a post that was just saved. Any other's is the time when it was last written or viewed. */
const AT_ONCE: number = Number.POSITIVE_INFINITY;

interface Listener {
  onResult(): void;
  onWait(file: string): void;
}

function holdsPorts({ usesPorts, hasEnded }: PostRun): boolean {
  return usesPorts && !hasEnded;
}

// For as long as the preview lasts, so that a save does not wait for one to start.
holdBrowser();

/** Tests posts beside the preview, so that a slow snippet holds up no page, and no post that is being written. */
export class BackgroundTests {
  readonly #listener: Listener;
  /** By file. */
  #runs: ReadonlyMap<string, PostRun> = new Map();
  /** Stands for each post's text at the last update. */
  #editions: ReadonlyMap<string, string> | undefined;
  /** With their priorities. */
  readonly #waiting: Map<PostRun, number> = new Map();
  readonly #running: Map<PostRun, AbortController> = new Map();
  #explaining: { readonly run: PostRun; readonly cancel: AbortController } | undefined;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  /** Queues what has changed, and gives each post's run by its file. */
  update(posts: readonly Shown[], project: Project): ReadonlyMap<string, PostRun> {
    const previous = this.#runs;
    this.#runs = new Map(posts.map((post) => [post.file, this.#runFor(post, project)]));
    for (const [file, run] of previous) if (this.#runs.get(file) !== run) this.#cancel(run);

    const editions = new Map(posts.map(({ file, version, digest }) => [file, version[1] + digest]));
    const saved = [...this.#runs.values()].filter(
      ({ file }) => this.#editions && this.#editions.get(file) !== editions.get(file),
    );
    this.#editions = editions;
    if (saved.length <= MOST_SAVED_AT_ONCE) for (const run of saved) this.#promote(run, AT_ONCE);
    return this.#runs;
  }

  /** Starts waiting runs. Call it once the pages are out, so that they have the machine first. */
  proceed(): void {
    for (const [run, priority] of [...this.#waiting].sort(([, a], [, b]) => b - a || 0)) {
      if (priority !== AT_ONCE && this.#running.size >= POSTS_AT_ONCE) break;
      // It would only wait for its turn, or take that of a post that was just saved.
      const hasToWait = run.usesPorts && [...this.#running.keys()].some(holdsPorts);
      if (hasToWait && priority !== AT_ONCE) continue;
      this.#start(run, priority === AT_ONCE);
    }
  }

  /** The author is looking at this post. It is next in line, or else its comments are looked into. */
  attendTo(file: string): void {
    const run = this.#runs.get(file);
    if (!run) return;
    this.#promote(run, Date.now());
    if (!run.hasUnreadComments || this.#explaining?.run === run) return;
    this.#stopExplaining();
    const cancel = new AbortController();
    this.#explaining = { run, cancel };
    void run.explain(cancel.signal).then(() => cancel.signal.aborted || this.#listener.onResult());
  }

  #runFor(post: Shown, project: Project): PostRun {
    const { file, snippets, entry } = post;
    const plays = wantsPlayground(entry, project.settings);
    const key =
      inputsKey(snippets, project) +
      findProofKey(file, snippets, project.root) +
      (plays ? snippets.map(({ index }) => index).join() : "");
    const known = this.#runs.get(file);
    if (known?.key === key && !haveChanged(known.tested?.loaded ?? {})) return known;
    const run = new PostRun(post, project, key, plays);
    const writtenAt = statOf(path.join(project.root, file))?.mtimeMs ?? 0;
    this.#waiting.set(run, Math.min(writtenAt, Date.now()));
    return run;
  }

  #promote(run: PostRun, priority: number): void {
    const present = this.#waiting.get(run);
    if (present !== undefined) this.#waiting.set(run, Math.max(present, priority));
  }

  #start(run: PostRun, isSaved: boolean): void {
    if (isSaved && run.usesPorts) this.#freePorts();
    const cancel = new AbortController();
    this.#waiting.delete(run);
    this.#running.set(run, cancel);
    const announce = (): void => {
      if (!run.hasEnded && !cancel.signal.aborted) this.#listener.onWait(run.file);
    };
    if (isSaved) announce();
    else setTimeout(announce, SLOW_MS).unref();
    void run.test(cancel.signal, this.#listener.onResult).finally(() => {
      if (this.#running.get(run) === cancel) this.#running.delete(run);
      this.proceed();
    });
  }

  /** Posts that may open a port take turns, so those that are running go back in line. */
  #freePorts(): void {
    if (this.#explaining?.run.usesPorts) this.#stopExplaining();
    for (const run of [...this.#running.keys()].filter(holdsPorts)) {
      this.#cancel(run);
      this.#waiting.set(run, Date.now());
    }
  }

  #cancel(run: PostRun): void {
    this.#running.get(run)?.abort();
    this.#running.delete(run);
    this.#waiting.delete(run);
    if (this.#explaining?.run === run) this.#stopExplaining();
  }

  #stopExplaining(): void {
    this.#explaining?.cancel.abort();
    this.#explaining = undefined;
  }
}
