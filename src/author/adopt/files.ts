// Blocks that show a file which a later block imports, reads or runs.
import path from "node:path";
import { languageOfFile } from "../../base/languages/grammars.ts";
import { canonicalLanguage } from "../../base/languages/names.ts";
import { isSafeSegment } from "../../base/model/address.ts";
import { escapePattern } from "../../base/text/wording.ts";
import { leadOf, sentencesOf } from "./prose.ts";
import { definedIn, withoutCommentLines } from "./signs.ts";
import type { Version } from "./version.ts";

const FILE_NAME = /(?:\.\/)?((?:[\w@][\w.-]*\/)*[\w-][\w.-]*\.[a-z]\w{0,4})/.source;
const TITLE = new RegExp(`^${FILE_NAME}$`);
const HEADING_COMMENT = new RegExp(
  `^(?:#!.*\\n|<\\?php\\s)?\\s*(?:#|//|--|/\\*|<!--) *(?:(?:file(?:name)?|in):? +)?${FILE_NAME} *(?:\\*/|-->)?\\n`,
  "i",
);
const IN_PROSE = new RegExp(`[\`*]${FILE_NAME}[\`*]`, "g");
const IMPORTING = /\b(?:import|from|require\w*|include\w*|mod|load)\b/.source;
const NAMED_IMPORT =
  /(?:import|const) \{([^}]+)\} (?:from |= require\()["']\.\/([\w./-]+)["']|^from (\w+) import ([\w, ]+)$/gm;
const ENDINGS: Readonly<Record<string, string>> = {
  javascript: ".js",
  typescript: ".ts",
  python: ".py",
};

function statedName(post: Version, index: number): string | undefined {
  const { options, code } = post.blocks[index] ?? {};
  const language = canonicalLanguage(options?.language ?? "");
  const fits = (name: string): boolean =>
    language === "text"
      ? /\.(?:txt|csv|tsv|log)$/.test(name)
      : canonicalLanguage(languageOfFile(name)) === language;
  const sentence = sentencesOf(leadOf(post, index)).at(-1) ?? "";
  const mentioned = [...sentence.matchAll(IN_PROSE)].map(([, name = ""]) => name).filter(fits);
  // A block that uses a file is often introduced by that file's name.
  const own = mentioned.filter((name) => !uses(code?.text ?? "", name));
  return (
    TITLE.exec(options?.title ?? "")?.[1] ??
    HEADING_COMMENT.exec(code?.text ?? "")?.[1] ??
    (own.length === 1 ? own[0] : undefined)
  );
}

/** The module from which a later block imports names that this one defines. */
function importedName({ blocks, text }: Version, index: number): string | undefined {
  const { options, code } = blocks[index] ?? {};
  const ending = ENDINGS[canonicalLanguage(options?.language ?? "")];
  if (!ending || !code || (ending !== ".py" && !/\bexports?\b/.test(code.text))) return undefined;
  const defined = definedIn(code.text);
  const imports = blocks
    .slice(index + 1)
    .flatMap((later) => [...later.code.text.matchAll(NAMED_IMPORT)]);
  for (const [, braced, relative, module, listed] of imports) {
    if (!(braced ?? listed ?? "").match(/\w+/g)?.every((name) => defined.has(name))) continue;
    if (relative && ending !== ".py") return path.extname(relative) ? relative : relative + ending;
    // Otherwise it may be a package, whose function the post has written again.
    if (module && ending === ".py" && text.includes(`${module}.py`)) return `${module}.py`;
  }
  return undefined;
}

/** The name that the post gives to a block: in its title, its first comment, the prose or an import. */
export function fileNameOf(post: Version, index: number): string | undefined {
  const name = statedName(post, index) ?? importedName(post, index);
  return name?.split("/").every(isSafeSegment) ? name : undefined;
}

export function uses(code: string, file: string): boolean {
  const { base, name } = path.posix.parse(file);
  const [whole, stem] = [base, name].map(escapePattern);
  return new RegExp(`(?<![\\w-])${whole}\\b|${IMPORTING}.*(?<![\\w-])${stem}(?![\\w-])`).test(
    withoutCommentLines(code),
  );
}
