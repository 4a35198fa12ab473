// A block's code on the page: as it was published, or under an editor.
import type { Snippet } from "../../../base/model/snippet.ts";
import type { LiveResult } from "../protocol.ts";
import { colouredLines } from "./colours.ts";
import { element } from "./element.ts";

const LONGEST_VALUE = 200;

export class Listing {
  readonly #figure: HTMLElement;
  readonly #pre: HTMLElement;
  readonly #code: HTMLElement;
  readonly #published: readonly Node[];
  readonly #written: string;
  #editor: HTMLTextAreaElement | undefined;

  constructor(figure: HTMLElement, { code }: Snippet) {
    this.#figure = figure;
    this.#pre = figure.querySelector("pre") as HTMLElement;
    this.#code = this.#pre.querySelector("code") as HTMLElement;
    this.#published = [...this.#code.childNodes];
    this.#written = code.text.replace(/\n$/, "");
  }

  get text(): string {
    return `${this.#editor?.value ?? this.#written}\n`;
  }

  /** A real text area, unseen, lies over the coloured lines. So Tab, undo and phones work as anywhere. */
  edit(label: string, onChange: () => void, onRun: () => void): void {
    if (!this.#editor) {
      const editor = element("textarea", {
        value: this.#written,
        ariaLabel: label,
        spellcheck: false,
        autocapitalize: "off",
        wrap: "off",
      });
      editor.setAttribute("autocorrect", "off");
      const number = this.#code.querySelector<HTMLElement>("[data-line]")?.dataset.line;
      const colour = (): void => {
        const language = this.#figure.dataset.language ?? "";
        this.#code.replaceChildren(
          ...colouredLines(editor.value, language, number ? Number(number) : undefined),
        );
        // The text has just outgrown the area, which has scrolled before the lines could follow.
        editor.scrollTo(0, 0);
      };
      editor.addEventListener("input", () => {
        colour();
        this.#figure.classList.toggle("edited", editor.value !== this.#written);
        onChange();
      });
      editor.addEventListener("keydown", (event) => this.#onKey(event, editor, onRun));
      colour();
      this.#code.ariaHidden = "true";
      this.#pre.removeAttribute("tabindex");
      this.#pre.classList.add("editing");
      this.#pre.append(editor);
      editor.setSelectionRange(0, 0);
      this.#editor = editor;
    }
    this.#editor.focus();
  }

  reset(): void {
    this.#editor?.remove();
    this.#editor = undefined;
    this.#code.replaceChildren(...this.#published);
    this.#code.ariaHidden = null;
    this.#pre.tabIndex = 0;
    this.#pre.classList.remove("editing");
    this.#figure.classList.remove("edited");
    this.show([], []);
  }

  /** The number that the reader sees beside a line. */
  numberOf(line: number): string {
    return this.#lineAt(line)?.dataset.line ?? String(line);
  }

  /** Live values are attributes that the stylesheet shows, so they are never copied or edited. */
  show(results: readonly LiveResult[], failedLines: readonly number[]): void {
    for (const line of this.#code.querySelectorAll(".held, .differs, .failed"))
      line.classList.remove("held", "differs", "failed");
    for (const value of this.#code.querySelectorAll(".live")) value.remove();
    for (const line of failedLines) this.#lineAt(line)?.classList.add("failed");
    for (const { line, holds, actual } of results) {
      const row = this.#lineAt(line);
      if (!row || actual === undefined) continue;
      const value = element("span", { className: "live" });
      value.dataset.value = holds
        ? "✓"
        : `→ ${actual.replace(/\s*\n\s*/g, " ").slice(0, LONGEST_VALUE)}`;
      row.classList.add(holds ? "held" : "differs");
      // The newline may share its text with the end of the line.
      const end = row.lastChild as Text;
      end.splitText(end.length - 1).before(value);
    }
  }

  #lineAt(line: number): HTMLElement | undefined {
    return this.#code.querySelectorAll<HTMLElement>(":scope > .line")[line - 1];
  }

  #onKey(event: KeyboardEvent, editor: HTMLTextAreaElement, onRun: () => void): void {
    if (event.key !== "Enter" || event.isComposing) return;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      onRun();
      return;
    }
    const margin = /(?<=^|\n)[ \t]*(?=.*$)/.exec(editor.value.slice(0, editor.selectionStart))?.[0];
    // The only way to insert text that undo knows of.
    if (margin && document.execCommand("insertText", false, `\n${margin}`)) event.preventDefault();
  }
}
