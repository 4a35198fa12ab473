import { types } from "node:util";
import { lackingOf } from "./lacking.ts";
import { RETIRED } from "./names.ts";
import { show } from "./values.ts";

const { Error, Number, String } = globalThis;

export function errorText(thrown: unknown): string {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) return `Thrown: ${show(thrown)}`;
  const { name, message, code } = thrown as NodeJS.ErrnoException;
  const type = name === "Error" ? thrown.constructor.name : name;
  const text = String(message)
    .replace(/\/\S*\/\.block-[\d-]+\.[cm]js/g, "this block")
    .replaceAll(`${RETIRED}'`, "'");
  return `${type}${typeof code === "string" ? ` [${code}]` : ""}: ${text}`;
}

export function describeError(thrown: unknown): object {
  const type = thrown instanceof Error ? thrown.name : undefined;
  return {
    error: errorText(thrown),
    type,
    isUnknownName: type === "ReferenceError",
    lacks: lackingOf(thrown),
  };
}

/** Where in the file an error's stack last was. */
export function placeOf(thrown: unknown, file: string): { line?: number; column?: number } {
  const stack = String((thrown as Error | undefined)?.stack);
  const [, line, column = "0"] = /^(\d+)(?::(\d+))?/.exec(stack.split(`${file}:`)[1] ?? "") ?? [];
  return line ? { line: Number(line), column: Number(column) } : {};
}
