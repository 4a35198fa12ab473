// Makes a module into the body of a function, for a browser, which cannot import text under a file's name.
import { transform } from "sucrase";
import { parseScript, walk } from "../../../base/languages/syntax/javascript.ts";
import { applyWrappings, type Wrapping } from "../common/insertions.ts";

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

/** Imports become calls of `require`. Every line stays where it is. */
export function asFunctionBody(code: string, isScript: boolean, isTyped: boolean = false): string {
  const transforms = isTyped ? (["imports", "typescript"] as const) : (["imports"] as const);
  const options = { transforms: [...transforms], disableESTransforms: true };
  // The function's own `require` must not be hidden by the one that a block is lent.
  return withPeeks(isScript ? code : transform(code.replace(LENT, ""), options).code);
}

export function isCommonJs(name: string, text: string): boolean {
  return /\.c?js$/.test(name) && !/^\s*(import|export)\b/m.test(text);
}
