// Checks a session's types with the blog's own TypeScript, through its command, which 5, 6 and 7 share.
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type { Outcome, SnippetError, Workspace } from "../../../model/runner.ts";
import { SavedFiles } from "../shared/saved-files.ts";
import { hasOlderDecorators } from "./compile.ts";
import { type Binding, isTypeScript, topLevelBindings } from "./syntax.ts";
import type { Unit } from "./units.ts";

type Verdict = Pick<Outcome, "flaws" | "notes" | "hasCheckedTypes" | "loaded" | "missing">;

interface Complaint {
  /** Absolute. Empty for an error in the settings. */
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly message: string;
}

const REPORT = /^(?:(.+)\((\d+),\d+\): )?error (TS\d+): (.*(?:\n {2}.*)*)/gm;
const REMEDY =
  "Correct the types. If the error is the point, name its code with throws: on the fence.";
/** A package that has no types is no fault of the post's. */
const UNTYPED_MODULE = "TS7016";

function findPackage(name: string, root: string): string | undefined {
  // As an optional peer, it is the blog's copy that the engine finds, too.
  for (const from of [path.join(root, "index.js"), import.meta.url]) {
    try {
      return path.dirname(createRequire(from).resolve(`${name}/package.json`));
    } catch {}
  }
  return undefined;
}

function needsNodeTypes({ code, message }: Complaint): boolean {
  const name = /'([^']+)'/.exec(message)?.[1] ?? "";
  return (
    /^TS25(80|91)$/.test(code) ||
    (code === "TS2307" && isBuiltin(name)) ||
    /^(__\w+name|NodeJS)$/.test(name)
  );
}

export class TypeChecker {
  readonly #workspace: Workspace;
  readonly #units: readonly Unit[];
  readonly #saved: SavedFiles;
  readonly #compiler: string | undefined;
  readonly #nodeTypes: string | undefined;
  readonly #files: Map<Unit, string> = new Map();
  #errors: readonly Complaint[] | undefined;
  #loaded: string[];

