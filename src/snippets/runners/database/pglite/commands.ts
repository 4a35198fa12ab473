// Which of psql's commands there are on PGlite, which comes with no psql.
import { readScript } from "../../../../base/languages/database/script.ts";
import type { Snippet } from "../../../../base/model/snippet.ts";

/** Those that describe the database. */
export const DESCRIBES: RegExp = /^\\(?:d\w*|l|list|z|sf|sv)\+?(?:\s|$)/;
const OTHERS = /^\\(?:(?:gx?|;|q|quit)$|(?:x|timing|echo|pset +(?:null|pager|expanded))(?:\s|$))/;

/** The first command in the code that only psql itself has, if any. */
export function findUnknownCommand(code: string): string | undefined {
  const words = readScript(code, "postgres").statements.flatMap((statement) => statement.words);
  const isUnknown = (word: string): boolean =>
    word.startsWith("\\") && !DESCRIBES.test(word) && !OTHERS.test(word);
  return words.find(isUnknown)?.split(/\s/)[0];
}

/** The names of the extensions that the blocks create. */
export function extensionsIn(snippets: readonly Snippet[]): string[] {
  const creations = /\bcreate\s+extension\s+(?:if\s+not\s+exists\s+)?"?([\w-]+)/gi;
  const code = snippets.map((snippet) => snippet.code.text).join("\n");
  return [...code.matchAll(creations)].map(([, name = ""]) => name.toLowerCase());
}
