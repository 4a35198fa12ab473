import { type ChildProcess, fork } from "node:child_process";
import { error, startOf } from "../../base/model/diagnostic.ts";
import { packageFile } from "../../base/system/files.ts";
import { SETTINGS_FILE } from "../../read/formats/settings.ts";
import {
  type BuilderMessage,
  type BuilderRequest,
  type Built,
  failedBuild,
  type Waiting,
} from "./messages.ts";

type SearchFiles = ReadonlyMap<string, Uint8Array>;

/** The server's end of the builder. */
export class BuilderProcess {
  readonly #root: string;
  readonly #onNews: (news: Built | Waiting) => void;
  #child: ChildProcess | undefined;
  #search: Promise<SearchFiles> | undefined;
  readonly #waitingForSearch: ((files: SearchFiles) => void)[] = [];

  constructor(root: string, onNews: (news: Built | Waiting) => void) {
    this.#root = root;
    this.#onNews = onNews;
  }

  build(): void {
    if (this.#child) {
      this.#child.send("build", () => {});
      return;
    }
    // A new builder starts with a build.
    const child = fork(packageFile("dist/author/serve/builder.js"), {
      cwd: this.#root,
      serialization: "advanced",
      execArgv: [],
    });
    this.#child = child;
    child.on("message", (message: BuilderMessage) => {
      if (message.type === "search") this.#waitingForSearch.shift()?.(message.files);
      else {
        if (message.type === "built" && message.written?.hasChanged) this.#search = undefined;
        this.#onNews(message);
      }
    });
    child.on("exit", () => {
      this.stop();
      const problem = error(
        startOf(SETTINGS_FILE),
        "The preview's build stopped unexpectedly",
        "See the terminal. It starts again on the next save.",
      );
      this.#onNews(failedBuild([problem]));
    });
  }

  noteView(key: string): void {
    this.#child?.send({ viewed: key } satisfies BuilderRequest, () => {});
  }

  /** The index is made only when someone searches, which keeps it out of the way of a save. */
  searchFiles(): Promise<SearchFiles> {
    this.#search ??= new Promise((resolve) => {
      if (!this.#child?.send("search", () => {})) resolve(new Map());
      else this.#waitingForSearch.push(resolve);
    });
    return this.#search;
  }

  stop(): void {
    this.#child?.removeAllListeners().kill("SIGKILL");
    this.#child = undefined;
    this.#search = undefined;
    for (const resolve of this.#waitingForSearch.splice(0)) resolve(new Map());
  }
}
