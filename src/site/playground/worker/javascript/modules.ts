// Runs a worker's blocks, and the saved files that they import.
import {
  asFunctionBody,
  isCommonJs,
} from "../../../../snippets/runners/javascript/function-body.ts";
import { findSaved, runBlock, runModule } from "../../../../snippets/runners/javascript/loader.ts";
import { machine } from "../machine.ts";

const loaded = new Map<string, { exports: unknown }>();

export function forgetModules(): void {
  loaded.clear();
}

function requireFrom(from: string): (specifier: string) => unknown {
  return (specifier) => {
    const file = /^\.\.?\//.test(specifier) && findSaved(specifier, from, machine.files);
    if (!file) throw new Error(`Cannot find module '${specifier}' in the browser`);
    const known = loaded.get(file);
    if (known) return known.exports;
    const text = machine.files.get(file) ?? "";
    const module = { exports: file.endsWith(".json") ? JSON.parse(text) : {} };
    loaded.set(file, module);
    if (!file.endsWith(".json")) {
      const body = asFunctionBody(text, isCommonJs(file, text), file.endsWith("ts"));
      runModule(body, file, requireFrom(file), module);
    }
    return module.exports;
  };
}

export async function runInWorker(code: string, file: string, isScript: boolean): Promise<unknown> {
  return runBlock(asFunctionBody(code, isScript), file, isScript, requireFrom(""));
}
