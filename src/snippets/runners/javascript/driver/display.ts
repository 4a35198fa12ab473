// Reports the value of the last expression of a block with show:output. See results/displays.ts.
import { inspect } from "node:util";
import { send } from "./events.ts";

const { Object, Symbol } = globalThis;
/** How an object shows itself in the notebooks of Deno. */
const OWN_FORMS = Symbol.for("Jupyter.display");

/** What starts work for later is there for its callback, and has no result of its own. */
export function isVoid(value: unknown, shown: string): boolean {
  return value === undefined || /^(Promise|Timeout|Immediate) \{/.test(shown);
}

function formsOf(value: unknown): object | undefined {
  const { [OWN_FORMS]: ownForms, outerHTML } = Object(value);
  if (typeof ownForms === "function") return ownForms.call(value);
  if (typeof outerHTML === "string") return { "text/html": outerHTML };
  const plain = inspect(value, { depth: 4 });
  return isVoid(value, plain) ? undefined : { "text/plain": plain };
}

export function display(value: unknown): void {
  const forms = formsOf(value);
  if (forms) send({ display: 0, forms });
}
