// A page's saved files and packages. It has no network, so all of them are here from the start.
import { findSaved, runModule } from "../../javascript/loader.ts";
import type { SavedFile } from "../step.ts";

const TYPES: Readonly<Record<string, string>> = {
  css: "text/css",
  html: "text/html",
  json: "application/json",
  svg: "image/svg+xml",
};
const REQUIRED = /\brequire\(["']([^"'.][^"']*)["']\)/g;

const files = new Map<string, SavedFile>();
const modules = new Map<string, { exports: unknown }>();
/** The exports of modules that are still running, and so may not have all their names yet. */
const unfinished = new Set<unknown>();
const packages = new Map<string, { value: unknown } | { thrown: unknown }>();

export function save(saved: Readonly<Record<string, SavedFile>>): void {
  if (Object.keys(saved).some((name) => files.has(name))) modules.clear();
  for (const [name, file] of Object.entries(saved)) files.set(name, file);
}

/** The saved file that an address leads to. */
export function savedAt(
  address: string,
  from: string = "",
): (SavedFile & { name: string; type: string }) | undefined {
  const name = /^(\w+:|\/\/|#|$)/.test(address) ? undefined : findSaved(address, from, files);
  const file = files.get(name ?? "");
  const type = TYPES[name?.split(".").at(-1) ?? ""] ?? "text/plain";
  return name && file ? { ...file, name, type } : undefined;
}

export function dataAddressOf(address: string, from?: string): string | undefined {
  const { type, text } = savedAt(address, from) ?? {};
  return text && `data:${type};charset=utf-8,${encodeURIComponent(text).replace(/['()]/g, escape)}`;
}

export function withSavedAddresses(css: string, from?: string): string {
  return css.replace(
    /url\(\s*(["']?)([^"')]+)\1\s*\)|(?<=@import\s+)(["'])(.+?)\3/g,
    (whole, ...found) => {
      const address = dataAddressOf(found[1] ?? found[3], from);
      return address ? `url("${address}")` : whole;
    },
  );
}

export function addStyle(css: string, from?: string): void {
  const style = document.createElement("style");
  style.textContent = withSavedAddresses(css, from);
  document.head.append(style);
}

/** Evaluates the packages that some code imports, directly or through saved files, as a browser would first. */
export async function loadPackages(body: string): Promise<void> {
  const bodies = new Set([body]);
  for (const each of bodies)
    for (const [name, file] of files)
      if (each.includes(name.replace(/^.*\/|\.\w+$/g, "")) || name.includes("index."))
        bodies.add(file.body ?? "");
  for (const [, name = ""] of [...bodies].join("\n").matchAll(REQUIRED)) {
    const load: (() => Promise<object>) | undefined = Reflect.get(window, "__octoproofPackages")?.[
      name
    ];
    if (!load || packages.has(name)) continue;
    const result = await load().then(
      (value) => ({ value: { __esModule: true, ...value } }),
      (thrown) => ({ thrown }),
    );
    packages.set(name, result);
    if ("value" in result && name.endsWith(".css")) addStyle(Reflect.get(result.value, "default"));
  }
}

function exportsOf(specifier: string, from: string): unknown {
  const known = packages.get(specifier);
  if (known && "thrown" in known) {
    const { message = known.thrown, code } = (known.thrown ?? {}) as NodeJS.ErrnoException;
    throw Object.assign(new Error(String(message)), { code });
  }
  if (known) return known.value;
  const file = /^\.{0,2}\//.test(specifier) ? savedAt(specifier, from) : undefined;
  if (!file)
    throw Object.assign(new Error(`Cannot find module '${specifier}'`), {
      code: "MODULE_NOT_FOUND",
    });
  const { name, text, body, type } = file;
  const module = modules.get(name) ?? { exports: {} };
  if (modules.has(name)) return module.exports;
  modules.set(name, module);
  const first = module.exports;
  unfinished.add(first);
  if (body !== undefined) runModule(body, name, requireFrom(name), module);
  else if (type === "text/css") addStyle(text, name);
  else module.exports = type === "application/json" ? JSON.parse(text) : dataAddressOf(name);
  unfinished.delete(first);
  return module.exports;
}

/** `names` are those that an import asks for. */
export function requireFrom(from: string): (specifier: string, names?: string[]) => unknown {
  return (specifier, names) => {
    const exports = exportsOf(specifier, from);
    const offered: { __esModule?: boolean } = Object(exports);
    const isLacking = (name: string): boolean =>
      !(name in offered) && (name !== "default" || offered.__esModule === true);
    const lacking = Array.isArray(names) && !unfinished.has(exports) && names.find(isLacking);
    if (!lacking) return exports;
    throw new SyntaxError(
      `The requested module '${specifier}' does not provide an export named '${lacking}'`,
    );
  };
}

/** `fetch` answers for saved files. */
export function serveSaved(onFetch: () => void): void {
  const { fetch } = window;
  window.fetch = async (address, options): Promise<Response> => {
    const written = address instanceof Request ? address.url : String(address);
    const file = savedAt(written);
    if (!file && !/^(data|blob):/.test(written))
      throw new TypeError(`Failed to fetch ${written}: the page has no network`);
    const response = file
      ? new Response(file.text, { headers: { "Content-Type": file.type } })
      : await fetch(address, options);
    onFetch();
    return response;
  };
}
