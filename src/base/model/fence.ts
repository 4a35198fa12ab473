export type LineRanges = readonly (readonly [first: number, last: number])[];

/** What follows the backticks: `LANGUAGE [title] [url [link text]] [option:value ...]`. */
export interface FenceOptions {
  /** In lower case; empty if the fence names none. */
  readonly language: string;
  /** Another generator's options were joined to the language's name, as in `js{1}`. */
  readonly hasJoinedOptions?: boolean;
  readonly title?: string;
  readonly url?: string;
  readonly link_text?: string;
  readonly linenos?: boolean;
  readonly start?: number;
  readonly mark?: LineRanges;
  readonly ins?: LineRanges;
  readonly del?: LineRanges;
  readonly hide?: LineRanges;
  /** The text alternative of a diagram or a plot. */
  readonly alt?: string;
  /** `false` keeps a formula or a diagram as code. */
  readonly render?: boolean;
  /** Its lines start with "+", "-" or a space, and are otherwise in its language. */
  readonly isDiff?: boolean;
  readonly test?: "run" | "syntax" | "types" | "skip";
  /** It is an output fence, although it is shown in its own language. */
  readonly output?: boolean;
  readonly demo?: boolean;
  /** What it prints and draws is shown under it. Its `title` and `alt` are then those of that. */
  readonly show?: "output";
  /** It was written for Twoslash, whose comments then direct it whether it is tested or not. */
  readonly isTwoslash?: boolean;
  readonly throws?: string;
  readonly session?: string;
  readonly hidden?: boolean;
  readonly file?: string;
  /** The saved file that this diff changes. */
  readonly patch?: string;
  readonly needs?: readonly string[];
  /** In milliseconds. */
  readonly timeout?: number;
  /** Of Rust, from `rust,edition2024`. */
  readonly edition?: string;
}
