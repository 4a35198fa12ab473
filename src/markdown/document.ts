import type { Env, MarkdownIt, Token } from "markdown-it";
import { BlogError, below, error, type Location, type Passage } from "../base/model/diagnostic.ts";
import type { FenceOptions } from "../base/model/fence.ts";
import { LIMITS } from "../base/model/limits.ts";
import type { Figure } from "../base/model/parsed-post.ts";
import type { Tag } from "../base/model/plugin.ts";
import { quotesOf } from "../base/text/scripts.ts";
import { HTML_FILE } from "../read/formats/file-names.ts";
import { parseFenceOptions } from "./fence-options.ts";
import { figureOf } from "./figures.ts";
import { type ShownLine, shownLines, withoutDeleted } from "./line-marks.ts";
import { EMBEDS, type Embed, IS_HTML } from "./rules/embeds.ts";
import { type ParseContext, POST } from "./rules/post-env.ts";
import { expandTemplate } from "./template/expand.ts";

export interface CodeBlock {
  readonly at: Location;
  readonly info: string;
  readonly options: FenceOptions;
  /** What is tested. */
  readonly code: Passage;
  /** What is shown, if that differs. */
  readonly lines?: readonly ShownLine[];
  readonly isFenced: boolean;
  readonly figure?: Figure;
}

/** A post, parsed once. Testing, highlighting and the feeds all take their code from `blocks`. */
export interface Document {
  /** The `meta.blockIndex` of a token of code points into `blocks`. */
  readonly tokens: readonly Token[];
  readonly env: Env;
  readonly blocks: readonly CodeBlock[];
  /** Where a line that a token's `map` names was written. */
  origin(line: number): Location;
}

const CONTAINER = /^(list_item|blockquote)_open$/;

/** markdown-it would drop the rest of the post without a word. A list takes two of its levels. */
function tooDeep(at: Location): BlogError {
  const limit = `${Math.floor(LIMITS.markdownDepth / 2)} for lists and ${LIMITS.markdownDepth} for quotes`;
  return new BlogError(error(at, `This is nested too deep: the limit is ${limit}`, "Flatten it."));
}

export async function parseDocument(
  body: Passage,
  markdown: MarkdownIt,
  tags: ReadonlyMap<string, Tag>,
  context: ParseContext,
): Promise<Document> {
  const { text, embeds, origin } = await expandTemplate(body, tags, context);
  const env: Env = {
    [POST]: { context, origin },
    [EMBEDS]: embeds,
    [IS_HTML]: HTML_FILE.test(body.file),
  };
  const { entry, settings } = context;
  markdown.set({ quotes: quotesOf(entry.language ?? settings.language) });
  const tokens = markdown.parse(text, env);

  const blocks: CodeBlock[] = [];
  for (const token of tokens) {
    if (token.level >= LIMITS.markdownDepth && CONTAINER.test(token.type))
      throw tooDeep(origin(token.map?.[0] ?? 0));
    if (token.type !== "fence" && token.type !== "code_block") continue;
    const embed = token.meta?.embed as (Embed & { code: Passage }) | undefined;
    const isFenced = token.type === "fence";
    const line = token.map?.[0] ?? 0;
    const at = embed ? below(embed.at, 0) : origin(line);
    const start = isFenced && token.content !== "" ? origin(line + 1) : below(at, Number(isFenced));
    const code = embed?.code ?? { file: start.file, line: start.line, text: token.content };
    const options = parseFenceOptions(token.info, at, context.report);
    const isTested =
      options.test === undefined ? entry.test || entry.browser === true : options.test !== "skip";
    const lines = shownLines(code.text, options, isTested);
    const tested =
      lines && !options.patch ? { ...code, text: withoutDeleted(code.text, lines) } : code;
    const figure = figureOf(options, context);
    blocks.push({ at, code: tested, lines, isFenced, figure, info: token.info, options });
    token.meta = { ...token.meta, blockIndex: blocks.length - 1 };
  }
  return { tokens, env, blocks, origin };
}

/** A block's code as readers get it. A hidden line is a blank one. */
export function shownCode({ code, lines }: CodeBlock): string {
  return lines?.map(({ text, isHidden }) => `${isHidden ? "" : text}\n`).join("") ?? code.text;
}
