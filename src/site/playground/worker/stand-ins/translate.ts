// Stands in for esbuild, which is 12 MB in a browser. Sucrase keeps every line where it is.
import { transform } from "sucrase";
import { messageOf } from "../../../../base/model/diagnostic.ts";
import type { translate as original } from "../../../../snippets/runners/javascript/translate.ts";

/** Sucrase would drop these without a word. */
const NAMESPACE = /^\s*(export\s+)?(namespace|module)\s+\w/m;

export const translate: typeof original = async (source, ending, { jsx }) => {
  try {
    if (NAMESPACE.test(source)) throw new Error("A namespace cannot be run in the browser");
    const isTyped = ending.includes("ts");
    const { code } = transform(source, {
      transforms: [
        ...(isTyped ? ["typescript" as const] : []),
        ...(/js|x$/.test(ending) ? ["jsx" as const] : []),
      ],
      ...(jsx && { jsxRuntime: "automatic", jsxImportSource: jsx }),
      production: true,
      disableESTransforms: true,
    });
    return { code, lineOf: (line) => line };
  } catch (thrown) {
    return { error: { text: `SyntaxError: ${messageOf(thrown)}`, isCompileError: true } };
  }
};
