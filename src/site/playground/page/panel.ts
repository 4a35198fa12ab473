// A block's buttons, and what is shown under it.
import type { Snippet } from "../../../base/model/snippet.ts";
import type { Ending } from "../protocol.ts";
import { element } from "./element.ts";
import { Listing } from "./listing.ts";

export type Say = (name: string, values?: Readonly<Record<string, string | number>>) => string;

/** A screen reader would go on reading a longer output for minutes. */
const LONGEST_ANNOUNCED = 500;

export class Panel {
  readonly listing: Listing;
  readonly demo: Element | null;
  readonly #bar: HTMLElement;
  readonly #say: Say;
  readonly #reset: HTMLButtonElement;
  readonly #status: HTMLElement = element("div", { className: "status", role: "status" });
  readonly #output: HTMLElement;
  readonly #pictures: HTMLElement = element("div", { className: "pictures" });
  /** What the build found it to show. A run puts its own in that place. */
  readonly #shown: HTMLElement | undefined;

  constructor(bar: HTMLElement, snippet: Snippet, say: Say, onReset: () => void) {
    const figure = bar.closest("figure") as HTMLElement;
    this.listing = new Listing(figure, snippet);
    this.demo = document.querySelector(`.demo[data-block="${snippet.index}"]`);
    const next = (figure.closest(".setup") ?? figure).nextElementSibling;
    this.#shown = next?.matches(".shown") ? (next as HTMLElement) : undefined;
    this.#bar = bar;
    this.#say = say;
    this.#output = element("pre", {
      className: "printed",
      hidden: true,
      tabIndex: 0,
      role: "group",
      ariaLabel: say("output"),
    });
    this.#reset = element("button", { type: "button", hidden: true }, say("reset"));
    this.#reset.addEventListener("click", () => {
      this.listing.reset();
      this.#reset.hidden = true;
      this.#button("edit")?.focus();
      onReset();
    });
    bar.append(this.#reset);
    figure.append(
      element("div", { className: "played" }, this.#output, this.#pictures, this.#status),
    );
  }

  edit(onChange: () => void, onRun: () => void): void {
    this.#reset.hidden = false;
    this.listing.edit(this.#say("editor"), onChange, onRun);
  }

  /** Run becomes Stop, so that the keyboard is already on it. */
  setRunning(isRunning: boolean): void {
    this.#button("run")?.replaceChildren(
      isRunning ? this.#say("stop") : (this.#bar.dataset.run ?? ""),
    );
  }

  clear(): void {
    this.listing.show([], []);
    this.#output.replaceChildren();
    this.#output.hidden = true;
    this.#pictures.replaceChildren();
    this.#shown?.removeAttribute("hidden");
    this.#status.replaceChildren();
    this.#status.classList.remove("other-output");
  }

  print(text: string): void {
    this.#output.append(text);
    this.#output.hidden = !this.#output.hasChildNodes() || (this.#output.hidden && text === "");
  }

  tell(text: string, className: string = ""): void {
    this.#status.replaceChildren(element("p", { className }, text));
  }

  /** The words change only once, so that a screen reader is not told of every byte. */
  showProgress(loaded: number, total: number): void {
    if (!this.#status.querySelector("progress")) {
      const text = this.#say("loading", { size: (total / 1e6).toFixed(1) });
      this.#status.replaceChildren(
        element("p", {}, text, element("progress", { max: total, ariaLabel: text })),
      );
    }
    (this.#status.querySelector("progress") as HTMLProgressElement).value = loaded;
  }

  showEnding(ending: Ending): void {
    const { output, value, pictures, results, errors, difference, statesResults, hasOtherOutput } =
      ending;
    this.clear();
    this.print(output + value);
    const { alt = "", className = "" } = this.#shown?.querySelector("img") ?? {};
    this.#pictures.append(...pictures.map((src) => element("img", { src, alt, className })));
    this.#shown?.setAttribute("hidden", "");
    this.#status.classList.toggle("other-output", hasOtherOutput);
    const isAsStated = difference === undefined;
    this.listing.show(
      results,
      errors.flatMap(({ line }) => line ?? []),
    );
    const at = (text: string, line?: number): string =>
      line === undefined ? text : this.#say("line", { line: this.listing.numberOf(line), text });
    const sameWords = statesResults || errors.length > 0 ? "same" : "ran";
    const changed = results.filter(({ holds, actual }) => !holds && actual !== undefined);
    this.#status.append(
      ...errors.map(({ text, line }) => element("p", { className: "error" }, at(text, line))),
      ...changed.map(({ line, actual = "" }) =>
        element("p", { className: "value" }, at(actual.slice(0, LONGEST_ANNOUNCED), line)),
      ),
      element(
        "p",
        { className: isAsStated ? "same" : "" },
        this.#say(isAsStated ? sameWords : "differs"),
      ),
      element("p", { className: "unseen" }, output.slice(0, LONGEST_ANNOUNCED)),
    );
  }

  /** Opens folded set-up, in which the reader could not otherwise see an error. */
  unfold(): void {
    this.#bar.closest("details")?.setAttribute("open", "");
  }

  #button(action: string): HTMLElement | null {
    return this.#bar.querySelector(`[value="${action}"]`);
  }
}
