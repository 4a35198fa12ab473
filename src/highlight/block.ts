import { type Report, warning } from "../model/diagnostic.ts";
import { escapeHtml } from "../model/html.ts";
import { canonicalLanguage, grammarNames, hasGrammar } from "../model/language.ts";
import { commandOf, readTranscript, type Transcript } from "../model/transcript.ts";
import { closest } from "../model/wording.ts";
import type { CodeBlock } from "../parse/document.ts";

export interface HighlightedLine {
  readonly html: string;
  readonly role?: "printed" | "added" | "removed";
}

export interface Highlighted {
  readonly lines: readonly HighlightedLine[];
  readonly isTranscript: boolean;
}

export async function highlightBlock(block: CodeBlock, report: Report): Promise<Highlighted> {
  const code = block.code.text.replace(/\n$/, "");
  const language = canonicalLanguage(block.options.language);
  const transcript = readTranscript(language, code);
  if (transcript) return { lines: await highlightTranscript(transcript), isTranscript: true };
  if (language === "text" || language === "diff") {
    const lines = code.split("\n").map((line) => ({
      html: escapeHtml(line),
      role: language === "diff" ? diffRole(line) : undefined,
    }));
    return { lines, isTranscript: false };
  }

  const { highlightLines } = await import("./highlighter.ts");
  if (!hasGrammar(language)) {
    const likely = closest(language, grammarNames());
    const remedy = likely ? `Did you mean "${likely}"?` : 'Write "text" if that is what you want.';
    const message = `Unknown language "${language}"; the block is shown as plain text`;
    report({ ...warning(block.at, message, remedy), group: `language ${language}` });
  }
  return {
    lines: (await highlightLines(code, language)).map((html) => ({ html })),
    isTranscript: false,
  };
}

function diffRole(line: string): HighlightedLine["role"] {
  if (/^(\+\+\+ |--- |@@|diff |index )/.test(line)) return "printed";
  if (/^[+>]/.test(line)) return "added";
  return /^[-<]/.test(line) ? "removed" : undefined;
}

async function highlightTranscript({ language, steps }: Transcript): Promise<HighlightedLine[]> {
  const { highlightLines } = await import("./highlighter.ts");
  const lines: HighlightedLine[] = [];
  for (const step of steps) {
    const commands = await highlightLines(commandOf(step), language);
    for (const [index, { prompt }] of step.input.entries()) {
      const lead = prompt ? `<span class="prompt">${escapeHtml(prompt)}</span>` : "";
      lines.push({ html: lead + (commands[index] ?? "") });
    }
    for (const line of step.output) lines.push({ html: escapeHtml(line), role: "printed" });
  }
  return lines;
}
