import path from "node:path";
import type { CodeBlock } from "../../markdown/document.ts";

const FILE_NAME = /^[\w@][\w@./-]*\.\w+$/;

/** For each block, the titles above it that its code may take for saved files. An import may leave out the extension. */
export function unsavedTitlesOf(blocks: readonly CodeBlock[]): (string[] | undefined)[] {
  const saved = new Set(blocks.map(({ options }) => options.file));
  const titles = new Set<string>();
  return blocks.map(({ code, options: { title = "" } }) => {
    const meant = [...titles].filter((each) => code.text.includes(path.posix.parse(each).name));
    if (FILE_NAME.test(title) && !saved.has(title)) titles.add(title);
    return meant.length > 0 ? meant : undefined;
  });
}
