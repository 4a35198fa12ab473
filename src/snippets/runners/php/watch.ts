// What is put into PHP code.
import { ownFoldersIn } from "../../../base/languages/outline/php.ts";
import { expressionIn } from "../../../base/languages/outline/statements.ts";
import { fieldOf, is, type Node, type Tree } from "../../../base/languages/syntax/tree.ts";
import type { Place } from "../common/braces.ts";
import { around, type Wrapping } from "../common/insertions.ts";

const SITES = "\\Octoproof\\Sites";

export function watch({ site: { id, subject }, kind, node }: Place): Wrapping[] {
  const look = (value: Node): Wrapping => around(value, `${SITES}::value(${id}, (`, "))");
  if (kind === "link") return [look(node)];
  const state = `${id}, ${subject?.startsWith("$") ? `${subject} ?? null` : "null"}`;
  const value = expressionIn(node);
  // Stated values are evaluated beside a value, so a statement with none gets null.
  const noValue = value ? "" : ` ${SITES}::value(${id}, null);`;
  const whole = around(
    node,
    ` try { ${SITES}::enter(${state}); `,
    `${noValue} } catch (\\Throwable $octoproofError) { throw ${SITES}::raised(${id}, $octoproofError); } finally { ${SITES}::leave(${state}); }`,
  );
  return value ? [whole, look(value)] : [whole];
}

/** With `show:output`, the last expression is shown, unless it is there for its effect. */
export function displayOf(last: Node | undefined, code: string, printCall: RegExp): Wrapping[] {
  const value = last && is(last, "expression_statement") ? expressionIn(last) : undefined;
  if (!value || /assignment|update|include|require/.test(value.type)) return [];
  return printCall.test(value.text) || isEchoed(value, code)
    ? []
    : [around(value, `${SITES}::display((`, "))")];
}

/** PHP has no hook for calls, so each function reports its own. */
export function watchCalls(definition: Node, id: string): Wrapping {
  const body = fieldOf(definition, "body") as Node;
  const report = `\\Octoproof\\Driver::called('${id}')`;
  return is(body, "compound_statement")
    ? around(body.children[0] as Node, "", ` ${report};`)
    : around(body, `${report} ?? (`, ")");
}

/** The block is kept out of the scratch folder, but a reader's file would lie beside those it loads. */
export function inFolder(tree: Tree, folder: string): Wrapping[] {
  const quoted = `'${folder.replaceAll("\\", "\\\\").replaceAll("'", "\\'")}'`;
  return ownFoldersIn(tree).map((node) => around(node, `(true ? ${quoted} : `, ")"));
}

/** A statement after `<?=` is a list of things to print, and nothing can be put around it. */
export function isEchoed({ start }: Node, code: string): boolean {
  return code.slice(0, start).trimEnd().endsWith("<?=");
}
