import { CONTENT_FIELDS, type Compiled, readField } from "../compile/record.ts";
import type { Content } from "../model/site.ts";
import { fillProofSlots, type Proofs } from "../render/proof-mark.ts";

type Words = Readonly<Record<string, string>>;

/** A replacer could not do this: `toJSON` runs first, and would decode every post. */
let isComparing = false;

class StoredContent {
  /** Own and enumerable, so that a plugin can write `{ ...post.content, html }`. */
  static readonly #getters: PropertyDescriptorMap = Object.fromEntries(
    CONTENT_FIELDS.map((name) => [
      name,
      {
        enumerable: true,
        get(this: StoredContent): unknown {
          const value = readField(this.#compiled, name);
          return name === "html" || name === "excerpt"
            ? fillProofSlots(value as string, this.#proofs ?? {}, this.#words)
            : value;
        },
      },
    ]),
  );

  readonly #compiled: Compiled;
  readonly #proofs: Proofs | undefined;
  readonly #words: Words;

  constructor(compiled: Compiled, proofs: Proofs | undefined, words: Words) {
    this.#compiled = compiled;
    this.#proofs = proofs;
    this.#words = words;
    Object.defineProperties(this, StoredContent.#getters);
  }

  toJSON(): object | string {
    if (!isComparing) return { ...this };
    return this.#compiled.digest + (this.#proofs ? JSON.stringify(this.#proofs) : "");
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
  compiled: Compiled,
  proofs: Proofs | undefined,
  words: Words,
): Content {
  return new StoredContent(compiled, proofs, words) as StoredContent & Content;
}
