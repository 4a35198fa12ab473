// A variable that some function uses has to be declared outside `main`.

import { isStatement } from "../../../base/languages/outline/item.ts";
import { assignedIn } from "../../../base/languages/syntax/names.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Block, Part } from "./block.ts";
import type { Language } from "./language.ts";

function findGlobals(parts: readonly Part[], language: Language): Part[] {
  const wanted = new Set<string>();
  const noteUses = ({ mentions, node }: Part): void => {
    const own = language.variablesIn([node]);
    for (const name of mentions) if (!own.includes(name)) wanted.add(name);
  };
  parts.filter(({ kind }) => ["declaration", "main", "test"].includes(kind)).forEach(noteUses);
  const globals: Part[] = [];
  for (const part of parts.toReversed()) {
    const isGlobal = part.block.isProgram || part.names.some((name) => wanted.has(name));
    if (part.kind !== "variable" || !isGlobal) continue;
    globals.unshift(part);
    noteUses(part);
  }
  return globals;
}

/** The names that some parts use, by themselves or through the functions that they call. */
function reachOf(users: readonly Part[], declarations: readonly Part[]): Set<string> {
  const names = new Set(users.flatMap(({ mentions }) => mentions));
  for (const name of names) {
    for (const { names: own, owners = [], mentions } of declarations)
      if (own.includes(name) || owners.includes(name)) for (const each of mentions) names.add(each);
  }
  return names;
}

function tooEarly({ names, node }: Part): SnippetError {
  return {
    text: `A function uses "${names[0]}", so it would get its value before the statements above it have run`,
    line: node.line,
    remedy: "Declare it with its type alone, and assign to it on the next line.",
  };
}

/** A global gets its value as the program starts. That is too early if a statement may change what it is made of. */
export function placeGlobals(blocks: readonly Block[], language: Language): void {
  const parts = blocks.flatMap((block) => block.parts);
  const declarations = parts.filter(({ kind }) => kind === "declaration");
  const globals = findGlobals(parts, language);
  for (const part of globals) {
    const before = parts.slice(0, parts.indexOf(part));
    const acting = before.filter(
      (each) => each.late || (isStatement(each) && !language.printCall.test(each.node.text)),
    );
    const [touched, used] = [reachOf(acting, declarations), reachOf([part], declarations)];
    const isTooEarly =
      !part.block.isProgram &&
      globals.some(
        (other) =>
          before.includes(other) &&
          other.names.some(
            (name) => touched.has(name) && used.has(name) && !part.names.includes(name),
          ),
      );
    const late = isTooEarly ? language.lateValue?.(part) : undefined;
    const problem = isTooEarly && !late ? tooEarly(part) : undefined;
    Object.assign(part, { kind: "declaration", isGlobal: true, late, problem });
  }
}

/** A new program gives a global its first value again, which is wrong if a statement has assigned to it. */
export function findLostValue(
  carried: readonly Part[],
  earlier: readonly Block[],
): SnippetError | undefined {
  const parts = earlier.flatMap((block) => (block.isProgram ? [] : block.parts));
  const statements = parts.filter(isStatement);
  const functions = parts.filter(({ kind, isGlobal }) => kind === "declaration" && !isGlobal);
  const reached = reachOf(statements, functions);
  const actors = [
    ...statements,
    ...functions.filter(({ names, owners = [] }) =>
      [...names, ...owners].some((name) => reached.has(name)),
    ),
  ];
  const assigned = assignedIn(actors.map(({ node }) => node));
  const globals = carried.flatMap(({ isGlobal, names }) => (isGlobal ? names : []));
  const name = globals.find((each) => assigned.includes(each));
  if (name === undefined) return undefined;
  return {
    text: `An earlier block changed "${name}", but a new program starts here, in which that change is lost`,
    remedy: "Declare it again in this block, with the value that it should have.",
  };
}
