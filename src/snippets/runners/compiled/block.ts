// A block, as its parts and the statements that its comments are about.
import { type Example, type Item, isStatement } from "../../../base/languages/outline/item.ts";
import { namesIn, subjectsOf } from "../../../base/languages/syntax/names.ts";
import type { SourceComment, Tree } from "../../../base/languages/syntax/tree.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { findSites, type Site, styleFor } from "../../results/sites.ts";
import type { Language, LateValue, Watch } from "./language.ts";

export interface Part extends Item {
  readonly block: Block;
  readonly names: readonly string[];
  readonly keys: readonly string[];
  readonly mentions: readonly string[];
  readonly isGlobal?: boolean;
  /** For a global that has to get its value where it stands, and not as the program starts. */
  readonly late?: LateValue;
  /** Why it cannot be run as it is written. */
  readonly problem?: SnippetError;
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

interface Parsed {
  readonly snippet: Snippet;
  readonly code: string;
  readonly tree: Tree;
}

const LARGEST_LIMIT = 2_000_000_000;

function readBlock(parsed: Parsed, language: Language, variables: ReadonlySet<string>): Block {
  const { snippet, code, tree } = parsed;
  const items = language.itemsOf(tree, code, variables);
  const isProgram = items.some(({ kind }) => kind === "main");
  const examples = language.examplesIn?.(items, code) ?? [];

  const lines = code.split("\n");
  // Documentation stands on lines of its own.
  const mayState = ({ text, line: at }: SourceComment): boolean =>
    !(["///", "//!"].includes(text.slice(0, 3)) && lines[at - 1]?.trim() === text.trim()) &&
    !examples.some(({ line, output }) => at >= line && at < line + output.length);
  const style = { ...styleFor(snippet, language.printCall), firmLead: language.firmLead };
  const sites = findSites(tree.comments.filter(mayState), snippet.code.text, style);
  const outer = isProgram ? [] : items.filter(isStatement).map(({ node }) => node);
  const statements = [...outer, ...language.statementsWithin(tree.nodes, code)];
  const watches = sites.flatMap(({ id, anchor, markers, ...site }): Watch[] => {
    const { follows } = anchor as SourceComment;
    const statement = statements.find(
      ({ end }) => end === follows || (end === follows - 1 && code[end] === ";"),
    );
    if (!statement) return [];
    const wantsValue = site.wantsValue && !language.printCall.test(statement.text);
    // As in `v.push(3); // [1, 2, 3]`.
    const mayChange = wantsValue && markers.every(({ spelling }) => spelling.kind === "bare");
    const subject = mayChange
      ? subjectsOf(statement).find((name) => variables.has(name))
      : undefined;
    const limit = Math.min(site.limit, LARGEST_LIMIT);
    const watch = { id, statement, limit, wantsValue, subject, isOuter: outer.includes(statement) };
    return language.watch(watch).length > 0 ? [watch] : [];
  });

  const parts: Part[] = [];
  const block = { snippet, code, parts, isProgram, sites, watches, examples };
  for (const item of items) {
    const { names = [], keys = names } = item;
    parts.push({ ...item, block, names, keys, mentions: namesIn([item.node]) });
  }
  return block;
}

export function readBlocks(snippets: readonly Snippet[], language: Language): Block[] {
  const parsed = snippets.map((snippet): Parsed => {
    const code = language.reveal?.(snippet.code.text) ?? snippet.code.text;
    return { snippet, code, tree: language.parse(code) };
  });
  const variables = new Set(language.variablesIn(parsed.flatMap(({ tree }) => tree.nodes)));
  return parsed.map((each) => readBlock(each, language, variables));
}

export function statementsOf({ parts }: Block): Part[] {
  return parts.filter(isStatement);
}

export function declarationsOf({ parts }: Block): Part[] {
  return parts.filter(({ kind }) => kind === "import" || kind === "declaration");
}

/** What a block declares, if nothing of it runs. */
export function definitionsOf({ parts }: Block): string[] {
  const declarations = parts.filter(({ kind, isGlobal }) => kind === "declaration" && !isGlobal);
  const own = declarations.flatMap(({ names }) => names);
  const runs = ({ kind, late, actsUnasked, owners, mentions }: Part): boolean =>
    kind === "variable"
      ? mentions.some((name) => own.includes(name))
      : !["head", "import", "declaration"].includes(kind) ||
        Boolean(late ?? (actsUnasked && !owners));
  return parts.some(runs) ? [] : declarations.map(({ names, node }) => names[0] ?? node.type);
}
