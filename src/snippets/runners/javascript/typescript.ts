// TypeScript to JavaScript, for blocks and for the files that they import.
import type { TransformOptions } from "esbuild";

/** A decorator of the older kind takes a descriptor, or stands on a parameter. */
const OLDER_DECORATORS =
  /\b(?:Typed)?PropertyDescriptor\b|\bpropertyKey\b|\b(?:Class|Method|Property|Parameter)Decorator\b|[(,]\s*@\w|reflect-metadata|experimentalDecorators/;

export function usesOlderDecorators(code: string): boolean {
  return /(^|[\s(])@\w/.test(code) && OLDER_DECORATORS.test(code);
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
