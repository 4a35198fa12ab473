import { databaseOf } from "../../base/languages/database/fences.ts";
import { grammarNames, hasGrammar } from "../../base/languages/grammars.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import { commandOf, readTranscript, type Transcript } from "../../base/languages/transcript.ts";
import { type Diagnostic, warning } from "../../base/model/diagnostic.ts";
import type { Block, Line, Listing, ParsedPost } from "../../base/model/parsed-post.ts";
import type { Plugin } from "../../base/model/plugin.ts";
import { escapeHtml } from "../../base/text/html.ts";
import { closest } from "../../base/text/wording.ts";
import { isOn, switchFor } from "../../markdown/figures.ts";
import { highlightOffThread } from "./thread.ts";

/** Gives the HTML of each line of code in a language that has a grammar. */
type Colour = (code: string, language: string) => Promise<readonly string[]>;

function transform(post: ParsedPost): void {
  const { blocks, cached } = post;
  const colour: Colour = (code, language) =>
    cached([language, code], () => highlightOffThread(code, language), { isSmall: true });
  for (const block of blocks) {
    if (!block.isReplaced && !block.isColoured) block.colour(listingOf(block, colour, post));
  }
}

function listingOf(block: Block, colour: Colour, post: ParsedPost): Listing {
  const code = block.code.replace(/\n$/, "");
  const language = canonicalLanguage(block.language);
  const database = databaseOf(block.language, code, post.entry.services);
  const transcript = readTranscript(language, code, database);
  if (transcript) return { lines: highlightTranscript(transcript, colour), isTranscript: true };
  if (language !== "diff" && hasGrammar(language))
    return { lines: colour(code, language).then((lines) => lines.map((html) => ({ html }))) };

  const lines = code.split("\n").map((line) => ({
    html: escapeHtml(line),
    role: language === "diff" ? diffRole(line) : undefined,
  }));
  // A language that has a runner is no mistake, even if nothing can colour it.
  const isKnown =
    language === "diff" || language === "text" || block.hasRunner || database !== undefined;
  return {
    lines: Promise.resolve(lines),
    problem: isKnown ? undefined : unknownLanguage(block, language, post),
  };
}

function unknownLanguage(
  { at }: Block,
  language: string,
  post: ParsedPost,
): Diagnostic | undefined {
  const setting = switchFor(language);
  if (setting && isOn(setting, post)) return undefined;
  const likely = closest(language, grammarNames());
  let remedy = likely ? `Did you mean "${likely}"?` : 'Write "text" if that is what you want.';
  if (setting) remedy = `Set "${setting}: true" in content/site.yml to have it drawn.`;
  const message = `Unknown language "${language}"; the block is shown as plain text`;
  return { ...warning(at, message, remedy), group: `language ${language}` };
}

function diffRole(line: string): Line["role"] {
  if (/^(\+\+\+ |--- |@@|diff |index )/.test(line)) return "printed";
  if (/^[+>]/.test(line)) return "added";
  return /^[-<]/.test(line) ? "removed" : undefined;
}

async function highlightTranscript(
  { language, steps }: Transcript,
  colour: Colour,
): Promise<Line[]> {
  const linesOf = async (code: string): Promise<readonly string[]> =>
    hasGrammar(language) ? colour(code, language) : code.split("\n").map(escapeHtml);
  const commands = await Promise.all(steps.map((step) => linesOf(commandOf(step))));
  return steps.flatMap(({ input, output }, step): Line[] => [
    ...input.map(({ prompt }, line) => ({
      html:
        (prompt && `<span class="prompt">${escapeHtml(prompt)}</span>`) +
        (commands[step]?.[line] ?? ""),
    })),
    ...output.map((text) => ({ html: escapeHtml(text), role: "printed" as const })),
  ]);
}

export const highlighting: Plugin = { name: "highlighting", transform };
