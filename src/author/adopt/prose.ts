// What a post says around a block.
import { countNewlines } from "../../base/model/diagnostic.ts";
import type { CodeBlock } from "../../markdown/document.ts";

interface Post {
  readonly text: string;
  readonly blocks: readonly CodeBlock[];
}

/** The paragraphs between a block and the one before it. */
function paragraphsAbove({ text, blocks }: Post, index: number): string[] {
  const [previous, block] = [blocks[index - 1], blocks[index]];
  const start = previous ? previous.code.line + countNewlines(previous.code.text) : 0;
  const lines = text.split("\n").slice(start, block && block.at.line - 1);
  const paragraphs = lines.join("\n").split(/\n[\s>]*\n/);
  return paragraphs.map((each) => each.replace(/\s+/g, " ").trim()).filter(Boolean);
}

/** The paragraph that leads up to a block. */
export function leadOf(post: Post, index: number): string {
  return paragraphsAbove(post, index).at(-1) ?? "";
}

/** The paragraph that follows a block. */
export function sequelOf(post: Post, index: number): string {
  return paragraphsAbove(post, index + 1)[0] ?? "";
}

export function sentencesOf(paragraph: string): string[] {
  return paragraph.split(/(?<=[.!?]) +(?=[A-Z])/);
}