  constructor(workspace: Workspace, units: readonly Unit[]) {
    this.#workspace = workspace;
    this.#units = units.filter(({ parsed }) => "file" in parsed);
    this.#saved = new SavedFiles(workspace.folder, /\.(?:[cm]?[jt]s|json)$/);
    this.#compiler = findPackage("typescript", workspace.root);
    this.#nodeTypes = findPackage("@types/node", workspace.root);
    // Installing either one changes the verdict.
    this.#loaded = ["typescript", "@types/node"].map((name) =>
      path.join(workspace.root, "node_modules", name, "package.json"),
    );
  }

  /** One run serves all the blocks, until a file that they may import is saved. */
  async refresh(): Promise<void> {
    const { added, changed } = this.#saved.look();
    if (!this.#compiler || (this.#errors && added.length + changed.length === 0)) return;
    const workspace = this.#workspace;
    for (const [index, unit] of this.#units.entries()) {
      if (isTypeScript(unit.snippet.language))
        this.#files.set(unit, workspace.stash(`block-${index}.ts`, this.#asModule(unit)));
    }
    const project = workspace.stash("tsconfig.json", JSON.stringify(this.#project()));
    const command = [process.execPath, path.join(this.#compiler, "bin/tsc"), "-p", project];
    const status = await workspace.execute([...command, "--pretty", "false", "--listFiles"]);
    const report = workspace.takeOutput();
    const errors = [...report.matchAll(REPORT)].map(([, file, line, code = "", message = ""]) => ({
      file: file ? path.resolve(workspace.folder, file) : "",
      line: Number(line),
      code,
      message,
    }));
    if (status !== 0 && errors.length === 0) throw new Error(`tsc failed: ${report}`);
    this.#errors = errors.filter(({ code }) => code !== UNTYPED_MODULE);
    const listed = report.split("\n").filter((line) => /^\/.*\.([cm]?[jt]s|json)$/.test(line));
    this.#loaded.push(path.join(this.#compiler, "package.json"), ...listed);
  }

  verdictOn(unit: Unit): Verdict {
    const loaded = this.#loaded.splice(0);
    const unchecked = (why: string, remedy: string): Verdict => ({
      loaded,
      notes: [{ text: `Its types were not checked: ${why}`, remedy }],
    });
    if (!this.#errors) {
      if (/^TS\d+$/.test(unit.snippet.throws ?? ""))
        return { loaded, missing: "the typescript package" };
      const isFirst = this.#units.find(({ snippet }) => isTypeScript(snippet.language)) === unit;
      return isFirst
        ? unchecked("the blog has no TypeScript", "npm install --save-dev typescript @types/node")
        : {};
    }
    const general = this.#errors.find(({ file }) => file === "" || file.endsWith("/tsconfig.json"));
    if (general) return unchecked(general.message, "Upgrade typescript to 5.4 or later.");

    const own = this.#errors.filter(
      ({ file }) => file === this.#files.get(unit) || this.#isImported(file, unit),
    );
    if (!this.#nodeTypes && own.some(needsNodeTypes))
      return unchecked("Node's types are missing", "npm install --save-dev @types/node");
    return { loaded, hasCheckedTypes: true, flaws: own.map((error) => this.#asFlaw(error, unit)) };
  }

  #isImported(file: string, { code }: Unit): boolean {
    return (
      file.startsWith(`${this.#workspace.folder}/`) && code.includes(`/${path.parse(file).name}`)
    );
  }

  #asFlaw({ file, line, code, message }: Complaint, unit: Unit): SnippetError {
    const isOwn = file === this.#files.get(unit);
    const place = isOwn ? "" : ` (${path.relative(this.#workspace.folder, file)}, line ${line})`;
    return {
      text: `${code}: ${message}${place}`,
      line: isOwn ? line : 1,
      remedy: REMEDY,
      isCompileError: true,
    };
  }

  #project(): object {
    const files = [...this.#files.values()];
    return {
      files,
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        target: "esnext",
        module: "preserve",
        moduleResolution: "bundler",
        moduleDetection: "force",
        allowImportingTsExtensions: true,
        allowJs: true,
        resolveJsonModule: true,
        experimentalDecorators: hasOlderDecorators(this.#units),
        rootDirs: [path.dirname(files[0] ?? ""), this.#workspace.folder],
        typeRoots: this.#nodeTypes ? [path.dirname(this.#nodeTypes)] : [],
        types: this.#nodeTypes ? ["node"] : [],
      },
    };
  }

  /** A block imports what it mentions from the block that last declared it, or else from the next. */
  #asModule(unit: Unit): string {
    const exports = `export { ${[...unit.names].map((name) => `${name} as __${name}`).join(", ")} };`;
    const position = this.#units.indexOf(unit);
    const others = [
      ...this.#units.slice(0, position).reverse(),
      ...this.#units.slice(position + 1),
    ];
    const mentioned = new Set(unit.code.match(/[\p{ID_Continue}$]+/gu));
    const imports = [...mentioned].flatMap((name) => {
      const source = unit.names.has(name) ? undefined : others.find(({ names }) => names.has(name));
      const isShadowingLater =
        source && this.#units.indexOf(source) > position && name in globalThis;
      return source && !isShadowingLater ? this.#importOf(name, source) : [];
    });
    return `${imports.join(" ")} ${unit.code}\n${exports}\n`;
  }

  #importOf(name: string, source: Unit): string {
    const from = `"./block-${this.#units.indexOf(source)}.ts"`;
    if (!isTypeScript(source.snippet.language))
      return `declare var ${name}: any; type ${name} = any;`;
    const bindings = "file" in source.parsed ? topLevelBindings(source.parsed.file) : [];
    const isVariable = ({ id, owner }: Binding): boolean =>
      id.name === name && owner.type === "VariableDeclaration" && owner.kind !== "const";
    // An import cannot be assigned to.
    if (bindings.some(isVariable)) return `declare let ${name}: typeof import(${from}).__${name};`;
    return `import { __${name} as ${name} } from ${from};`;
  }
}
