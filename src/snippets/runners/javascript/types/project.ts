// The tsconfig.json under which a session is checked.
import path from "node:path";
import type { Workspace } from "../../../../base/model/runner.ts";
import { statOf } from "../../../../base/system/files.ts";
import { ownFiles } from "../../../process/loaded-files.ts";
import type { Syntax } from "../typescript.ts";

/** What a bundler lets a page import. */
const ASSETS = 'declare module "*.css"; declare module "*.svg";\n';

/** Writes it, and gives its path. One that the post has saved is followed, but for how modules are found. */
export function writeProject(
  files: readonly string[],
  workspace: Workspace,
  { hasOlderDecorators, jsx }: Syntax,
  nodeTypes: string | undefined,
): string {
  const { folder, interpreter, snippets } = workspace;
  const saved = [path.join(folder, "tsconfig.json")].filter(statOf);
  const usual = {
    ...(saved.length === 0 && { strict: true }),
    target: "esnext",
    experimentalDecorators: hasOlderDecorators,
    types: nodeTypes ? ["node"] : [],
  };
  const fixed = {
    noEmit: true,
    emitDeclarationOnly: false,
    composite: false,
    incremental: false,
    rootDir: "/",
    skipLibCheck: true,
    noErrorTruncation: true,
    module: "preserve",
    moduleResolution: "bundler",
    moduleDetection: "force",
    allowImportingTsExtensions: true,
    allowJs: true,
    resolveJsonModule: true,
    ...(jsx ? { jsx: "react-jsx", jsxImportSource: jsx } : { jsx: "preserve" }),
    rootDirs: [path.dirname(files[0] ?? ""), folder, ...(interpreter.lookIn ?? [])],
    typeRoots: [
      path.join(folder, "../node_modules/@types"),
      ...(nodeTypes ? [path.dirname(nodeTypes)] : []),
    ],
  };
  const declarations = [
    ...ownFiles(folder).filter((file) => file.endsWith(".d.ts")),
    ...(snippets[0]?.inBrowser ? [workspace.stash("assets.d.ts", ASSETS)] : []),
  ];
  const project = {
    extends: [workspace.stash("usual.json", JSON.stringify({ compilerOptions: usual })), ...saved],
    files: [...files, ...declarations],
    include: [],
    compilerOptions: fixed,
  };
  return workspace.stash("tsconfig.json", JSON.stringify(project));
}
