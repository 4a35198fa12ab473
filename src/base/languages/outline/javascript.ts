// What JavaScript and TypeScript code declares, uses and imports.
import type { File, Identifier, Node } from "@babel/types";
import { isFunction, walk } from "../syntax/javascript.ts";

/** Whether the node itself awaits or yields, apart from the functions in it. */
export function suspends(node: Node): boolean {
  let found = false;
  walk(node, (each) => {
    found ||=
      each.type === "AwaitExpression" ||
      each.type === "YieldExpression" ||
      ("await" in each && each.await === true);
    return !isFunction(each);
  });
  return found;
}

/** A name that is declared, and the node that holds it. */
export interface Binding {
  readonly id: Identifier;
  readonly owner: Node;
}

/** The names that a declaration or a pattern brings in, types among them. */
function bindingsOf(node: Node | null | undefined, owner?: Node): Binding[] {
  if (!node) return [];
  const inside = (...children: readonly (Node | null | undefined)[]): Binding[] =>
    children.flatMap((child) => bindingsOf(child, node));
  switch (node.type) {
    case "Identifier":
      return owner ? [{ id: node, owner }] : [];
    case "VariableDeclaration":
      return inside(...node.declarations.map(({ id }) => id));
    case "TSModuleDeclaration":
      return node.kind === "global" ? [] : inside(node.id);
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSDeclareFunction":
    case "TSEnumDeclaration":
    case "TSImportEqualsDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      return inside(node.id);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration?.type === "Identifier" ? [] : inside(node.declaration);
    case "ImportDeclaration":
      return inside(...node.specifiers);
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return inside(node.local);
    case "ObjectPattern":
      return inside(...node.properties);
    case "ArrayPattern":
      return inside(...node.elements);
    case "ObjectProperty":
      return node.value.type === "AssignmentPattern" ? inside(node.value.left) : inside(node.value);
    case "AssignmentPattern":
      return inside(node.left);
    case "RestElement":
      return inside(node.argument);
    default:
      return [];
  }
}

/** What a block declares for those after it. A `var` counts from inside a loop or a branch too. */
export function topLevelBindings({ program }: File): Binding[] {
  const bindings = program.body.flatMap((statement) => bindingsOf(statement));
  walk(program, (node, parent) => {
    const isNested = parent !== program && !parent?.type.startsWith("Export");
    if (node.type === "VariableDeclaration" && node.kind === "var" && isNested)
      bindings.push(...bindingsOf(node));
    return !isFunction(node) && !node.type.startsWith("Class") && !node.type.startsWith("TSModule");
  });
  return bindings;
}

const HOLDS_VALUES =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TS(TypeAssertion|Module\w+|Enum\w+|ParameterProperty)$/;

/** Every name that the code may use as a value. Some are only properties. */
export function valueNames(file: File): Set<string> {
  const names = new Set<string>();
  walk(file.program, (node) => {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") names.add(node.name);
    return (
      node.type !== "ImportDeclaration" &&
      (!node.type.startsWith("TS") || HOLDS_VALUES.test(node.type))
    );
  });
  return names;
}

/** What the code imports. A name that is computed is the empty one. */
export function sourcesOf({ program }: File): string[] {
  const sources: string[] = [];
  walk(program, (node) => {
    const isCall = node.type === "CallExpression" && node.callee.type === "Import";
    const source = isCall ? node.arguments[0] : "source" in node && node.source;
    if (source) sources.push(source.type === "StringLiteral" ? source.value : "");
  });
  return sources;
}

/** What it asks `require` for. */
export function requiredIn({ program }: File): string[] {
  const sources: string[] = [];
  walk(program, (node) => {
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return;
    const [source] = node.arguments;
    if (node.callee.name === "require" && source?.type === "StringLiteral")
      sources.push(source.value);
  });
  return sources;
}

/** Whether it has only declarations and assignments. What those call is seen as they run. */
export function onlyDefines({ program }: File): boolean {
  return program.body.every((statement) =>
    statement.type === "ExpressionStatement"
      ? statement.expression.type === "AssignmentExpression"
      : statement.type === "EmptyStatement" || !statement.type.endsWith("Statement"),
  );
}
