// A session as the pieces of code that will run, since each has to know what the others declare.

import { type Binding, topLevelBindings } from "../../../base/languages/outline/javascript.ts";
import {
  hasJsx,
  type Parsed,
  parseCode,
  parseScript,
} from "../../../base/languages/syntax/javascript.ts";
import { commandOf, readTranscript } from "../../../base/languages/transcript.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { mayBeScript } from "./strictness.ts";

/** The saved files that a block may import. */
export const IMPORTABLE: RegExp = /\.(?:[cm]?[jt]sx?|json)$/;

/** A block, or one command of a transcript. */
export interface Unit {
  readonly snippet: Snippet;
  /** For a command, its line in the block. */
  readonly step?: number;
  readonly code: string;
  readonly parsed: Parsed;
  /** It runs as CommonJS, which is not strict. Any other is an ES module. */
  readonly isScript: boolean;
  readonly hasJsx: boolean;
  /** What it declares at its top level. */
  readonly bindings: readonly Binding[];
  readonly names: ReadonlySet<string>;
  /** What an earlier unit declared, and this one adds to with a namespace. */
  readonly extended: ReadonlySet<string>;
}

type Reading = Omit<Unit, "bindings" | "names" | "extended" | "hasJsx">;

export function readUnits(snippets: readonly Snippet[]): Unit[] {
  const units: Unit[] = [];
  const add = (unit: Reading): void => {
    const bindings = "file" in unit.parsed ? topLevelBindings(unit.parsed.file) : [];
    const isExtension = (name: string): boolean =>
      units.some(({ names }) => names.has(name)) &&
      bindings.every(({ id, owner }) => id.name !== name || owner.type === "TSModuleDeclaration");
    const declared = bindings.map(({ id }) => id.name);
    const extended = new Set(declared.filter(isExtension));
    const names = new Set(declared.filter((name) => !extended.has(name)));
    units.push({ ...unit, bindings, names, extended, hasJsx: hasJsx(unit.parsed, unit.code) });
  };
  for (const snippet of snippets) {
    const steps = readTranscript(snippet.language, snippet.code.text)?.steps;
    if (!steps) add(readBlock(snippet));
    for (const step of steps ?? [])
      add({ ...readCommand(snippet, commandOf(step)), step: step.line });
  }
  return units;
}

function readCommand(snippet: Snippet, command: string): Reading {
  // At a prompt, braces are an object if they can be.
  const readings = command.trim().startsWith("{") ? [`(${command})`, command] : [command];
  for (const code of readings) {
    const parsed = parseScript(code, snippet.language);
    if ("file" in parsed) return { snippet, code, parsed, isScript: true };
  }
  return { snippet, code: command, parsed: parseCode(command, snippet.language), isScript: false };
}

/** Errors that are the type checker's to report. After any other, it would check no block's types. */
const OF_NAMES = /Redeclaration|Duplicate|MissingInitializer/;

function forChecking(code: string, language: string): Parsed | undefined {
  const parsed = parseCode(code, language, { errorRecovery: true });
  const { errors = [] } =
    "file" in parsed ? (parsed.file as { errors?: { reasonCode: string }[] }) : {};
  return errors.every(({ reasonCode }) => OF_NAMES.test(reasonCode)) ? parsed : undefined;
}

/** A worker or a child would load the file with no `require`, if it were a module. */
const STARTS_ITSELF = /(?:Worker|fork)\(\s*__filename/;

/** A block is a module, unless it says otherwise or can only be read as a script. */
function readBlock(snippet: Snippet): Reading {
  const { language } = snippet;
  const { text } = snippet.code;
  const code = text.startsWith("#!") ? `//${text.slice(2)}` : text;
  const parsed = (snippet.isTypesOnly && forChecking(code, language)) || parseCode(code, language);
  // Compiled JSX imports its runtime.
  if (hasJsx(parsed, code)) return { snippet, code, parsed, isScript: false };
  const wantsScript =
    language === "cjs" || ((STARTS_ITSELF.test(code) || "error" in parsed) && mayBeScript(snippet));
  const script = wantsScript ? parseScript(code, language) : undefined;
  if (script && "file" in script) return { snippet, code, parsed: script, isScript: true };
  return { snippet, code, parsed, isScript: false };
}
