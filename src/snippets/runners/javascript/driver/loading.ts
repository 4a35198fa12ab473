// Which files the session has loaded, and loading afresh those that were saved again.
import fs from "node:fs";
import module from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { inspector } from "./inspector.ts";
import { placesInProject } from "./project.ts";

const { Object, Reflect, Set, URL } = globalThis;
const require = module.createRequire(import.meta.url);
const read = new Set<string>();
const reported = new Set<string>();
let hasHooks = false;
let isListening = false;

export async function useHooks(jsx: string | undefined): Promise<void> {
  if (hasHooks) return;
  hasHooks = true;
  // The hooks may be in another thread.
  if (jsx !== undefined) process.env.OCTOPROOF_JSX = jsx;
  // Node 26 warns of `register`, and Node 20 has nothing else.
  const { registerHooks } = module as { registerHooks?(hooks: object): void };
  if (registerHooks) registerHooks({ ...(await import("./hooks.js" as string)) });
  else module.register("./hooks.js", import.meta.url);
}

export function forgetRequired(folder: string): void {
  for (const file of Object.keys(require.cache)) {
    if (file.startsWith(`${folder}/`) && !file.includes("/node_modules/"))
      delete require.cache[file];
  }
}

type Resolve = (specifier: string, parent?: { filename?: string }, ...rest: unknown[]) => string;

/** Node 20 has no hook for `require`. */
function requireFromProject(): void {
  const resolve: Resolve = Reflect.get(module, "_resolveFilename").bind(module);
  const withProject: Resolve = (specifier, parent, ...rest) => {
    const isRelative = /^\.\.?(\/|$)/.test(specifier);
    const places = isRelative ? placesInProject(specifier, parent?.filename ?? "") : [];
    for (const place of places.length > 0 ? [specifier, ...places] : []) {
      try {
        return resolve(place, parent, ...rest);
      } catch {}
    }
    return resolve(specifier, parent, ...rest);
  };
  Reflect.set(module, "_resolveFilename", withProject);
}

function note(file: unknown): void {
  if (file instanceof URL && file.protocol === "file:") read.add(fileURLToPath(file));
  else if (typeof file === "string") read.add(path.resolve(file));
}

/** Only the inspector knows the ES modules on every Node. It tells of those so far, then lets go. */
function noteModules(): void {
  const session = inspector();
  if (!isListening) {
    session.on("Debugger.scriptParsed", ({ params: { url } }) => {
      if (url.startsWith("file:")) note(new URL(url));
    });
  }
  isListening = true;
  session.post("Debugger.enable");
  session.post("Debugger.disable");
}

export function newlyLoaded(importsFiles: boolean): string[] {
  if (importsFiles) noteModules();
  const own = path.resolve(fileURLToPath(import.meta.url), "../../../..");
  const files = [...read, ...Object.keys(require.cache)].filter(
    (file) => !reported.has(file) && !file.startsWith(own),
  );
  for (const file of files) reported.add(file);
  return files;
}

for (const [owner, name] of [
  [fs, "readFileSync"],
  [fs, "readFile"],
  [fs, "createReadStream"],
  [fs.promises, "readFile"],
] as const) {
  const apply: ProxyHandler<() => unknown>["apply"] = (target, self, words) => {
    note(words[0]);
    return Reflect.apply(target, self, words);
  };
  Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
}
if (process.env.OCTOPROOF_PROJECT) requireFromProject();
module.syncBuiltinESMExports();
