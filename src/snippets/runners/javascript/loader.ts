// Runs blocks and saved files in a browser, as the functions that function-body.ts has made of them.
import { HIDING } from "./driver/names.ts";

type Require = (specifier: string) => unknown;

// biome-ignore lint/security/noGlobalEval: running the post's code is the point
const evaluate: (code: string) => (...words: unknown[]) => unknown = globalThis.eval;
const ENDINGS: readonly string[] = [".ts", ".tsx", ".js", ".jsx", ".json"];

/** The saved file that a relative specifier means. */
export function findSaved(
  specifier: string,
  from: string,
  files: ReadonlyMap<string, unknown>,
): string | undefined {
  const name = decodeURIComponent(new URL(specifier, `file:///${from}`).pathname.slice(1));
  const guesses = ["", "/index"].flatMap((part) => ENDINGS.map((ending) => name + part + ending));
  return [name, ...guesses, name.replace(/js(x?)$/, "ts$1")].find((each) => files.has(each));
}

export function runModule(
  body: string,
  file: string,
  require: Require,
  module: { exports: unknown },
): void {
  const source = `(function (require, module, exports) { ${body}\n})\n//# sourceURL=${encodeURI(file)}`;
  evaluate(source)(require, module, module.exports);
}

/** Settles when the block's top level has run. Nothing that is added takes a line of its own. */
export async function runBlock(
  body: string,
  file: string,
  isScript: boolean,
  require: Require,
): Promise<unknown> {
  const scope = HIDING in globalThis ? `with (${HIDING}) ` : "";
  const source = `${scope}((require, module, exports) => async function () { ${body}\n})\n//# sourceURL=${encodeURI(file)}`;
  const module = { exports: {} };
  const block = evaluate(source)(require, module, module.exports) as () => Promise<unknown>;
  return block.call(isScript ? module.exports : undefined);
}
