// Makes a module into the body of a function, for a browser, which cannot import text under a file's name.
import { transform } from "sucrase";
import { topLevelBindings } from "../../../base/languages/outline/javascript.ts";
import { parseCode, parseScript, spanOf, walk } from "../../../base/languages/syntax/javascript.ts";
import { applyWrappings, around, type Wrapping } from "../common/insertions.ts";

const LENT = /const \{[\w, ]*\} = __octoproof\.commonJs;/;

/** Only code inside a class can see its #private fields, so each class offers a look at them. */
function withPeeks(code: string): string {
  const parsed = /#\w/.test(code) ? parseScript(code, "js") : undefined;
  if (!parsed || "error" in parsed) return code;
  const wrappings: Wrapping[] = [];
  walk(parsed.file.program, (node) => {
    if (node.type !== "ClassBody") return;
    const names = node.body.flatMap((member) =>
      member.type === "ClassPrivateProperty" && !member.static ? `#${member.key.id.name}` : [],
    );
    const fields = names.map((name) => `it.${name}`).join(", ");
    const after = `;static { __octoproofPeeks.push((it) => ${names[0]} in it ? [${fields}] : []); }`;
    if (names.length > 0)
      wrappings.push({ start: node.start ?? 0, end: (node.end ?? 1) - 1, before: "", after });
  });
  return applyWrappings(code, wrappings);
}

/** Sucrase would not notice a name that a module lacks, and it garbles `export const a = 1, b = 2`. */
function forSucrase(code: string, isTyped: boolean): string {
  const parsed = /\b(?:im|ex)port\b/.test(code) && parseCode(code, isTyped ? "ts" : "js");
  if (!parsed || "error" in parsed) return code;
  const wrappings = parsed.file.program.body.flatMap((node): Wrapping[] => {
    const span = spanOf(node);
    // In TypeScript, what is imported may be a type.
    if (node.type === "ImportDeclaration" && !isTyped) {
      const names = node.specifiers.flatMap((each) => {
        if (each.type !== "ImportSpecifier") return each.type.includes("Default") ? "default" : [];
        return each.imported.type === "Identifier" ? each.imported.name : each.imported.value;
      });
      const words = [node.source.value, names].map((each) => JSON.stringify(each));
      return [around(span, "", `;require(${words});`)];
    }
    const declared = node.type === "ExportNamedDeclaration" ? node.declaration : undefined;
    if (declared?.type !== "VariableDeclaration" || declared.declarations.length < 2) return [];
    const names = topLevelBindings(parsed.file)
      .filter(({ owner }) => spanOf(owner).start >= span.start && spanOf(owner).end <= span.end)
      .map(({ id }) => id.name);
    return [
      around(span, "", `;export { ${names} };`),
      around({ start: span.start, end: span.start + "export".length }, "/*", "*/"),
    ];
  });
  return applyWrappings(code, wrappings);
}

/** Imports become calls of `require`. Every line stays where it is. */
export function asFunctionBody(code: string, isScript: boolean, isTyped: boolean = false): string {
  const transforms = isTyped ? (["imports", "typescript"] as const) : (["imports"] as const);
  const options = { transforms: [...transforms], disableESTransforms: true };
  if (isScript) return withPeeks(code);
  // The function's own `require` must not be hidden by the one that a block is lent.
  return withPeeks(transform(forSucrase(code.replace(LENT, ""), isTyped), options).code);
}

export function isCommonJs(name: string, text: string): boolean {
  return /\.c?js$/.test(name) && !/^\s*(import|export)\b/m.test(text);
}
