// A block, as its parts and the statements that its comments are about.
import type { Snippet } from "../../../model/runner.ts";
import { findSites, type Site, styleFor } from "../../results/sites.ts";
import type { Example, Language, Meaning, Watch } from "./language.ts";
import { namesIn, nestedStatements, statementsIn, tokenise } from "./tokens.ts";

export interface Part extends Meaning {
  readonly block: Block;
  readonly names: readonly string[];
  readonly keys: readonly string[];
  readonly mentions: readonly string[];
}

export interface Block {
  readonly snippet: Snippet;
  readonly code: string;
  readonly parts: readonly Part[];
  /** It has a `main` of its own. Any other block is a fragment. */
  readonly isProgram: boolean;
  readonly sites: readonly Site[];
  readonly watches: readonly Watch[];
  readonly examples: readonly Example[];
}

const DOCUMENTATION = /^\/\/[/!]/;
const LARGEST_LIMIT = 2_000_000_000;

function readBlock(snippet: Snippet, language: Language): Block {
  const code = language.reveal?.(snippet.code.text) ?? snippet.code.text;
  const { tokens, comments } = tokenise(code, language);
  const statements = statementsIn(tokens, language);
  const meanings = language.meaningsOf(statements);
  const isProgram = meanings.some(({ kind }) => kind === "main");
  const examples = meanings.flatMap((each) =>
    each.kind === "test" ? (language.tests?.exampleIn?.(each, code) ?? []) : [],
  );

  const isOfExample = (at: number): boolean =>
    examples.some(({ line, output }) => at >= line && at < line + output.length);
  const sites = findSites(
    [...comments.keys()].filter(
      ({ text, line }) => !DOCUMENTATION.test(text) && !isOfExample(line),
    ),
    snippet.code.text,
    { ...styleFor(snippet), printCall: language.printCall, firmLead: language.firmLead },
  );
  const outer = meanings.filter(({ kind }) => !isProgram && /statement|variable/.test(kind));
  const inner = statements.flatMap((each) => nestedStatements(each.tokens, language));
  const watches = sites.flatMap(({ id, anchor, limit, wantsValue }): Watch[] => {
    const found = [...outer, ...inner].find((each) => each.tokens.at(-1) === comments.get(anchor));
    if (!found) return [];
    const watch = {
      tokens: found.tokens,
      words: found.words,
      id,
      code,
      limit: Math.min(limit, LARGEST_LIMIT),
      wantsValue: wantsValue && !language.printCall.test(code.slice(found.tokens[0]?.start)),
      isOuter: !inner.includes(found),
    };
    return language.watch(watch).length > 0 ? [watch] : [];
  });

  const parts: Part[] = [];
  const block = { snippet, code, parts, isProgram, sites, watches, examples };
  for (const meaning of meanings) {
    const { names = [], keys = names } = meaning;
    parts.push({ ...meaning, block, names, keys, mentions: namesIn(meaning.tokens) });
  }
  return block;
}

/** A variable that some function uses has to be declared outside `main`. */
export function readBlocks(snippets: readonly Snippet[], language: Language): Block[] {
  const blocks = snippets.map((snippet) => readBlock(snippet, language));
  const parts = blocks.flatMap((block) => block.parts);
  const wanted = new Set<string>();
  const noteUses = ({ mentions, words }: Part): void => {
    const own = language.localsOf?.(words) ?? [];
    for (const name of mentions) if (!own.includes(name)) wanted.add(name);
  };
  parts.filter(({ kind }) => /declaration|main|test/.test(kind)).forEach(noteUses);
  for (const part of parts.toReversed()) {
    const isGlobal = part.block.isProgram || part.names.some((name) => wanted.has(name));
    if (part.kind !== "variable" || !isGlobal) continue;
    Object.assign(part, { kind: "declaration" });
    noteUses(part);
  }
  return blocks;
}

export function statementsOf({ parts }: Block): Part[] {
  return parts.filter(({ kind }) => kind === "statement" || kind === "variable");
}

export function declarationsOf({ parts }: Block): Part[] {
  return parts.filter(({ kind }) => kind === "import" || kind === "declaration");
}
