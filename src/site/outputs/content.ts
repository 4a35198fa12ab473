import type { Proofs } from "../../base/model/proof.ts";
import type { Content } from "../../base/model/site.ts";
import { fillDemos, fillShown } from "../../render/html/code-figure.ts";
import type { Target } from "../../render/html/links.ts";
import { type Annotation, fillProofSlots } from "../../render/html/proof-mark.ts";
import { CONTENT_FIELDS, readField, type StoredPost } from "../../render/posts/stored-post.ts";
import type { PlacedDemos } from "../demos/outputs.ts";
import type { Placed } from "../playground/outputs.ts";
import type { PlacedResults } from "../results/outputs.ts";

/** What a post's tests add to it. */
interface Additions {
  readonly proofs?: Proofs;
  readonly buttons?: Placed["buttons"];
  readonly demos?: PlacedDemos["html"];
  readonly results?: PlacedResults;
  readonly annotation?: Annotation;
}

type Words = Readonly<Record<string, string>>;

/** A replacer could not do this: `toJSON` runs first, and would decode every post. */
let isComparing = false;

/** Their names are their hashes, and are in the proofs. */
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
          if (name === "feedHtml") return this.#withResults(value as string, "feed");
          if (name !== "html" && name !== "excerpt") return value;
          const { proofs = {} } = this.#additions;
          const { buttons, annotation }: Additions = name === "html" ? this.#additions : {};
          const marked = fillProofSlots(value as string, proofs, this.#words, buttons, annotation);
          return this.#withResults(marked, name === "html" ? "page" : "excerpt");
        },
      },
    ]),
  );

  readonly #stored: StoredPost;
  readonly #words: Words;
  readonly #additions: Additions;

  constructor(stored: StoredPost, words: Words, additions: Additions) {
    this.#stored = stored;
    this.#words = words;
    this.#additions = additions;
    Object.defineProperties(this, StoredContent.#getters);
  }

  #withResults(html: string, target: Target): string {
    const { demos, results } = this.#additions;
    const filled = fillDemos(
      html,
      (index) => demos?.[index]?.[target === "feed" ? "feed" : "page"],
    );
    return results ? results.fill(filled, target) : fillShown(filled, this.#words);
  }

  toJSON(): object | string {
    if (!isComparing) return { ...this };
    const { proofs, buttons, demos, results, annotation } = this.#additions;
    const added = proofs ? JSON.stringify([proofs, buttons, demos], withoutFiles) : "";
    return this.#stored.digest + added + (results?.key ?? "") + (annotation?.key ?? "");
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
export function storedContent(stored: StoredPost, words: Words, additions: Additions): Content {
  return new StoredContent(stored, words, additions) as StoredContent & Content;
}
