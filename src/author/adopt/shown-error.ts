// Whether a post itself shows the error that one of its blocks raises.
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Finding } from "../../snippets/judge/verdict.ts";
import {
  isTypeCode,
  mentionsError,
  showsError,
  splitError,
} from "../../snippets/results/stated-errors.ts";
import { looksLikeOutput } from "./outputs.ts";
import { leadOf, sentencesOf, sequelOf } from "./prose.ts";
import type { Version } from "./version.ts";

const COMMENT = /(?:^|\s)(?:\/\/|#|--|\/\*)\s*(.*)/;
const FAILS = /\b(?:errors?|throws?|raises?|fails?|panics?|crash(?:es)?|blows up)\b/i;
const HEDGES = /\b(?:no|not|never|without|avoids?|instead|would|used to|fix\w*)\b|n't\b/i;
/** "Throws!" or "this line fails", and not "handle errors". */
const VERDICT =
  /^\W*(?:(?:this|it)(?: line)? )?(?:will )?(?:error\W*$|throws?|raises?|fails?|panics?|crash(?:es)?|blows? up|explodes?)/i;
/** A comment with one of these describes a function, and not this run of it. */
const CONDITION = /\b(?:if|when|whenever|unless|on|for)\b/i;
/** What may stand before an error's name: an arrow, a module, or the word of a console. */
const ONLY_A_LEAD = /^\W*(?:(?:uncaught|fatal|gives?|an?)\W+)*(?:\w+[.\\:]+)*$/i;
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

/** Whether a text mentions something, in a clause that does not deny it. */
function affirms(text: string, mention: string): boolean {
  const at = plain(text).indexOf(plain(mention));
  return at >= 0 && !HEDGES.test(plain(text).slice(0, at).split(/[,;]/).at(-1) ?? "");
}

function fenceBelow({ blocks }: Version, index: number): string {
  const next = blocks[index + 1];
  if (!next) return "";
  const isTerminal = ["console", "bash"].includes(canonicalLanguage(next.options.language));
  return looksLikeOutput(next) || isTerminal ? next.code.text : "";
}

/** What `throws:` is to say, if the post shows the error. */
export function shownError(finding: Finding, post: Version, index: number): string | undefined {
  const code = post.blocks[index]?.code.text;
  if (!code || !finding.error) return undefined;
  const { type: named = "", lacks, isCompileError } = finding.error;
  const { type, message } = splitError(finding.message);
  const isClass = /^[A-Z]\w+$/.test(type) && !["Error", "Exception", "ERROR"].includes(type);
  // The start of the message, up to anything that could not stand on a fence's line.
  const words = /^[^`{}/\n]{4,100}(?=\s|$)/.exec(message.trim())?.[0].trim();
  const throws = isClass ? type : isTypeCode(named) ? named : (words ?? type);
  if (!throws) return undefined;

  const near = commentsAround(code, finding.line);
  // The line that is named may be inside a function, and the comment at its call.
  const comments = code.split("\n").flatMap((text) => COMMENT.exec(text)?.[1] ?? []);
  const sentences = [leadOf(post, index), sequelOf(post, index)].flatMap(sentencesOf);
  const fence = fenceBelow(post, index);
  const told = message.trim().replace(/\.$/, "");
  const texts = [near.join(" "), ...comments, ...fence.split("\n"), ...sentences];
  if (told.length >= TELLING_LENGTH && texts.some((text) => affirms(text, told))) return throws;
  // That a name is missing, or that code does not compile, is too easily true for another reason.
  if (isCompileError) return undefined;
  /** A comment that only mentions the error, as "guard against KeyError" does, is not about this run. */
  const isOutcome = (text: string): boolean =>
    !text.includes(type) || FAILS.test(text) || ONLY_A_LEAD.test(text.slice(0, text.indexOf(type)));
  const names = (text: string): boolean => affirms(text, type) && isOutcome(text);
  if (lacks) return isClass && near.some(names) ? throws : undefined;

  const announces = (text: string): boolean =>
    affirms(text, type) && (FAILS.test(text) || text.startsWith(type));
  const isFirm = (text: string): boolean => !CONDITION.test(text) && !HEDGES.test(text);
  const flags = (text: string): boolean =>
    (showsError([text], finding.message) && isOutcome(text)) ||
    (VERDICT.test(text) && !mentionsError(text.replace(/\bError\b/, "")));
  const isShown =
    showsError(fence.split("\n"), finding.message) ||
    (isClass && [...comments.filter(isFirm), ...sentences].some(announces)) ||
    near.filter(isFirm).some(flags);
  return isShown ? throws : undefined;
}
