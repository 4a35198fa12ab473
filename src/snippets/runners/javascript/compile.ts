// Makes a unit into the file that the driver runs.
import { builtinModules } from "node:module";
import type { File, Node } from "@babel/types";
import {
  onlyDefines,
  suspends,
  topLevelBindings,
  valueNames,
} from "../../../base/languages/outline/javascript.ts";
import {
  isFunction,
  isTypeScript,
  parseCode,
  parseScript,
  spanOf,
  walk,
} from "../../../base/languages/syntax/javascript.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Style } from "../../results/markers.ts";
import { applyWrappings, around, type Wrapping } from "../common/insertions.ts";
import { retireNames, shareStatement } from "./sharing.ts";
import { type Translation, translate } from "./translate.ts";
import { type Syntax, usesOlderDecorators } from "./typescript.ts";
import type { Unit } from "./units.ts";
import { placeWatches, type Watches } from "./watches.ts";

export interface Compiled extends Watches, Translation {
  /** If it only defines, where each function ends, counted from the end of the frame's start. */
  readonly functions: readonly number[];
  /** The line of the block on which each of those starts. */
  readonly functionLines: readonly number[];
  readonly frameLength: number;
  /** Within the frame, it is what an import of its saved file would run. */
  readonly isAsWritten: boolean;
}

const COMMON_JS: readonly string[] = ["require", "module", "exports", "__filename", "__dirname"];

export async function compileUnit(
  unit: Unit,
  units: readonly Unit[],
  style: Style,
  syntax: Syntax,
): Promise<Compiled | { error: SnippetError }> {
  if ("error" in unit.parsed) return unit.parsed;
  const { file } = unit.parsed;
  const position = units.indexOf(unit);
  const later = units.slice(position + 1);
  const watches = placeWatches(file, unit.code, style);
  const echo = unit.step === undefined ? displayOf(file, unit, style) : [echoOf(file, unit.code)];
  const watched = applyWrappings(unit.code, [
    ...echo,
    ...watches.wrappings,
    ...mainChecks(file, unit.code),
  ]);

  const isTyped = isTypeScript(unit.snippet.language);
  const isTranslated = isTyped || unit.hasJsx;
  const ending = `${isTyped ? "ts" : "js"}${unit.hasJsx ? "x" : ""}`;
  const translation = isTranslated
    ? await translate(watched + keptImports(unit, later), ending, syntax)
    : { code: watched, lineOf: (line: number): number => line };
  if ("error" in translation) return translation;

  // A namespace that extends something must find the shared one, too.
  const redeclared = new Set([
    ...[...unit.names].filter((name) => later.some(({ names }) => names.has(name))),
    ...unit.extended,
  ]);
  let [code, names, retired] = [translation.code, [...unit.names], new Set<string>()];
  const parse = unit.isScript ? parseScript : parseCode;
  if (isTranslated || redeclared.size > 0) {
    const plain = parse(code, "js");
    if ("error" in plain)
      return { error: { ...plain.error, line: translation.lineOf(plain.error.line ?? 1, 0) } };
    // Types have left no binding behind.
    const left = new Set(topLevelBindings(plain.file).map(({ id }) => id.name));
    names = names.filter((name) => left.has(name));
    ({ code, retired } = retireNames(code, plain.file, redeclared));
  }
  const taken = new Set(units.slice(0, position + 1).flatMap((each) => [...each.names]));
  const whole = framed(unit, file, taken, `${shareStatement(names, retired)} ${code}`);
  const isDefinition = unit.step === undefined && onlyDefines(file);
  const final = isDefinition && (code === unit.code ? unit.parsed : parse(code, "js"));
  const functions = final && "file" in final ? ownFunctions(final.file, code) : [];
  return {
    ...watches,
    ...translation,
    code: whole,
    functions: functions.map(({ end }) => end ?? 0),
    functionLines: functions.map(
      ({ loc }) => translation.lineOf(loc?.start.line ?? 1, loc?.start.column ?? 0) ?? 1,
    ),
    frameLength: whole.lastIndexOf(code),
    isAsWritten: watched === unit.code && retired.size === 0,
  };
}

