// Which package turns a session's JSX into elements.
import { createRequire } from "node:module";
import path from "node:path";
import type { Workspace } from "../../../base/model/runner.ts";
import { attempt } from "../../../base/system/attempt.ts";

const SETTING = /"jsxImportSource"\s*:\s*"([^"]+)"/;
const PACKAGE = /^(?:@[^/]+\/)?[^/@]+/;

/**
 * The one that a saved tsconfig.json names, or else the first that has a JSX runtime: of those that the
 * post imports, of those that it lists, and of React and Preact. It is empty for a React from before those.
 */
export function jsxSourceOf(
  { folder, snippets, saved = [] }: Workspace,
  imports: readonly string[],
): string {
  const named = SETTING.exec(
    saved.findLast(({ file }) => file === "tsconfig.json")?.code.text ?? "",
  );
  if (named?.[1]) return named[1];
  const above = path.dirname(folder);
  const { resolve } = createRequire(path.join(above, "index.js"));
  const { packages } = snippets[0] ?? {};
  const listed = typeof packages === "object" ? (packages.npm ?? []) : [];
  const ownerOf = (name: string): string => PACKAGE.exec(name)?.[0] ?? name;
  const candidates = [
    ...imports.filter((name) => !name.startsWith(".")).flatMap((name) => [name, ownerOf(name)]),
    ...listed.map(ownerOf),
    "react",
    "preact",
  ];
  const found = candidates.find((name) => attempt(() => resolve(`${name}/jsx-runtime`)));
  return found ?? (attempt(() => resolve("react")) ? "" : "react");
}
