// TypeScript and JSX to JavaScript, for blocks and for the files that they import.
import type { TransformOptions } from "esbuild";

/** What gives away a decorator of the older kind. */
const SIGNS: readonly RegExp[] = [
  /\b(?:Typed)?PropertyDescriptor\b|\b(?:Class|Method|Property|Parameter)Decorator\b/,
  // It takes a target and a key.
  /\(\s*\w+: (?:any|[Oo]bject|Function),\s*\w+: string\b/,
  // It stands on a parameter.
  /[(,]\s*@\w/,
  /reflect-metadata|experimentalDecorators/,
];

export function usesOlderDecorators(code: string): boolean {
  return /(^|[\s(])@\w/.test(code) && SIGNS.some((sign) => sign.test(code));
}

/** What holds for all the code of a session. */
export interface Syntax {
  readonly hasOlderDecorators: boolean;
  /** If it has JSX: the package whose runtime that calls, or "" for `React.createElement`. */
  readonly jsx?: string;
}

export function transformOptions(
  code: string,
  loader: "ts" | "tsx" | "jsx",
  { hasOlderDecorators, jsx }: Syntax,
): TransformOptions {
  // A comment may name the function to call.
  const isAutomatic = Boolean(jsx) && !/@jsx\s/.test(code);
  return {
    loader,
    ...(isAutomatic && { jsx: "automatic", jsxImportSource: jsx }),
    charset: "utf8",
    keepNames: true,
    logLevel: "silent",
    // Only what no Node has yet, or not the oldest, is rewritten.
    supported: { decorators: false, using: false },
    tsconfigRaw: {
      compilerOptions: {
        experimentalDecorators: hasOlderDecorators,
        useDefineForClassFields: !hasOlderDecorators,
      },
    },
  };
}

/** The ways to read a file or a fence with this ending, the likeliest first. */
export function loadersFor(ending: string): ("ts" | "tsx" | "jsx")[] {
  if (ending === "tsx") return ["tsx"];
  return /^([cm]?ts|typescript)$/.test(ending) ? ["ts", "tsx"] : ["jsx"];
}
