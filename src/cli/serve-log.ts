import type { Built, Waiting } from "../author/serve/messages.ts";
import { type Diagnostic, isError } from "../base/model/diagnostic.ts";
import { print, printDiagnostics } from "./terminal.ts";

function keyOf({ file, line, message, detail }: Diagnostic): string {
  return JSON.stringify([file, line, message, detail]);
}

/** Tells the terminal what has changed from one build of the preview to the next. */
export class ServeLog {
  #said: ReadonlySet<string> = new Set();
  /** The posts that have been named as being waited for. */
  readonly #awaited: Set<string> = new Set();
  /** What had errors: some posts, or the whole build. Only its tests can show that they are gone. */
  #suspects: Set<string> | "all" | undefined;

  hear(news: Built | Waiting): void {
    if (news.type === "built") this.#hearBuild(news);
    else {
      this.#awaited.add(news.file);
      print(`Waiting for the tests of ${news.file}`);
    }
  }

  #hearBuild({ diagnostics, posts, written }: Built): void {
    printDiagnostics(diagnostics.filter((each) => !this.#said.has(keyOf(each))));
    this.#said = new Set(diagnostics.map(keyOf));
    for (const { file, tally } of posts)
      if (tally && this.#awaited.delete(file)) print(`${file}: ${tally}.`);

    const suspects = this.#suspects;
    const untested = posts.filter(
      ({ file, tally }) => !tally && (suspects === "all" || suspects?.has(file)),
    );
    const open = [...untested, ...posts.filter(({ hasErrors }) => hasErrors)];
    const areGone = open.length === 0 && !diagnostics.some(isError);
    if (areGone && suspects) print("The errors are gone.");
    if (areGone) this.#suspects = undefined;
    else this.#suspects = written ? new Set(open.map(({ file }) => file)) : "all";
  }
}
