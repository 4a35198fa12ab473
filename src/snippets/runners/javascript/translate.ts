// TypeScript and JSX to JavaScript, with a way back to the lines as they were written.
import { SourceMap } from "node:module";
import type { TransformFailure, TransformResult } from "esbuild";
import type { SnippetError } from "../../../base/model/outcome.ts";
import { loadersFor, type Syntax, transformOptions } from "./typescript.ts";

export interface Translation {
  readonly code: string;
  /** The line of the unit from which a place in `code` comes. */
  lineOf(line: number, column: number): number | undefined;
}

export async function translate(
  code: string,
  ending: string,
  syntax: Syntax,
): Promise<Translation | { error: SnippetError }> {
  const { transform } = await import("esbuild");
  const [usual = "ts", other] = loadersFor(ending);
  const readAs = (loader: typeof usual): Promise<TransformResult> =>
    transform(code, { ...transformOptions(code, loader, syntax), sourcemap: true });
  try {
    const result = await readAs(usual).catch((thrown) =>
      other && syntax.jsx !== undefined ? readAs(other) : Promise.reject(thrown),
    );
    const map = new SourceMap(JSON.parse(result.map));
    const lineOf = (line: number, column: number): number | undefined => {
      const entry = map.findEntry(line - 1, column);
      return "originalLine" in entry ? entry.originalLine + 1 : undefined;
    };
    return { code: result.code, lineOf };
  } catch (thrown) {
    const [first] = (thrown as TransformFailure).errors ?? [];
    if (!first) throw thrown;
    const text = `SyntaxError: ${first.text}`;
    return { error: { text, line: first.location?.line, isCompileError: true } };
  }
}
