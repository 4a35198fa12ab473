// Lets a block import a `.ts` file, a file of its project, and the new text of a file that was saved again.
// Neither hook awaits anything, so they serve both of Node's ways to register them.
import fs from "node:fs";
import { createRequire, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transformOptions, usesOlderDecorators } from "../typescript.ts";
import { placesInProject } from "./project.ts";

/** A block's name ends with the number of times that files were saved again. Its imports pass it on. */
const GENERATION = /-(\d+)\.[cm]js$|\?saved=(\d+)$/;
const TYPESCRIPT = /^file:.*\.m?ts(\?|$)/;

export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  const { parentURL = "", conditions } = context;
  const isOwn = /^\.\.?\//.test(specifier) && !parentURL.includes("/node_modules/");
  if (!isOwn || [...conditions].includes("require")) return nextResolve(specifier, context);

  const asked = new URL(specifier, parentURL);
  const parent = parentURL.startsWith("file:") ? fileURLToPath(parentURL) : "";
  const places = [asked, ...placesInProject(specifier, parent).map((each) => pathToFileURL(each))];
  // TypeScript names a file by what it will become, or leaves the extension out.
  const guesses = places.flatMap(({ href }) => [
    href,
    `${href}.ts`,
    href.replace(/js$/, "ts"),
    `${href}/index.ts`,
  ]);
  const isFile = (href: string): boolean =>
    fs.existsSync(new URL(href)) && fs.statSync(new URL(href)).isFile();
  const url = new URL(guesses.find(isFile) ?? asked);
  const [, ofBlock, ofModule] = GENERATION.exec(parentURL) ?? [];
  const generation = Number(ofBlock ?? ofModule ?? 0);
  if (generation > 0 && url.search === "") url.search = `saved=${generation}`;
  return nextResolve(url.href, context);
};

export const load: LoadHook = (url, context, nextLoad) => {
  if (!TYPESCRIPT.test(url)) return nextLoad(url, context);
  const { transformSync } = createRequire(import.meta.url)("esbuild") as typeof import("esbuild");
  const sourcefile = fileURLToPath(url);
  const text = fs.readFileSync(sourcefile, "utf8");
  const { code } = transformSync(text, {
    ...transformOptions(usesOlderDecorators(text)),
    sourcefile,
  });
  return { format: "module", source: code, shortCircuit: true };
};
