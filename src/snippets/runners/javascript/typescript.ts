// TypeScript to JavaScript, for blocks and for the files that they import.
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

export function transformOptions(hasOlderDecorators: boolean): TransformOptions {
  return {
    loader: "ts",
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
