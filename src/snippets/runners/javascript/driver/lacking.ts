// What a JavaScript error says is missing. Its type or code gives the kind, and its message the name.
import type { Lacking } from "../../../../base/model/outcome.ts";

/** What a page has and Node does not. */
const OF_A_PAGE =
  /^(?:window|document|navigator|location|history|(?:local|session)Storage|indexedDB|alert|confirm|prompt|customElements|getComputedStyle|matchMedia|(?:request|cancel)AnimationFrame|addEventListener|XMLHttpRequest|DOMParser|FileReader|Image|Element|Node|CSS\w*|(?:HTML|SVG)\w*Element|(?:Intersection|Mutation|Resize)Observer)$/;
const NO_MODULE: readonly unknown[] = ["ERR_MODULE_NOT_FOUND", "MODULE_NOT_FOUND"];
const NO_SERVER: readonly unknown[] = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "ENETUNREACH"];

/** A path is a file, and anything else starts with a package's name. */
export function lackOfImport(specifier: string): Lacking {
  if (/^[./]/.test(specifier)) return { kind: "file", name: specifier };
  return { kind: "module", name: /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] };
}

export function lackingOf(thrown: unknown): Lacking | undefined {
  if (!(thrown instanceof Error)) return undefined;
  const { name: type, code, path, cause } = thrown as NodeJS.ErrnoException;
  const message = String(thrown.message);
  const name = type === "ReferenceError" && /^(\S+) is not defined/.exec(message)?.[1];
  if (name)
    return { kind: OF_A_PAGE.test(name) && !("document" in globalThis) ? "page" : "name", name };
  if (NO_MODULE.includes(code)) {
    const specifier = message.split("'")[1] ?? "";
    return lackOfImport(specifier.replace(`${globalThis.process?.env?.HOME}/`, "./"));
  }
  if (type === "TypeError" && "document" in globalThis && / of null\b/.test(message))
    return { kind: "element" };
  if (code === "ENOENT") return { kind: "file", name: path };
  const codes = [code, (cause as NodeJS.ErrnoException | undefined)?.code];
  return codes.some((each) => NO_SERVER.includes(each)) ? { kind: "server" } : undefined;
}
