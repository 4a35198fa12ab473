import { type ParserOptions, parse, parseExpression } from "@babel/parser";
import type { File, Node } from "@babel/types";
import MagicString from "magic-string";
import type { SnippetError } from "../../model/runner.ts";
import { findMarkers, type Marker, misplacedMarker } from "../markers.ts";

function parseBlock(
  code: string,
  isTypeScript: boolean,
  options: ParserOptions = {},
): File | SnippetError {
  try {
    return parse(code, {
      sourceType: "module",
      plugins: isTypeScript ? ["typescript"] : [],
      attachComment: false,
      ...options,
    });
  } catch (thrown) {
    const { message, loc } = thrown as Error & { loc?: { line: number } };
    return { text: `SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`, line: loc?.line };
  }
}

/** Code that is only parsed may be a script or a part of a function, as well as a module. */
export function findSyntaxError(code: string, isTypeScript: boolean): SnippetError | undefined {
  const lenient = { allowReturnOutsideFunction: true, allowUndeclaredExports: true };
  const asModule = parseBlock(code, isTypeScript, lenient);
  if (!("text" in asModule)) return undefined;
  return "text" in parseBlock(code, isTypeScript, { ...lenient, sourceType: "script" })
    ? asModule
    : undefined;
}

/**
 * Makes a block into an ES module with the same line numbers. Its `=>` comments become checks, and
 * it shares its top-level names with later blocks, which are free to declare them again.
 */
export async function toModule(
  code: string,
  isTypeScript: boolean,
): Promise<{ code: string; markers: Marker[] } | { error: SnippetError }> {
  const file = parseBlock(code, isTypeScript, { allowUndeclaredExports: true });
  if ("text" in file) return { error: file };
  const edited = new MagicString(code);
  if (file.program.interpreter) edited.overwrite(0, file.program.interpreter.end ?? 0, " ");
  const markers = placeChecks(file, code, edited);
  const shared = file.program.body
    .flatMap(declaredNames)
    .map((name) => `["${name}", () => ${name}, ($$value) => { ${name} = $$value; }]`);
  const module = edited.prepend(`__octoproof.share([${shared.join(", ")}]); `).toString();
  if (!isTypeScript) return { code: module, markers };
  const { transform } = await import("sucrase");
  return {
    code: transform(module, { transforms: ["typescript"], disableESTransforms: true }).code,
    markers,
  };
}

function declaredNames(node: Node | null | undefined): string[] {
  if (
    !node ||
    ("declare" in node && node.declare) ||
    ("importKind" in node && node.importKind === "type")
  )
    return [];
  switch (node.type) {
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => declaredNames(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return declaredNames(node.id);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return /Declaration$/.test(node.declaration?.type ?? "")
        ? declaredNames(node.declaration)
        : [];
    case "ImportDeclaration":
      return node.specifiers.flatMap(declaredNames);
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return [node.local.name];
    case "ObjectPattern":
      return node.properties.flatMap(declaredNames);
    case "ArrayPattern":
      return node.elements.flatMap(declaredNames);
    case "ObjectProperty":
      return declaredNames(node.value);
    case "AssignmentPattern":
      return declaredNames(node.left);
    case "RestElement":
      return declaredNames(node.argument);
    default:
      return [];
  }
}

/** The expression that each statement with a value has, by the offset at which the statement ends. */
function collectValues(node: unknown, values: Map<number, Node>): void {
  if (typeof node !== "object" || node === null) return;
  const each = node as Node;
  const value =
    (each.type === "ExpressionStatement" && each.expression) ||
    (each.type === "Directive" && each.value) ||
    (each.type === "ReturnStatement" && each.argument) ||
    (each.type === "VariableDeclaration" && each.declarations.at(-1)?.init);
  if (value) values.set(each.end ?? 0, value);
  for (const [key, child] of Object.entries(node)) if (key !== "loc") collectValues(child, values);
}

function placeChecks(file: File, code: string, edited: MagicString): Marker[] {
  const comments = file.comments ?? [];
  const lineComments = comments.filter(({ type }) => type === "CommentLine");
  const markers = findMarkers(
    lineComments.map(({ loc, value }) => ({ line: loc?.start.line ?? 0, text: `//${value}` })),
    code,
  );
  const values = new Map<number, Node>();
  if (markers.length > 0) collectValues(file.program, values);
  const commentStarts = new Map(comments.map(({ start, end }) => [end, start]));

  for (const [id, { line, expected }] of markers.entries()) {
    let end = lineComments.find(({ loc }) => loc?.start.line === line)?.start ?? 0;
    while (commentStarts.has(end) || /\s/.test(code[end - 1] ?? ""))
      end = commentStarts.get(end) ?? end - 1;
    const value = values.get(end);
    if (!value) throw misplacedMarker(line);
    const stated = isOneValue(expected)
      ? `() => eval(${JSON.stringify(`(${expected}\n)`)})`
      : "undefined";
    const logged =
      value.type === "CallExpression" && code.startsWith("console.log(", value.start ?? 0)
        ? value.arguments
        : [];
    if (logged.length > 0) {
      edited.prependRight(
        (value.start ?? 0) + "console.log(".length,
        `...__octoproof.checkLogged(${id}, ${stated}, `,
      );
      edited.appendLeft((value.end ?? 0) - 1, ")");
    } else {
      edited
        .appendLeft(value.start ?? 0, `__octoproof.check(${id}, ${stated}, (`)
        .prependRight(value.end ?? 0, "))");
    }
  }
  return markers;
}

/** "1, 2" would evaluate to 2, so it is left to be compared as text. */
function isOneValue(text: string): boolean {
  try {
    return parseExpression(text).type !== "SequenceExpression";
  } catch {
    return false;
  }
}
