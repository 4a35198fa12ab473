// Colours code as it is typed. The build's highlighter is far too large for that.
import "./manual.ts";
import Prism from "prismjs/components/prism-core.js";
import "prismjs/components/prism-clike.js";
import "prismjs/components/prism-javascript.js";
import "prismjs/components/prism-typescript.js";
import "prismjs/components/prism-markup.js";
import "prismjs/components/prism-css.js";
import "prismjs/components/prism-jsx.js";
import "prismjs/components/prism-tsx.js";
import "prismjs/components/prism-python.js";
import "prismjs/components/prism-sql.js";
import type { TokenStream } from "prismjs";
import { element } from "./element.ts";

/** The theme's classes, for Prism's. */
const CLASSES: readonly (readonly [RegExp, string])[] = [
  [/comment/, "comment"],
  [/^(keyword|tag|atrule|selector)/, "keyword"],
  [/^(string|triple-quoted-string|regex|template-punctuation|attr-value)$/, "string"],
  [/^(number|boolean|constant)$/, "constant"],
  [/^(function|decorator|attr-name|property$)/, "function"],
  [/^(class-name|builtin)$/, "type"],
];
const GRAMMARS: Readonly<Record<string, string>> = { pycon: "python", json: "javascript" };

function* piecesOf(
  stream: TokenStream,
  outer: string,
): Generator<[text: string, className: string]> {
  if (typeof stream === "string") yield [stream, outer];
  else if (Array.isArray(stream)) for (const each of stream) yield* piecesOf(each, outer);
  else
    yield* piecesOf(stream.content, CLASSES.find(([type]) => type.test(stream.type))?.[1] ?? outer);
}

/** Lines as the build writes them. `first` is the number of the first, if they have numbers. */
export function colouredLines(
  code: string,
  language: string,
  first: number | undefined,
): HTMLElement[] {
  const grammar = Prism.languages[GRAMMARS[language] ?? language];
  const lines = code.split("\n").map((_, index) => {
    const line = element("span", { className: "line" });
    if (first !== undefined) line.dataset.line = String(first + index);
    return line;
  });
  let index = 0;
  for (const [text, className] of piecesOf(grammar ? Prism.tokenize(code, grammar) : code, "")) {
    for (const [position, part] of text.split("\n").entries()) {
      if (position > 0) index++;
      if (part) lines[index]?.append(className ? element("span", { className }, part) : part);
    }
  }
  for (const line of lines) line.append("\n");
  return lines;
}
