// Checks a session's types with the blog's own TypeScript, through its command, which 5, 6 and 7 share.
import { isBuiltin } from "node:module";
import path from "node:path";
import { isTypeScript } from "../../../base/languages/syntax/javascript.ts";
import { countNewlines } from "../../../base/model/diagnostic.ts";
import type { Outcome, SnippetError, Workspace } from "../../../base/model/runner.ts";
import { findPackage } from "../../../base/system/packages.ts";
import { ownFiles } from "../../process/loaded-files.ts";
import { isTypeCode } from "../../results/stated-errors.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { hasOlderDecorators } from "./compile.ts";
import { optsOut, type TypeModule, typeModules } from "./type-modules.ts";
import type { Unit } from "./units.ts";
import { IMPORTABLE } from "./units.ts";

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
/** A package that has no types, and a reference to a saved declaration file, which is included anyway. */
const NOT_THE_POSTS: readonly string[] = ["TS7016", "TS6053"];

/** The codes of "cannot find name", with the hint that Node has it. */
const NODE_NAMES: readonly string[] = ["TS2580", "TS2591"];

function needsNodeTypes({ code, message }: Complaint): boolean {
  const name = message.split("'")[1] ?? "";
  const isNodes =
    code === "TS2307" ? isBuiltin(name) : ["__dirname", "__filename", "NodeJS"].includes(name);
  return NODE_NAMES.includes(code) || isNodes;
}

export class TypeChecker {
  readonly #workspace: Workspace;
  readonly #units: readonly Unit[];
  readonly #saved: SavedFiles;
  readonly #compiler: string | undefined;
  readonly #nodeTypes: string | undefined;
  /** By their files. */
  readonly #modules: Map<string, TypeModule> = new Map();
  #errors: readonly Complaint[] | undefined;
  #loaded: string[];

  constructor(workspace: Workspace, units: readonly Unit[]) {
    this.#workspace = workspace;
    this.#units = units.filter(({ parsed }) => "file" in parsed);
    this.#saved = new SavedFiles(workspace.folder, IMPORTABLE);
    // The post's own packages lie above its folder.
    const roots = [path.dirname(workspace.folder), workspace.root];
    this.#compiler = findPackage("typescript", ...roots);
    this.#nodeTypes = findPackage("@types/node", ...roots);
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
    for (const module of typeModules(this.#units))
      this.#modules.set(workspace.stash(module.name, module.text), module);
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
    this.#errors = errors.filter(({ code }) => !NOT_THE_POSTS.includes(code));
    const listed = report
      .split("\n")
      .filter((line) => path.isAbsolute(line) && IMPORTABLE.test(line));
    this.#loaded.push(path.join(this.#compiler, "package.json"), ...listed);
  }

  verdictOn(unit: Unit): Verdict {
    const loaded = this.#loaded.splice(0);
    const unchecked = (why: string, remedy: string): Verdict => ({
      loaded,
      notes: [{ text: `Its types were not checked: ${why}`, remedy }],
    });
    if (!this.#errors) {
      if (isTypeCode(unit.snippet.throws)) return { loaded, missing: "the typescript package" };
      const isFirst = this.#units.find(({ snippet }) => isTypeScript(snippet.language)) === unit;
      return isFirst
        ? unchecked("the blog has no TypeScript", "npm install --save-dev typescript @types/node")
        : {};
    }
    const general = this.#errors.find(({ file }) => file === "" || file.endsWith("/tsconfig.json"));
    if (general) return unchecked(general.message, "Upgrade typescript to 5.4 or later.");

    if (optsOut(unit)) return { loaded };
    const own = this.#errors.filter(
      (error) => this.#lineIn(unit, error) || this.#isImported(error.file, unit),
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

  /** The error's line in the block, if it is there. */
  #lineIn(unit: Unit, { file, line }: Complaint): number | undefined {
    const own = line - (this.#modules.get(file)?.offsets.get(unit) ?? line);
    return own >= 1 && own <= countNewlines(unit.code) + 1 ? own : undefined;
  }

  #asFlaw(error: Complaint, unit: Unit): SnippetError {
    const line = this.#lineIn(unit, error);
    const place = line
      ? ""
      : ` (${path.relative(this.#workspace.folder, error.file)}, line ${error.line})`;
    return {
      text: `${error.code}: ${error.message}${place}`,
      type: error.code,
      line: line ?? 1,
      remedy: REMEDY,
      isCompileError: true,
    };
  }

  #project(): object {
    const files = [...this.#modules.keys()];
    const declarations = ownFiles(this.#workspace.folder).filter((file) => file.endsWith(".d.ts"));
    return {
      files: [...files, ...declarations],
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
        rootDirs: [
          path.dirname(files[0] ?? ""),
          this.#workspace.folder,
          ...(this.#workspace.interpreter.lookIn ?? []),
        ],
        typeRoots: this.#nodeTypes ? [path.dirname(this.#nodeTypes)] : [],
        types: this.#nodeTypes ? ["node"] : [],
      },
    };
  }
}
