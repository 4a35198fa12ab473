// Finds the results that a block's comments state.
import { type Comment, type CommentLine, commentLines, isBlockComment } from "./comments.ts";
import { isValue, openBrackets, valuesIn } from "./literals.ts";
import { resembles } from "./prose.ts";
import {
  ARROW,
  FIRM_ARROW,
  findSpelling,
  PLAIN_TEXT,
  PLAIN_WORD,
  type Spelling,
} from "./spellings.ts";

/** A line of a stated result. Its `text` and `column` leave out the arrow. */
export interface MarkerLine extends CommentLine {
  readonly hasArrow: boolean;
}

/** A comment that states a result. */
export interface Marker {
  readonly line: number;
  readonly anchor: Comment;
  readonly spelling: Spelling;
  /** It is a `=>` that the first release checked, so a wrong one fails. Any other is a doubt. */
  readonly isFirm: boolean;
  /** Its lead is an arrow, or ends with a colon. */
  readonly hasSign: boolean;
  /** The lines that are surely part of the result. */
  readonly lines: readonly MarkerLine[];
  /** The comment lines below them, which may be more of it, or a remark. */
  readonly followers: readonly MarkerLine[];
  /** The code on its own line, or on the line above. Empty if a blank line comes between. */
  readonly codeBefore: string;
  /** Whether it stands on lines of its own. */
  readonly isAlone: boolean;
  /** It stands directly above code, which it may be about. */
  readonly leadsCode: boolean;
  /** No code follows it in the block. */
  readonly isLast: boolean;
}

