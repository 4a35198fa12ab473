// A session as the files that TypeScript checks. Blocks share a file for as long as they can, so
// that a type narrowed in one is still narrow in the next.

import type { Statement } from "@babel/types";
import type { Binding } from "../../../../base/languages/outline/javascript.ts";
import { isTypeScript, spanOf } from "../../../../base/languages/syntax/javascript.ts";
import { type Query, statedErrors } from "../../../../base/languages/twoslash.ts";
import { countNewlines } from "../../../../base/model/diagnostic.ts";
import { applyWrappings, around } from "../../common/insertions.ts";
import type { Unit } from "../units.ts";

export interface TypeModule {
  readonly name: string;
  readonly text: string;
  /** Its blocks, in order, each with the number of lines above it. */
  readonly offsets: ReadonlyMap<Unit, number>;
  /** Where a place in a block is in the file, counted from 0. */
  placeOf(unit: Unit, place: Query["target"]): { line: number; character: number };
}

const MERGING = "declare global { ";

export function isChecked({ snippet }: Unit): boolean {
  return isTypeScript(snippet.language) || snippet.isTypesOnly === true;
}

/** What would add to a global type, were the block a file of its own with no import or export. */
function mergeable({ snippet, parsed }: Unit): Statement[] {
  const body = snippet.isTypesOnly && "file" in parsed ? parsed.file.program.body : [];
  if (body.some(({ type }) => /^(Import|Export)/.test(type))) return [];
  return body.filter(
    (node) =>
      node.type === "TSInterfaceDeclaration" ||
      (node.type === "TSModuleDeclaration" &&
        node.declare &&
        node.kind !== "global" &&
        node.id.type === "Identifier"),
  );
}

export function mayMerge(unit: Unit): boolean {
  return mergeable(unit).length > 0;
}

/** The block with those declarations made global. */
function merged(unit: Unit): Unit {
  const nodes = mergeable(unit);
  const wrappings = nodes.map((node) => around(spanOf(node), MERGING, " }"));
  const code = applyWrappings(unit.code, wrappings).replaceAll(
    `${MERGING}declare `,
    `${MERGING}        `,
  );
  const isGlobal = (name: string): boolean =>
    unit.bindings.every(({ id, owner }) => id.name !== name || nodes.includes(owner as Statement));
  return { ...unit, code, names: new Set([...unit.names].filter((name) => !isGlobal(name))) };
}

function endingOf({ snippet, hasJsx }: Unit): string {
  return `${isTypeScript(snippet.language) ? "ts" : "js"}${hasJsx || snippet.language === "tsx" ? "x" : ""}`;
}

export function optsOut({ parsed }: Unit): boolean {
  const comments = "file" in parsed ? (parsed.file.comments ?? []) : [];
  return comments.some(({ value }) => value.trimStart().startsWith("@ts-nocheck"));
}

/** Its errors, or its say over the whole file, must not reach other blocks. */
function standsAlone(unit: Unit): boolean {
  const { snippet, parsed } = unit;
  const hasOneOfAKind =
    "file" in parsed &&
    parsed.file.program.body.some(({ type }) => type === "ExportDefaultDeclaration");
  return (
    !isTypeScript(snippet.language) ||
    snippet.throws !== undefined ||
    statedErrors(unit.code).length > 0 ||
    optsOut(unit) ||
    hasOneOfAKind
  );
}

/** A type and a value may have the same name. */
function meaningsOf({ bindings }: Unit, name: string): string[] {
  return bindings.flatMap(({ id, owner: { type } }) => {
    if (id.name !== name) return [];
    if (type === "TSInterfaceDeclaration" || type === "TSTypeAliasDeclaration") return ["type"];
    return /Class|Enum|Module|Import/.test(type) ? ["type", "value"] : ["value"];
  });
}

function replaces(unit: Unit, earlier: Unit, name: string): boolean {
  const meanings = meaningsOf(earlier, name);
  return meaningsOf(unit, name).some((each) => meanings.includes(each));
}

