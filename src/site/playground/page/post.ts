// A post as a program: a block is run after all that comes before it in its session.
import type { Snippet } from "../../../base/model/snippet.ts";
import type { Edit } from "../../demos/edit.ts";
import type { Message, PostData, Program, RuntimeName } from "../protocol.ts";
import { Engine } from "./engine.ts";
import { Panel, type Say } from "./panel.ts";

const TYPING_PAUSE_MS = 400;

export class Post {
  readonly #data: PostData;
  readonly #panels: Map<number, Panel> = new Map();
  readonly #engines: Map<RuntimeName, Engine> = new Map();
  readonly #say: Say;
  #typing: number | undefined;
  #running: { readonly index: number; stop(words?: string): void } | undefined;

  constructor(data: PostData, bars: readonly HTMLElement[]) {
    this.#data = data;
    this.#say = (name, values = {}) =>
      (data.words[`play_${name}`] ?? "").replace(/\{(\w+)\}/g, (_, key) => String(values[key]));
    const blocks = [...data.programs.flatMap((program) => program.blocks), ...data.pages.flat()];
    for (const bar of bars) {
      const block = blocks.find(({ index }) => index === Number(bar.dataset.block));
      if (block)
        this.#panels.set(
          block.index,
          new Panel(bar, block, this.#say, () => this.#outdate(block.index)),
        );
    }
  }

  edit(index: number): void {
    this.#panels.get(index)?.edit(
      () => this.#outdate(index),
      () => this.#run(index),
    );
  }

  runOrStop(index: number): void {
    if (this.#running?.index === index) this.#running.stop(this.#say("stopped"));
    else this.#run(index);
  }

  #programsWith(index: number): Program[] {
    return this.#data.programs.filter(({ blocks }) =>
      blocks.some((block) => block.index === index),
    );
  }

  /** What a block and those after it showed is no longer about the code on the page. */
  #outdate(changed: number): void {
    clearTimeout(this.#typing);
    this.#typing = window.setTimeout(() => this.#redraw(changed), TYPING_PAUSE_MS);
    for (const { index } of this.#programsWith(changed).flatMap(({ blocks }) => blocks)) {
      if (index < changed) continue;
      if (this.#running?.index === index) this.#running.stop();
      this.#panels.get(index)?.clear();
    }
  }

  /** Has each demo that follows a block start again, from the code as it now is. */
  #redraw(changed: number): void {
    for (const page of this.#data.pages.filter((blocks) =>
      blocks.some(({ index }) => index === changed),
    )) {
      const blocks = page.map((block) => this.#withEdits(block));
      for (const { index } of page.filter((block) => block.demo && block.index >= changed)) {
        const isEdited = page.some(
          (block, at) => block.index <= index && block.code.text !== blocks[at]?.code.text,
        );
        const edit: Edit = async ({ jsx }) => {
          const { stepsUpTo }: typeof import("./edited-steps.ts") = await import(
            new URL("edit.js", import.meta.url).href
          );
          return stepsUpTo(index, blocks, jsx);
        };
        this.#panels
          .get(index)
          ?.demo?.dispatchEvent(new CustomEvent("edit", { detail: isEdited ? edit : undefined }));
      }
    }
  }

  #withEdits(block: Snippet): Snippet {
    return {
      ...block,
      code: { ...block.code, text: this.#panels.get(block.index)?.listing.text ?? block.code.text },
    };
  }

  /** For a saved file, it runs the first block that may use it. */
  #run(asked: number): void {
    clearTimeout(this.#typing);
    this.#redraw(asked);
    const programs = this.#programsWith(asked);
    const program =
      programs.find(({ runnable }) => runnable.includes(asked)) ??
      programs.find(({ runnable }) => runnable.some((each) => each > asked));
    const index = program?.runnable.find((each) => each >= asked) ?? -1;
    const panel = this.#panels.get(index);
    if (!program || !panel) return;
    this.#running?.stop(this.#say("stopped"));

    const control = new AbortController();
    let timer: number | undefined;
    let current = -1;
    const stop = (words?: string, className?: string): void => {
      if (control.signal.aborted) return;
      control.abort();
      clearTimeout(timer);
      this.#running = undefined;
      panel.setRunning(false);
      if (words) panel.tell(words, className);
    };
    const listen = (message: Message): void => {
      if ("started" in message) {
        current = message.started;
        const { timeoutMs = 0 } = program.blocks.find((block) => block.index === current) ?? {};
        clearTimeout(timer);
        timer = window.setTimeout(
          () => stop(this.#say("slow", { seconds: timeoutMs / 1000 }), "error"),
          timeoutMs,
        );
      } else if ("printed" in message && current === index) panel.print(message.printed);
      else if ("isOverflowing" in message) stop(this.#say("flood"), "error");
      else if ("failure" in message) stop(message.failure, "error");
      else if ("ended" in message && current === index) {
        stop();
        panel.showEnding(message.ended);
      } else if ("ended" in message && message.ended.hasCrashed) {
        const [{ text = "" } = {}] = message.ended.errors;
        stop(this.#say("earlier", { text }), "error");
        this.#panels.get(current)?.showEnding(message.ended);
        this.#panels.get(current)?.unfold();
      }
    };

    this.#running = { index, stop };
    panel.clear();
    panel.setRunning(true);
    panel.tell(this.#say("running"));
    const engine = this.#engines.get(program.runtime) ?? new Engine(program.runtime, this.#data);
    this.#engines.set(program.runtime, engine);
    engine.onProgress = (loaded, total) =>
      control.signal.aborted || panel.showProgress(loaded, total);
    engine
      .run(
        program.blocks.map((block) => this.#withEdits(block)),
        index,
        listen,
        control.signal,
      )
      .then(
        () => control.signal.aborted || panel.tell(this.#say("running")),
        ({ message }: Error) => stop(`${this.#say("offline")} (${message})`, "error"),
      );
  }
}
