// Has each function of a block that only defines report its own calls.
import {
  isFunction,
  parseCode,
  parseScript,
  spanOf,
  walk,
} from "../../../base/languages/syntax/javascript.ts";
import { applyWrappings, around, type Wrapping } from "../common/insertions.ts";
import type { Compiled } from "../javascript/compile.ts";

/** `ids` are those of the compiled block's functions, in their order. */
export function withCallReports(
  { code, functions, frameLength }: Compiled,
  isScript: boolean,
  ids: readonly string[],
): string {
  const parsed = ids.length > 0 ? (isScript ? parseScript : parseCode)(code, "js") : undefined;
  if (!parsed || "error" in parsed) return code;
  const wrappings = new Map<string, Wrapping>();
  walk(parsed.file.program, (node) => {
    const id = isFunction(node) && ids[functions.indexOf((node.end ?? 0) - frameLength)];
    if (!id || wrappings.has(id) || !("body" in node) || !node.body || Array.isArray(node.body))
      return;
    const [{ start, end }, report] = [
      spanOf(node.body),
      `__octoproof.called(${JSON.stringify(id)})`,
    ];
    wrappings.set(
      id,
      node.body.type === "BlockStatement"
        ? { start: start + 1, end: end - 1, before: `${report};`, after: "" }
        : around({ start, end }, `(${report}, `, ")"),
    );
  });
  return applyWrappings(code, [...wrappings.values()]);
}