function groupsOf(units: readonly Unit[]): Unit[][] {
  const groups: Unit[][] = [];
  const isDeclaredBefore = (name: string, group: Unit[] | undefined): boolean =>
    name in globalThis ||
    groups.some((each) => each !== group && each.some(({ names }) => names.has(name)));
  for (const unit of units) {
    const group = groups.at(-1);
    const clashes = (other: Unit): boolean =>
      standsAlone(other) ||
      endingOf(other) !== endingOf(unit) ||
      [...unit.names].some((name) =>
        other.names.has(name)
          ? replaces(unit, other, name)
          : isDeclaredBefore(name, group) && mentions(other).has(name),
      );
    if (!group || standsAlone(unit) || group.some(clashes)) groups.push([unit]);
    else group.push(unit);
  }
  return groups;
}

/** The names that a block takes from elsewhere, among other words. */
function mentions({ code }: Unit): Set<string> {
  return new Set(code.match(/[\p{ID_Continue}$]+/gu));
}

function importOf(name: string, source: Unit, group: number, isTyped: boolean): string {
  const from = `"./block-${group}.${endingOf(source)}"`;
  if (!isChecked(source))
    return isTyped
      ? `declare var ${name}: any; type ${name} = any;`
      : `/** @type {any} */ var ${name};`;
  const isVariable = ({ id, owner }: Binding): boolean =>
    id.name === name && owner.type === "VariableDeclaration" && owner.kind !== "const";
  // An import cannot be assigned to.
  if (isTyped && source.bindings.some(isVariable))
    return `declare var ${name}: typeof import(${from}).__${name};`;
  return `import { __${name} as ${name} } from ${from};`;
}

/** A file imports what it mentions from the block that last declared it, or else from the next. */
function importsOf(group: readonly Unit[], groups: readonly (readonly Unit[])[]): string[] {
  const position = groups.indexOf(group);
  const [earlier, later] = [groups.slice(0, position).flat(), groups.slice(position + 1).flat()];
  const mentioned = new Set(group.flatMap((unit) => [...mentions(unit)]));
  return [...mentioned].flatMap((name) => {
    const declares = ({ names }: Unit): boolean => names.has(name);
    const owners = group.filter((unit) => declares(unit) || unit.extended.has(name));
    const isLeft = (unit: Unit): boolean =>
      declares(unit) && owners.every((owner) => isChecked(unit) && !replaces(owner, unit, name));
    const mayBeLater = owners.length === 0 && !(name in globalThis);
    const source = earlier.findLast(isLeft) ?? (mayBeLater ? later.find(declares) : undefined);
    const home = groups.findIndex((each) => source && each.includes(source));
    return source
      ? importOf(name, source, home, isTypeScript(group[0]?.snippet.language ?? ""))
      : [];
  });
}

export function typeModules(written: readonly Unit[], isMerged: boolean): TypeModule[] {
  const units = isMerged ? written.map(merged) : written;
  const groups = groupsOf(units);
  return groups.flatMap((group, index): TypeModule[] => {
    if (!group.every(isChecked)) return [];
    const ending = endingOf(group[0] as Unit);
    const offsets = new Map<Unit, number>();
    let text = ending.startsWith("js") ? "// @ts-check\n" : "";
    for (const unit of group) {
      offsets.set(written[units.indexOf(unit)] as Unit, countNewlines(text));
      text += `${unit.code}\n;\n`;
    }
    const declared = new Set(group.flatMap(({ names }) => [...names]));
    const exports = [...declared].map((name) => `${name} as __${name}`);
    text += `${importsOf(group, groups).join("\n")}\nexport { ${exports.join(", ")} };\n`;
    const placeOf: TypeModule["placeOf"] = (unit, { line, column }) => {
      const isShifted = isMerged && mergeable(unit).some(({ loc }) => loc?.start.line === line);
      return {
        line: (offsets.get(unit) ?? 0) + line - 1,
        character: column + (isShifted ? MERGING.length : 0),
      };
    };
    return [{ name: `block-${index}.${ending}`, text, offsets, placeOf }];
  });
}
