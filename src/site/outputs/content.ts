import type { Proofs } from "../../base/model/proof.ts";
import type { Content } from "../../base/model/site.ts";
import { fillDemos } from "../../render/html/code-figure.ts";
import { type Annotation, fillProofSlots } from "../../render/html/proof-mark.ts";
import { CONTENT_FIELDS, readField, type StoredPost } from "../../render/posts/stored-post.ts";
import type { PlacedDemos } from "../demos/outputs.ts";
import type { Placed } from "../playground/outputs.ts";

type Buttons = Placed["buttons"];
type Demos = PlacedDemos["html"];
type Words = Readonly<Record<string, string>>;

/** A replacer could not do this: `toJSON` runs first, and would decode every post. */
let isComparing = false;

/** Their names are their hashes, and are in the demos. */
function withoutFiles(key: string, value: unknown): unknown {
  return key === "files" ? undefined : value;
}

class StoredContent {
  /** Own and enumerable, so that a plugin can write `{ ...post.content, html }`. */
  static readonly #getters: PropertyDescriptorMap = Object.fromEntries(
    CONTENT_FIELDS.map((name) => [
      name,
      {
        enumerable: true,
        get(this: StoredContent): unknown {
          const value = readField(this.#stored, name);
          if (name === "feedHtml")
            return fillDemos(value as string, (index) => this.#demos?.[index]?.feed);
          if (name !== "html" && name !== "excerpt") return value;
          const [buttons, annotation] = name === "html" ? [this.#buttons, this.#annotation] : [];
          const marked = fillProofSlots(
            value as string,
            this.#proofs ?? {},
            this.#words,
            buttons,
            annotation,
          );
          return fillDemos(marked, (index) => this.#demos?.[index]?.page);
        },
      },
    ]),
  );

  readonly #stored: StoredPost;
  readonly #proofs: Proofs | undefined;
  readonly #words: Words;
  readonly #buttons: Buttons | undefined;
  readonly #demos: Demos | undefined;
  readonly #annotation: Annotation | undefined;

  constructor(
    stored: StoredPost,
    proofs: Proofs | undefined,
    words: Words,
    buttons?: Buttons,
    demos?: Demos,
    annotation?: Annotation,
  ) {
    this.#stored = stored;
    this.#proofs = proofs;
    this.#words = words;
    this.#buttons = buttons;
    this.#demos = demos;
    this.#annotation = annotation;
    Object.defineProperties(this, StoredContent.#getters);
  }

  toJSON(): object | string {
    if (!isComparing) return { ...this };
    return (
      this.#stored.digest +
      (this.#annotation?.key ?? "") +
      (this.#proofs ? JSON.stringify([this.#proofs, this.#buttons, this.#demos], withoutFiles) : "")
    );
  }
}

/** JSON that changes when the value does, in which a digest stands for each post's content. */
export function toComparable(value: unknown): string {
  isComparing = true;
  try {
    return JSON.stringify(value);
  } finally {
    isComparing = false;
  }
}

/** Content that is decoded only if a page that shows it has to be rendered. */
export function storedContent(
  stored: StoredPost,
  proofs: Proofs | undefined,
  words: Words,
  buttons?: Buttons,
  demos?: Demos,
  annotation?: Annotation,
): Content {
  return new StoredContent(stored, proofs, words, buttons, demos, annotation) as StoredContent &
    Content;
}
