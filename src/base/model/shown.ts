// What a post's code showed and wrote, as it is cached and frozen.

/** Of the listings in `content/results/`. */
export const RESULTS_VERSION = 1;

export interface Picture {
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** It is mostly paper, so the dark scheme can turn its lightness over. */
  readonly isDrawing: boolean;
}

export type Part =
  | { readonly kind: "text" | "error"; readonly text: string }
  /** It has no script. */
  | { readonly kind: "html"; readonly html: string }
  | ({ readonly kind: "picture"; readonly file: string; readonly alt?: string } & Picture);

export interface WrittenFile {
  /** As the post links to it. */
  readonly name: string;
  readonly file: string;
  readonly picture?: Picture;
}

/** The name of a listing, then those of the files that it names. All are named by their contents. */
export type Stored = readonly string[];

/** The contents of such files, by name, in base64. */
export type Files = Readonly<Record<string, string>>;

export interface Listing<Item> {
  readonly version: number;
  readonly items: readonly Item[];
}

export function itemsOf<Item>(stored: Stored, files: Files = {}): readonly Item[] {
  const json = Buffer.from(files[stored[0] ?? ""] ?? "", "base64").toString();
  return (JSON.parse(json) as Listing<Item>).items;
}

/** A relative link of the post, to a file that its code may write. */
export interface Wanted {
  /** From the scratch folder. */
  readonly name: string;
  /** The post shows it, and does not only link to it. */
  readonly isPicture: boolean;
  /** The code has its name, or for a picture at least its ending. */
  readonly isLikely: boolean;
  /** The file of the blog that the link leads to already. */
  readonly saved?: string;
}

/** The files that go between a post and its scratch folder. */
export interface Exchange {
  /** The post plainly shows what its code makes. If not, it runs as any other does. */
  readonly isShowing: boolean;
  /** The files of the post's own folder that its code may read, by their names in the scratch folder. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly wanted: readonly Wanted[];
}