const PRINTERS: readonly RegExp[] = [
  /console\.(?:log|info|warn|error|debug|dir|table)\(|process\.std(?:out|err)\.write\(/,
  /(?:pprint\.)?p?print\(|sys\.std(?:out|err)\.write\(/,
  /(?:\$stdout\.|STDOUT\.)?(?:puts|print|printf|pp?|warn)(?:\(| +(?![-+*/%<>=|&]+ ))/,
  /echo\b|(?:var_dump|v?printf)\s*\(|(?:print_r|var_export)\s*\((?!.*,\s*true\s*\))/,
  /System\.(?:out|err)\.(?:print|format)/,
];
/** Matches a statement that is there to print, so that what it returns is beside the point. */
export const PRINT_CALL: RegExp = new RegExp(
  `^\\s*(?:${PRINTERS.map(({ source }) => source).join("|")})`,
);
/** A call, or the end of a loop, may print too. */
const WHOLE_CALL = /^[^=(]*\w\(.*\);?$/;
const CLOSING = /^(?:\}\)?;?|end|done)$/;
const ASKS_FOR_TYPE = /^typeof |\.class$|\.__name__$/;

/** A longer line of comment is a result only after `=>`. */
const LONGEST_GUESS = 2000;

/** How a language's comments are read. */
export interface Style {
  /** False where the first release did not check `=>`. */
  readonly hasFirmArrow: boolean;
  /** Another lead that is as firm as `=>`, where no code follows it. */
  readonly firmLead?: RegExp;
  /** In place of the usual printing calls. */
  readonly printCall?: RegExp;
  readonly isFirmOnly?: boolean;
}

export function statedText(lines: readonly MarkerLine[]): string {
  return lines
    .map(({ text }) => text)
    .join("\n")
    .trim();
}

export function findMarkers(
  comments: readonly Comment[],
  code: string,
  { hasFirmArrow, firmLead, printCall = PRINT_CALL, isFirmOnly }: Style,
): Marker[] {
  const source = code.split("\n");
  const lines = commentLines(comments, source);
  const markers: Marker[] = [];
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index] as CommentLine;
    const isFirm =
      (hasFirmArrow && FIRM_ARROW.test(first.comment.text)) ||
      (firmLead?.test(first.comment.text) === true &&
        /^\s*\}?\s*$/.test(source[runFrom(lines, index).at(-1)?.line ?? 0] ?? ""));
    if (!isFirm && (isFirmOnly || first.text.length > LONGEST_GUESS)) continue;
    const codeBefore = codeBeforeComment(lines, index, source);
    const found = spellingOf(first, codeBefore, printCall, source);
    if (!found) continue;

    const { spelling, start } = found;
    const run = runFrom(lines, index);
    const codeAfter = source[run.at(-1)?.line ?? 0]?.trim() ?? "";
    const leadsCode =
      first.isAlone && codeAfter !== "" && !(isFirm && firmLead && codeAfter === "}");
    const stated = [cut(first, start, false), ...followersOf(run.slice(1), spelling)];
    const count = sureCount(stated, spelling, leadsCode);
    const isLast = lines.at(-1)?.anchor === first.anchor && endsCode(lines.at(-1), source);
    const marker: Marker = {
      line: first.line,
      anchor: first.anchor,
      spelling,
      isFirm,
      hasSign: /[:>=→]/.test(first.text.slice(0, start)),
      lines: stated.slice(0, count),
      followers: stated.slice(count),
      codeBefore,
      isAlone: first.isAlone,
      leadsCode,
      isLast,
    };
    if (!isFirm && !isPlausible(marker)) continue;
    markers.push(marker);
    index += count - 1;
  }
  return markers;
}

function spellingOf(
  { text, isAlone, comment, line }: CommentLine,
  codeBefore: string,
  printCall: RegExp,
  source: readonly string[],
): ReturnType<typeof findSpelling> {
  const isDocumentation = comment.text.startsWith("/**");
  if (isDocumentation || text === "") return undefined;
  const found = findSpelling(text, isAlone);
  if (found) return found;
  if (ASKS_FOR_TYPE.test(codeBefore) && !isAlone) return { spelling: PLAIN_WORD, start: 0 };
  const isAtTopLevel = source[line - (isAlone ? 2 : 1)]?.startsWith(codeBefore);
  const mayPrint =
    isAtTopLevel && (WHOLE_CALL.test(codeBefore) || (isAlone && CLOSING.test(codeBefore)));
  const start = PLAIN_TEXT.lead.exec(text)?.[0].length ?? 0;
  return printCall.test(codeBefore) || mayPrint ? { spelling: PLAIN_TEXT, start } : undefined;
}

/** Away from any code, only a lead that speaks of output makes a comment a result. */
function isPlausible({ spelling, codeBefore, lines, leadsCode }: Marker): boolean {
  if (statedText(lines) === "") return false;
  // "0, 1, 2" can only be what a line prints. On any other it would slow a loop for nothing.
  const isList =
    spelling.kind === "bare" && (valuesIn(statedText(lines.slice(0, 1)))?.length ?? 0) > 1;
  if (isList && /^return\b|[-+*]=/.test(codeBefore)) return false;
  if (spelling.kind === "text" && leadsCode && CLOSING.test(codeBefore)) return false;
  if (spelling.about === "error") return codeBefore !== "" && !leadsCode;
  return codeBefore !== "" || spelling.kind === "word" || spelling.kind === "arrow";
}

function codeBeforeComment(
  lines: readonly CommentLine[],
  index: number,
  source: readonly string[],
): string {
  const { line, isAlone, comment } = lines[index] as CommentLine;
  const above = lines[index - 1];
  // The first words of a block comment may stand below its opening.
  const opensAbove = above?.comment === comment && above.line === comment.line && above.text === "";
  if (opensAbove) return codeBeforeComment(lines, index - 1, source);
  if (!isAlone) {
    const text = source[line - 1] ?? "";
    return text.slice(0, text.lastIndexOf(comment.text.trimEnd().split("\n")[0] ?? "")).trim();
  }
  return above?.line === line - 1 ? "" : (source[line - 2] ?? "").trim();
}

/** The comment's line, and those that stand alone directly below it. */
function runFrom(lines: readonly CommentLine[], index: number): CommentLine[] {
  const first = lines[index] as CommentLine;
  const run = [first];
  for (let next = lines[index + 1]; next; next = lines[index + run.length]) {
    const isSameKind = isBlockComment(first.comment)
      ? next.comment === first.comment
      : !isBlockComment(next.comment);
    if (!next.isAlone || !isSameKind || next.line !== first.line + run.length) break;
    run.push(next);
  }
  return run;
}

function endsCode(last: CommentLine | undefined, source: readonly string[]): boolean {
  return source.slice(last?.line).every((text) => text.trim() === "");
}

function cut(line: CommentLine, start: number, hasArrow: boolean): MarkerLine {
  return { ...line, text: line.text.slice(start), column: line.column + start, hasArrow };
}

/** A repeated arrow goes on with the same result. After any other lead, an arrow starts its own. */
function followersOf(run: readonly CommentLine[], spelling: Spelling): MarkerLine[] {
  const repeats = spelling.kind === "arrow" || spelling.kind === "word";
  const followers: MarkerLine[] = [];
  for (const line of run) {
    const again = repeats ? spelling.lead.exec(line.text)?.[0] : undefined;
    if (again === undefined && ARROW.lead.test(line.text)) break;
    followers.push(cut(line, again?.length ?? 0, again !== undefined));
  }
  return followers;
}

/** How many of the lines are surely part of the result. */
function sureCount(lines: readonly MarkerLine[], spelling: Spelling, leadsCode: boolean): number {
  const isHeading = lines[0]?.text === "" && spelling.kind === "word";
  const inBrackets = linesInBrackets(lines);
  let count = 1;
  for (; count < lines.length; count++) {
    const [previous, next] = [lines[count - 1]?.text ?? "", lines[count] as MarkerLine];
    const isListed = isHeading && !leadsCode;
    const isMore =
      next.text !== "" && (isListed || isValue(next.text) || resembles(next.text, previous));
    const isFirst = count === 1 && previous === "";
    if (!inBrackets[count - 1] && !isFirst && !next.hasArrow && !isMore) break;
  }
  return count;
}

/** For each line, whether it leaves a bracket open that a later one closes. ":-(" does not. */
function linesInBrackets(lines: readonly MarkerLine[]): boolean[] {
  let open = 0;
  const balances = lines.map(({ text }) => {
    open = Math.max(0, open + openBrackets(text));
    return open;
  });
  const lastClosed = balances.lastIndexOf(0);
  return balances.map((balance, index) => balance > 0 && index < lastClosed);
}
