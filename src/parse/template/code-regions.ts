import createMarkdownIt, { type StateBlock, type Token } from "markdown-it";
import { lineAt } from "../rules/html-blocks.ts";

/** Given a line that opens a verbatim tag, the line that closes it. */
export type FindVerbatimEnd = (name: string, line: number) => number | undefined;

export interface CodeRegions {
  /** For each line of a code block, the line after the block; otherwise 0. */
  readonly codeEnd: Uint32Array;
  /** For each line of a paragraph or heading, the line after it; otherwise 0. */
  readonly paragraphEnd: Uint32Array;
}

/** Fences inside `{% codeblock %}` are not fences, and must not pair up with ones outside it. */
function skipVerbatimTag(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  const name = /^\{%-?\s*([\w-]+)/.exec(lineAt(state, line))?.[1];
  const last = name ? (state.env.findEnd as FindVerbatimEnd)(name, line) : undefined;
  if (last === undefined || last === line) return false;
  if (!silent) state.line = last + 1;
  return true;
}

const blockParser = createMarkdownIt({ html: true });
blockParser.block.ruler.before("fence", "verbatim_tag", skipVerbatimTag, { alt: ["paragraph"] });

/** Asks markdown-it where the code is, since lists and quotes make that hard to tell by eye. */
export function findCodeRegions(
  text: string,
  lineCount: number,
  findEnd: FindVerbatimEnd,
): CodeRegions {
  const tokens: Token[] = [];
  blockParser.block.parse(text, blockParser, { findEnd }, tokens);
  const codeEnd = new Uint32Array(lineCount);
  const paragraphEnd = new Uint32Array(lineCount);
  for (const { type, map } of tokens) {
    if (map && (type === "fence" || type === "code_block")) codeEnd.fill(map[1], ...map);
    if (map && type === "inline") paragraphEnd.fill(map[1], ...map);
  }
  return { codeEnd, paragraphEnd };
}
