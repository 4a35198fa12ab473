import type { Compiled } from "../compile/record.ts";
import type { Content, Heading } from "../model/site.ts";
import { fillProofSlots, type Proofs } from "../render/proof-mark.ts";

/** Content that is decoded only if a page that shows it has to be rendered. */
export class StoredContent implements Content {
  readonly #compiled: Compiled;
  readonly #proofs: Proofs | undefined;
  readonly #words: Readonly<Record<string, string>>;
  #decoded: Content | undefined;

  constructor(
    compiled: Compiled,
    proofs: Proofs | undefined,
    words: Readonly<Record<string, string>>,
  ) {
    this.#compiled = compiled;
    this.#proofs = proofs;
    this.#words = words;
  }

  get #content(): Content {
    this.#decoded ??= this.#compiled.readContent();
    return this.#decoded;
  }

  get html(): string {
    return fillProofSlots(this.#content.html, this.#proofs ?? {}, this.#words);
  }

  get excerpt(): string {
    return fillProofSlots(this.#content.excerpt, this.#proofs ?? {}, this.#words);
  }

  get hasMore(): boolean {
    return this.#content.hasMore;
  }

  get feedHtml(): string {
    return this.#content.feedHtml;
  }

  get summary(): string {
    return this.#content.summary;
  }

  get headings(): readonly Heading[] {
    return this.#content.headings;
  }

  get wordCount(): number {
    return this.#content.wordCount;
  }

  get image(): string | undefined {
    return this.#content.image;
  }

  /** Pages are compared by their data as JSON, in which this stands for all of the above. */
  toJSON(): string {
    return this.#compiled.digest + (this.#proofs ? JSON.stringify(this.#proofs) : "");
  }
}