/** Everything that is added goes on the first line, so that the lines keep their numbers. */
function framed(unit: Unit, file: File, taken: ReadonlySet<string>, code: string): string {
  const helpers = "const __octoproof = __octoproofHelpers();";
  if (!unit.isScript) {
    const lent = COMMON_JS.filter((name) => !taken.has(name));
    return `${helpers} const { ${lent.join(", ")} } = __octoproof.commonJs; ${code}`;
  }
  const isStrict = file.program.directives.some(({ value }) => value.value === "use strict");
  // Node's prompt has the built-in modules ready.
  const modules = (unit.step === undefined ? [] : [...valueNames(file)])
    .filter((name) => builtinModules.includes(name) && !COMMON_JS.includes(name))
    .filter((name) => !(name in globalThis) && !taken.has(name));
  const ready = modules.map((name) => `const ${name} = require("node:${name}"); `).join("");
  const body = `${suspends(file.program) ? "async " : ""}() => { ${ready}${code}\n}`;
  return `${isStrict ? '"use strict"; ' : ""}${helpers} require.main = module; __octoproof.start(${body});`;
}

function lastExpression({ program }: File): Node | undefined {
  const last = program.body.at(-1) ?? program.directives.at(-1);
  if (last?.type === "Directive") return last.value;
  return last?.type === "ExpressionStatement" ? last.expression : undefined;
}

/** With `show:output`, the last expression is shown, unless it is there for its effect. */
function displayOf(file: File, { snippet, code }: Unit, { printCall }: Style): Wrapping[] {
  const value = snippet.show ? lastExpression(file) : undefined;
  if (!value || value.type === "AssignmentExpression" || value.type === "UpdateExpression")
    return [];
  const isPrint = printCall.test(code.slice(value.start ?? 0));
  return isPrint ? [] : [around(spanOf(value), "__octoproof.display((", "))")];
}

/** A prompt shows the value of the last statement. */
function echoOf(file: File, code: string): Wrapping {
  const value = lastExpression(file);
  if (value) return around(spanOf(value), "__octoproof.echo((", "))");
  return { start: 0, end: code.length, before: "", after: "\n;__octoproof.echo();" };
}

/** The block is imported, but for a reader it is the program. */
function mainChecks({ program }: File, code: string): Wrapping[] {
  const found: Wrapping[] = [];
  if (!code.includes("import.meta.main")) return found;
  walk(program, (node) => {
    const isMain = code.slice(node.start ?? 0, node.end ?? 0) === "import.meta.main";
    if (isMain && node.type === "MemberExpression")
      found.push(around(spanOf(node), "Boolean(1, ", ")"));
  });
  return found;
}

/** An import that is not used as a value is dropped as a type. A later block's use has to count too. */
function keptImports({ bindings }: Unit, later: readonly Unit[]): string {
  const imported = bindings.filter(({ owner }) => owner.type.includes("Import"));
  const used =
    imported.length === 0
      ? []
      : later.flatMap(({ parsed }) => ("file" in parsed ? [...valueNames(parsed.file)] : []));
  const kept = imported.map(({ id }) => id.name).filter((name) => used.includes(name));
  return kept.length > 0 ? `\n;__octoproof.keep = () => [${kept.join(", ")}];` : "";
}

export function hasOlderDecorators(units: readonly Unit[]): boolean {
  return usesOlderDecorators(units.map(({ code }) => code).join("\n"));
}

/** Of compiled code: each function that stands in no other, without the compiler's own. */
export function ownFunctions({ program }: File, code: string): Node[] {
  const functions: Node[] = [];
  walk(program, (node, parent) => {
    const isAdded =
      code.startsWith("__", node.start ?? 0) && !code.startsWith("__name(", node.start ?? 0);
    if (isAdded && node !== program && !isFunction(node)) return false;
    // An enum or a namespace becomes a function that is called at once.
    const isOwn =
      isFunction(node) && !(parent?.type === "CallExpression" && parent.callee === node);
    if (isOwn) functions.push(node);
    return !isOwn;
  });
  return functions;
}
