// What would make a block pass. Most blocks that fail in an old post are right, and only lack something.
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Lacking, SnippetError } from "../../base/model/outcome.ts";
import type { Snippet } from "../../base/model/snippet.ts";

/** By language: the key under `packages:`. */
export const ECOSYSTEM_OF: Readonly<Record<string, string>> = {
  javascript: "npm",
  typescript: "npm",
  jsx: "npm",
  tsx: "npm",
  html: "npm",
  python: "pip",
  pycon: "pip",
  ruby: "gem",
  irb: "gem",
  php: "composer",
  rust: "cargo",
  go: "go",
};

const ONLY_PARSE = "test:syntax to only parse this block";

function saveIt(name: string = "NAME"): string {
  const file = name.replace(/^\.\//, "");
  const option = /^[\w@][\w@./-]*$/.test(file) ? file : "NAME";
  const ending = option === "NAME" || option.includes(".") ? "" : ", with its extension,";
  return `If the post shows that file, add file:${option}${ending} to its block, which has to come first. A title does not save a block.`;
}

function forModule({ name }: Lacking, { language }: Snippet): string {
  const ecosystem = ECOSYSTEM_OF[canonicalLanguage(language)];
  const install = ecosystem
    ? `If it is a package, list it in the front matter, as in "packages: { ${ecosystem}: [${JSON.stringify(name ?? "NAME").replace(/^"([\w.-]+)"$/, "$1")}] }", and run "octoproof install".`
    : `If it is a library, install it, or add ${ONLY_PARSE}.`;
  return `${install} If the post shows it, save that block with file:.`;
}

function inSession({ session }: Snippet): string {
  return session ? ` This block sees only what session:${session} has.` : "";
}

const CURES: Readonly<Record<Lacking["kind"], (lacking: Lacking, snippet: Snippet) => string>> = {
  name: ({ name = "it" }, snippet) =>
    `If the post leaves ${name} out on purpose, define it in a block with hidden:true above, or add ${ONLY_PARSE}. Otherwise check its spelling.${inSession(snippet)}`,
  module: forModule,
  file: ({ name }) =>
    `${saveIt(name)} If it does not, a block with hidden:true can make one. A post with show:output also gets the files in its own folder.`,
  table: ({ name = "the table" }, snippet) =>
    `Create ${name} in a block with hidden:true above, or add ${ONLY_PARSE}.${snippet.database ? "" : inSession(snippet)}`,
  page: () => 'This code needs a web page. Add "browser: true" to the front matter.',
  element: () =>
    "If it looks for an element, put that on the page in an html block above, which can have hidden:true. Otherwise correct the code.",
  server: (_, { services }) =>
    `Nothing answers there. ${services ? "A service's address is in its variables, such as DATABASE_URL." : 'For a database, name it in the front matter, as in "services: [postgres]".'} For any other server, start it in an earlier block, or add ${ONLY_PARSE}.`,
  input: () =>
    `A block gets no input. Save it with file: and pipe the input to it in a console block, or add ${ONLY_PARSE}.`,
  time: () => "Give it a longer timeout:.",
  "free name": (_, { database }) =>
    database
      ? "An earlier block has made that already. If this is another version, drop the first in a block with hidden:true above."
      : "An earlier block has made that already. If this is another version, start afresh with session:NAME on its fence.",
};

function stemOf(file: string): string {
  return file.replace(/^.*\//, "").replace(/\.\w+$/, "");
}

/** A command says nothing of what it lacks, so there the file's name in the code has to do. */
function titleMeant(
  { lacks, isExplainedByOutput }: SnippetError,
  { unsavedTitles, code }: Snippet,
): string | undefined {
  return unsavedTitles?.find((title) => {
    if (!lacks) return isExplainedByOutput && code.text.includes(title);
    const isAboutFiles = lacks.kind === "file" || lacks.kind === "module";
    return (
      isAboutFiles &&
      (lacks.name ? stemOf(lacks.name) === stemOf(title) : code.text.includes(title))
    );
  });
}

export function cureFor(error: SnippetError, snippet: Snippet): string {
  const { lacks, isCompileError, type, remedy } = error;
  const title = titleMeant(error, snippet);
  if (title)
    return `A block above has the title ${title}, which does not save it. Add file:${title} to its fence.`;
  if (remedy !== undefined) return remedy;
  if (snippet.throws !== undefined && !lacks)
    return "Make throws: name the error that is meant, or correct the code.";
  if (lacks) return CURES[lacks.kind](lacks, snippet);
  const named = `throws:${type && /^[\w:\\.]+$/.test(type) ? type : "TEXT"}`;
  if (snippet.mode === "syntax")
    return 'If it is not meant to be valid code, add test:skip to the fence, or call it "text". Otherwise correct it.';
  const parse = isCompileError
    ? " If the block is only part of a program, add test:syntax."
    : ` If it cannot run by itself, add ${ONLY_PARSE}.`;
  return `If the error is the point, add ${named} to the fence.${parse} Otherwise correct the code.`;
}
