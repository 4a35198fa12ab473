// Parses code with a tree-sitter grammar. scripts/bundle/grammars.ts puts the grammars in dist/.
import fs from "node:fs";
import { createRequire } from "node:module";
import v8 from "node:v8";
import { gunzipSync } from "node:zlib";
import type * as TreeSitter from "@vscode/tree-sitter-wasm";
import type { Snippet } from "../../model/snippet.ts";
import { packageFile } from "../../system/files.ts";
import { type Frame, readTree } from "./read-tree.ts";
import { parseShell } from "./shell-tree.ts";
import type { Tree } from "./tree.ts";

export const GRAMMARS = ["bash", "c", "cpp", "go", "java", "php", "rust"] as const;
export type Grammar = (typeof GRAMMARS)[number];
export type Parse = (code: string, frame?: Frame) => Tree;

/** Only inside a block do these grammars take every statement, and there they take declarations too. */
const FRAMES: Partial<Record<Grammar, Frame>> = {
  c: ["{", "}"],
  cpp: ["{", "}"],
  rust: ["{", "}"],
};
const USUAL_TIERING_BUDGET = 1_800_000;

let runtime: Promise<typeof TreeSitter> | undefined;
const parsers = new Map<Grammar, Promise<Parse>>();

async function loadRuntime(): Promise<typeof TreeSitter> {
  const library = createRequire(import.meta.url)(packageFile("dist/grammars/tree-sitter.cjs"));
  await library.Parser.init();
  return library;
}

async function load(grammar: Grammar): Promise<Parse> {
  runtime ??= loadRuntime();
  const { Language, Parser } = await runtime;
  const bytes = gunzipSync(fs.readFileSync(packageFile(`dist/grammars/${grammar}.wasm.gz`)));
  // V8 would spend over a second on optimising a lexer that runs for milliseconds.
  v8.setFlagsFromString(`--wasm-tiering-budget=${2 ** 31 - 1}`);
  const language = await Language.load(bytes);
  v8.setFlagsFromString(`--wasm-tiering-budget=${USUAL_TIERING_BUDGET}`);
  const parser = new Parser().setLanguage(language);
  const parse: Parse = (code, frame = FRAMES[grammar] ?? ["", ""]) => {
    const parsed = parser.parse(`${frame[0]}${code}\n${frame[1]}`) as TreeSitter.Tree;
    try {
      return { ...readTree(parsed.walk(), code, frame), hasError: parsed.rootNode.hasError };
    } finally {
      parsed.delete();
    }
  };
  return grammar === "bash" ? (code) => parseShell(code, parse) : parse;
}

export function loadParser(grammar: Grammar): Promise<Parse> {
  const parser = parsers.get(grammar) ?? load(grammar);
  parsers.set(grammar, parser);
  return parser;
}

/**
 * Parses only code that has some `sign` of what the caller looks for. Other code has an empty tree.
 * If any of the `coming` blocks has one, the grammar starts to load at once.
 */
export function parserOnDemand(
  grammar: Grammar,
  sign: RegExp,
  coming: readonly Snippet[],
): (code: string) => Promise<Tree> {
  // Whoever needs the grammar will hear of a failure to load it.
  if (coming.some(({ mode, code }) => mode === "run" && sign.test(code.text)))
    loadParser(grammar).catch(() => {});
  return async (code) =>
    sign.test(code) ? (await loadParser(grammar))(code) : { nodes: [], comments: [] };
}
