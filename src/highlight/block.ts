import { canonicalLanguage, grammarNames, hasGrammar } from "../languages/names.ts";
import { commandOf, readTranscript, type Transcript } from "../languages/transcript.ts";
import { type Report, warning } from "../model/diagnostic.ts";
import type { CodeBlock } from "../parse/document.ts";
import { escapeHtml } from "../text/html.ts";
import { closest } from "../text/wording.ts";

export interface HighlightedLine {
  readonly html: string;
  readonly role?: "printed" | "added" | "removed";
}

/** The lines arrive later, so that the rest of the post can be rendered meanwhile. */
export interface Highlighted {
  readonly lines: Promise<readonly HighlightedLine[]>;
  readonly isTranscript: boolean;
}

/** Gives the HTML of each line of code in a language that has a grammar. */
export type Colour = (code: string, language: string) => Promise<readonly string[]>;

export function highlightBlock(block: CodeBlock, colour: Colour, report: Report): Highlighted {
  const code = block.code.text.replace(/\n$/, "");
  const language = canonicalLanguage(block.options.language);
  const transcript = readTranscript(language, code);
  if (transcript) return { lines: highlightTranscript(transcript, colour), isTranscript: true };
  if (language !== "diff" && hasGrammar(language)) {
    return {
      lines: colour(code, language).then((lines) => lines.map((html) => ({ html }))),
      isTranscript: false,
    };
  }

  if (language !== "diff" && language !== "text") {
    const likely = closest(language, grammarNames());
    const remedy = likely ? `Did you mean "${likely}"?` : 'Write "text" if that is what you want.';
    const message = `Unknown language "${language}"; the block is shown as plain text`;
    report({ ...warning(block.at, message, remedy), group: `language ${language}` });
  }
  const lines = code.split("\n").map((line) => ({
    html: escapeHtml(line),
    role: language === "diff" ? diffRole(line) : undefined,
  }));
  return { lines: Promise.resolve(lines), isTranscript: false };
}

function diffRole(line: string): HighlightedLine["role"] {
  if (/^(\+\+\+ |--- |@@|diff |index )/.test(line)) return "printed";
  if (/^[+>]/.test(line)) return "added";
  return /^[-<]/.test(line) ? "removed" : undefined;
}

async function highlightTranscript(
  { language, steps }: Transcript,
  colour: Colour,
): Promise<HighlightedLine[]> {
  const commands = await Promise.all(steps.map((step) => colour(commandOf(step), language)));
  return steps.flatMap(({ input, output }, step): HighlightedLine[] => [
    ...input.map(({ prompt }, line) => ({
      html:
        (prompt && `<span class="prompt">${escapeHtml(prompt)}</span>`) +
        (commands[step]?.[line] ?? ""),
    })),
    ...output.map((text) => ({ html: escapeHtml(text), role: "printed" as const })),
  ]);
}
