import { type Files, type Listing, RESULTS_VERSION, type Stored } from "../../base/model/shown.ts";
import { nameByContents } from "../../base/text/hash.ts";

/** Gathers files under the names that they have in `content/results/`. */
export class Store {
  readonly #files: Record<string, string> = {};

  /** `ending` has its dot. */
  add(contents: Buffer, ending: string): string {
    const name = nameByContents(contents, ending);
    this.#files[name] = contents.toString("base64");
    return name;
  }

  withListing<Item>(items: readonly Item[]): { stored: Stored; files: Files } {
    const names = Object.keys(this.#files);
    const listing: Listing<Item> = { version: RESULTS_VERSION, items };
    const own = this.add(Buffer.from(`${JSON.stringify(listing, undefined, 2)}\n`), ".json");
    return { stored: [own, ...names], files: this.#files };
  }
}
