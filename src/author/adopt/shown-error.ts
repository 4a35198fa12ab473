// Whether a post itself shows the error that one of its blocks raises.
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Finding } from "../../snippets/judge/verdict.ts";
import { mentionsError, showsError, splitError } from "../../snippets/results/stated-errors.ts";
import { looksLikeOutput } from "./outputs.ts";
import { leadOf, sentencesOf, sequelOf } from "./prose.ts";
import type { Version } from "./version.ts";

const COMMENT = /(?:^|\s)(?:\/\/|#|--|\/\*)\s*(.*)/;
const FAILS = /\b(?:errors?|throws?|raises?|fails?|panics?|crash(?:es)?|blows up)\b/i;
const HEDGES = /\b(?:no|not|never|without|avoids?|instead|unless|if|would|used to|fix\w*)\b|n't\b/i;
/** A shorter message, such as "boom", could stand in the prose by chance. */
const TELLING_LENGTH = 12;

/** Those on a line, and those that stand alone straight above and below it. */
function commentsAround(code: string, line: number): string[] {
  const lines = code.split("\n");
  const isComment = (text: string = ""): boolean => COMMENT.exec(text.trim())?.index === 0;
  let [start, end] = [line - 1, line];
  while (isComment(lines[start - 1])) start--;
  while (isComment(lines[end])) end++;
  return lines.slice(start, end).flatMap((text) => COMMENT.exec(text)?.[1] ?? []);
}

function plain(text: string): string {
  return text
    .replace(/[`'"‘’“”*]/g, "")
    .replace(/\s+/g, " ")
    .toLowerCase();
}

/** What `throws:` is to say, if the post shows the error. */
export function shownError(finding: Finding, post: Version, index: number): string | undefined {
  const [block, next] = [post.blocks[index], post.blocks[index + 1]];
  if (!block || !finding.error) return undefined;
  const { type: named, lacks, isCompileError } = finding.error;
  const { type, message } = splitError(finding.message);
  const isClass = /^[A-Z]\w+$/.test(type) && !["Error", "Exception", "ERROR"].includes(type);
  // The start of the message, up to anything that could not stand on a fence's line.
  const words = /^[\w ,:-]{4,60}(?![\w])/.exec(message.trim())?.[0].trim();
  const throws = isClass ? type : (/^TS\d+$/.exec(named ?? "")?.[0] ?? words ?? type);
  if (!throws) return undefined;

  const comments = commentsAround(block.code.text, finding.line);
  const isTerminal = next && ["console", "bash"].includes(canonicalLanguage(next.options.language));
  const fence = next && (looksLikeOutput(next) || isTerminal) ? next.code.text : "";
  const sentences = [leadOf(post, index), sequelOf(post, index)].flatMap(sentencesOf);
  const told = plain(message).trim().replace(/\.$/, "");
  const says = (text: string): boolean =>
    told.length >= TELLING_LENGTH && plain(text).includes(told);
  const affirmed = sentences.filter((each) => !HEDGES.test(plain(each).replace(told, "")));
  if ([comments.join(" "), fence, ...affirmed].some(says)) return throws;
  // That a name is missing, or that code does not compile, is too easily true for another reason.
  const isNamedHere = isClass && comments.some((each) => each.includes(type) && !HEDGES.test(each));
  if (lacks || isCompileError) return isNamedHere && !isCompileError ? throws : undefined;

  const isShown = [comments, fence.split("\n")].some((lines) => showsError(lines, finding.message));
  const isAnnounced = isClass && affirmed.some((each) => each.includes(type) && FAILS.test(each));
  const isFlagged = comments.some(
    (each) =>
      FAILS.test(each) && !HEDGES.test(each) && !mentionsError(each.replace(/\bError\b/, "")),
  );
  return isShown || isAnnounced || isFlagged ? throws : undefined;
}
