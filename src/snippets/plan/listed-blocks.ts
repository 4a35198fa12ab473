import { countNewlines, type Location } from "../../base/model/diagnostic.ts";
import type { CodeBlock } from "../../markdown/document.ts";

/** A code block, tested or not. */
export interface ListedBlock {
  readonly index: number;
  readonly at: Location;
  /** Where its first line of code is, which may be in another file. */
  readonly code: Location;
  readonly lineCount: number;
  readonly language: string;
  readonly isSkipped: boolean;
  readonly isFigure: boolean;
}

export function listBlocks(blocks: readonly CodeBlock[]): ListedBlock[] {
  return blocks.map(({ at, code, options: { language, test }, figure }, index) => ({
    index,
    at,
    code: { file: code.file, line: code.line },
    lineCount: countNewlines(code.text.replace(/\n$/, "")) + 1,
    language,
    isSkipped: test === "skip",
    isFigure: figure !== undefined,
  }));
}
