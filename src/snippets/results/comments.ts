/** A comment, as the language's own tokeniser found it. */
export interface Comment {
  readonly line: number;
  /** With its delimiters. A block comment may have several lines. */
  readonly text: string;
}

/** One line of a comment, without the delimiters. */
export interface CommentLine {
  readonly line: number;
  /** Where `text` starts in the line of code. */
  readonly column: number;
  readonly text: string;
  readonly comment: Comment;
  /** Whether the line has no code before it. */
  readonly isAlone: boolean;
  /** The first comment after the last code before this line. It tells which statement is meant. */
  readonly anchor: Comment;
}

const LINE_OPENING = /^(?:\/\/+|#(?!<)#*|--)\s*/;
const BLOCK_OPENING = /^(?:\/\*+|"""|'''|=begin)\s*/;
const BLOCK_MARGIN = /^\s*(?:\*(?=\s|$)\s*)?/;
const BLOCK_CLOSING = /\s*(?:\*+\/|"""|'''|=end)$/;

export function isBlockComment({ text }: Comment): boolean {
  return BLOCK_OPENING.test(text);
}

export function commentLines(comments: readonly Comment[], code: readonly string[]): CommentLine[] {
  const lines: CommentLine[] = [];
  for (const comment of comments) {
    const parts = comment.text.trimEnd().split("\n");
    const source = code[comment.line - 1] ?? "";
    const start = Math.max(0, source.lastIndexOf(parts[0] ?? ""));
    const isAlone = source.slice(0, start).trim() === "";
    const previous = lines.at(-1);
    const sharesAnchor = isAlone && previous && hasNoCodeBetween(previous, comment.line, code);
    const anchor = sharesAnchor ? previous.anchor : comment;
    const isBlock = isBlockComment(comment);

    for (const [index, part] of parts.entries()) {
      const opening = isBlock ? BLOCK_OPENING : LINE_OPENING;
      const open = isBlock && index === parts.length - 1 ? part.replace(BLOCK_CLOSING, "") : part;
      const margin = (index === 0 ? opening : BLOCK_MARGIN).exec(open)?.[0].length ?? 0;
      lines.push({
        line: comment.line + index,
        column: (index === 0 ? start : 0) + margin,
        text: open.slice(margin).trimEnd(),
        comment,
        isAlone: isAlone || index > 0,
        anchor,
      });
    }
  }
  return lines;
}

function hasNoCodeBetween(previous: CommentLine, line: number, code: readonly string[]): boolean {
  const lastPart = previous.comment.text.trimEnd().split("\n").at(-1) ?? "";
  const endsItsLine = code[previous.line - 1]?.trimEnd().endsWith(lastPart) ?? false;
  return endsItsLine && code.slice(previous.line, line - 1).every((text) => text.trim() === "");
}
