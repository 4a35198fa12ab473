// Lets a block import a file with TypeScript or JSX, a file of its project, and the new text of a file that was saved again.
// Neither hook awaits anything, so they serve both of Node's ways to register them.
import fs from "node:fs";
import { createRequire, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { attempt } from "../../../../base/system/attempt.ts";
import { loadersFor, transformOptions, usesOlderDecorators } from "../typescript.ts";
import { placesInProject } from "./project.ts";

/** A block's name ends with the number of times that files were saved again. Its imports pass it on. */
const GENERATION = /-(\d+)\.[cm]js$|\?saved=(\d+)$/;
const SCRIPT = /^file:.*\.(m?ts|m?js|[jt]sx)(?:\?|$)/;
const jsx = process.env.OCTOPROOF_JSX;

export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  const { parentURL = "", conditions } = context;
  // React 17 has its JSX runtime where only `require` finds it.
  const runtime =
    specifier === `${jsx}/jsx-runtime` &&
    parentURL.startsWith("file:") &&
    ![...conditions].includes("require")
      ? attempt(() => createRequire(parentURL).resolve(specifier))
      : undefined;
  if (runtime?.endsWith(`/${specifier}.js`))
    return nextResolve(pathToFileURL(runtime).href, context);
  const isOwn = /^\.\.?\//.test(specifier) && !parentURL.includes("/node_modules/");
  if (!isOwn || [...conditions].includes("require")) return nextResolve(specifier, context);

  const asked = new URL(specifier, parentURL);
  const parent = parentURL.startsWith("file:") ? fileURLToPath(parentURL) : "";
  const places = [asked, ...placesInProject(specifier, parent).map((each) => pathToFileURL(each))];
  // TypeScript names a file by what it will become. It may leave the extension out, as a bundler lets JSX.
  const endings = jsx === undefined ? [".ts"] : [".ts", ".tsx", ".jsx", ".js"];
  const guesses = places.flatMap(({ href }) => [
    href,
    href.replace(/js(x?)$/, "ts$1"),
    ...["", "/index"].flatMap((part) => endings.map((ending) => href + part + ending)),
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
  const ending = SCRIPT.exec(url)?.[1] ?? "js";
  const isPlain = ending.endsWith("js");
  const mayHaveJsx =
    jsx !== undefined && SCRIPT.test(url) && !/\/(node_modules\/|\.block-)/.test(url);
  if (isPlain && !mayHaveJsx) return nextLoad(url, context);
  const { transformSync } = createRequire(import.meta.url)("esbuild") as typeof import("esbuild");
  const sourcefile = fileURLToPath(url);
  const text = fs.readFileSync(sourcefile, "utf8");
  if (isPlain && attempt(() => transformSync(text, { logLevel: "silent" })))
    return nextLoad(url, context);

  const [usual = "ts", other] = loadersFor(ending);
  const syntax = { hasOlderDecorators: usesOlderDecorators(text), jsx };
  const readAs = (loader: typeof usual): string =>
    transformSync(text, { ...transformOptions(text, loader, syntax), sourcefile }).code;
  const source =
    other && jsx !== undefined ? (attempt(() => readAs(usual)) ?? readAs(other)) : readAs(usual);
  return { format: "module", source, shortCircuit: true };
};
