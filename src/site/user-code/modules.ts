import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createJiti, type Jiti } from "jiti";
import { BlogError, error, messageOf } from "../../base/model/diagnostic.ts";
import { packageFile, relativeFile } from "../../base/system/files.ts";
import { importsOf } from "./imports.ts";

/** Node 20 cannot load TypeScript, so a blog's own code goes through jiti. */
function loaderFor(root: string): Jiti {
  return createJiti(path.join(root, "package.json"), {
    moduleCache: false,
    // The blog's code gets the engine that is running, wherever that is installed.
    alias: { octoproof: packageFile("dist/index.js") },
    nativeModules: ["octoproof"],
  });
}

export function resolveModule(
  root: string,
  name: string,
  from: string = path.join(root, "package.json"),
): string | undefined {
  const url = loaderFor(root).esmResolve(name, { try: true, parentURL: from });
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export async function importDefault(root: string, file: string): Promise<unknown> {
  try {
    return await loaderFor(root).import(file, { default: true });
  } catch (thrown) {
    throw codeError(root, file, thrown);
  }
}

/** Places what a blog's own code threw, by the first mention of its file in the stack. */
export function codeError(root: string, file: string, thrown: unknown): BlogError {
  const trace = thrown instanceof Error ? `${thrown.message}${thrown.stack}` : "";
  const line = Number(trace.split(`${file}:`)[1]?.match(/^\d+/)?.[0] ?? 1);
  const message = messageOf(thrown).split("\n")[0]?.trim() ?? "";
  return new BlogError(
    error(
      { file: relativeFile(root, file), line },
      message,
      "Correct that line of the blog's own code, or install the package that it imports.",
    ),
  );
}

/** A module and the local files that it imports, so that a change to any of them clears caches. */
export function moduleFiles(
  root: string,
  file: string,
  found: Set<string> = new Set(),
): Set<string> {
  if (found.has(file)) return found;
  found.add(file);
  const names = /\.[cm]?[jt]sx?$/.test(file) ? importsOf(fs.readFileSync(file, "utf8"), file) : [];
  for (const name of names.filter((each) => /^\.{1,2}\//.test(each))) {
    const imported = resolveModule(root, name, file);
    if (imported) moduleFiles(root, imported, found);
  }
  return found;
}
