// Reads what an editor shows for a name, such as "const total: number".
import { type Query, queriesIn } from "../../../../base/languages/twoslash.ts";
import type { SnippetError } from "../../../../base/model/outcome.ts";
import { isSameType, type TypeSite } from "../../../results/types.ts";
import type { Unit } from "../units.ts";

const KIND = /^(?:\([a-z ]+\) )?(?:(?:const|let|var|using|type|function|class|interface|enum) )?/;
const NAME = /^[\w$#.]+(?:<.*?>(?=\.| =))?[\w$#.]*\??\s*(?::|=(?!>))\s*/;

/** On one line. A name from an earlier block is imported under another, which is no part of the post. */
function tidied(hover: string): string {
  return hover
    .replace(/^\(alias\) |\nimport [^\n]*$| \(\+\d+ overloads?\)/g, "")
    .replace(/^([a-z]+ )?__(?=\w)/, "$1")
    .replace(/\s+/g, " ")
    .replace(/; \}/g, " }")
    .trim();
}

/** A post may give all of it, or only the type. */
export function siteOf(query: Query, hover: string): TypeSite {
  const actual = tidied(hover);
  const [stated = "", whole = ""] = [tidied(query.stated), actual].map((text) =>
    text.replace(KIND, ""),
  );
  const holds = [whole, whole.replace(NAME, "")].some((each) => isSameType(stated, each));
  return { ...query, actual: actual || undefined, holds: holds && actual !== "" };
}

/** Comments that look as if the checker proved them, and that it does not read. */
export function unreadComments({ parsed, code, snippet }: Unit): SnippetError[] {
  const read = queriesIn(code).map(({ line }) => line);
  return ("file" in parsed ? (parsed.file.comments ?? []) : []).flatMap(({ value, loc }) => {
    const line = loc?.start.line ?? 1;
    if (/^\s*\^\?/.test(value) && !read.includes(line))
      return { text: 'This "^?" is not checked', line, remedy: "Put it below the name." };
    if (!snippet.isTypesOnly || !/^\s*=>/.test(value)) return [];
    const remedy = "Use test:run, or state the type with ^? below the name.";
    return { text: '"=>" comments are not checked under test:types', line, remedy };
  });
}
