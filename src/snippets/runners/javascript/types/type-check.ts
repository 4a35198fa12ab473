// Checks a session's types with the blog's own TypeScript, through its command, which 5, 6 and 7 share.
import fs from "node:fs";
import path from "node:path";
import { isTypeScript } from "../../../../base/languages/syntax/javascript.ts";
import { queriesIn, statedErrors } from "../../../../base/languages/twoslash.ts";
import { countNewlines } from "../../../../base/model/diagnostic.ts";
import type { Claim, Outcome, SnippetError } from "../../../../base/model/outcome.ts";
import type { Workspace } from "../../../../base/model/runner.ts";
import type { Snippet } from "../../../../base/model/snippet.ts";
import { packageFile } from "../../../../base/system/files.ts";
import { findPackage } from "../../../../base/system/packages.ts";
import { installLine } from "../../../../base/system/peers.ts";
import { isTypeCode } from "../../../results/stated-errors.ts";
import { claimTypes, type TypeSite } from "../../../results/types.ts";
import { SavedFiles } from "../../common/saved-files.ts";
import type { Syntax } from "../typescript.ts";
import { IMPORTABLE, type Unit } from "../units.ts";
import {
  type Complaint,
  complaintsIn,
  isAboutAny,
  isThePosts,
  lackingFor,
  needsNodeTypes,
  UNTYPED_JSX,
} from "./complaints.ts";
import type { Question } from "./hover.ts";
import { siteOf, unreadComments } from "./hovers.ts";
import { isChecked, mayMerge, optsOut, type TypeModule, typeModules } from "./modules.ts";
import { writeProject } from "./project.ts";

/** One run of the compiler. */
interface Check {
  /** By their files. */
  readonly modules: ReadonlyMap<string, TypeModule>;
  readonly project: string;
  readonly errors: readonly Complaint[];
  readonly listed: readonly string[];
}

const HOVER = packageFile("dist/snippets/runners/javascript/types/hover.js");
const REMEDY =
  "Correct the types. If the error is the point, name its code with throws: on the fence.";

/** The error's line in the block, if it is there. */
function lineIn(unit: Unit, { file, line }: Complaint, { modules }: Check): number | undefined {
  const own = line - (modules.get(file)?.offsets.get(unit) ?? line);
  return own >= 1 && own <= countNewlines(unit.code) + 1 ? own : undefined;
}

export class TypeChecker {
  readonly #workspace: Workspace;
  readonly #syntax: Syntax;
  readonly #units: readonly Unit[];
  readonly #saved: SavedFiles;
  readonly #compiler: string | undefined;
  readonly #nodeTypes: string | undefined;
  #check: Check | undefined;
  #sites: ReadonlyMap<Unit, readonly TypeSite[]> = new Map();
  #loaded: string[];

  constructor(workspace: Workspace, units: readonly Unit[], syntax: Syntax) {
    this.#workspace = workspace;
    this.#syntax = syntax;
    this.#units = units;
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
    if (!this.#compiler || (this.#check && added.length + changed.length === 0)) return;
    let check = await this.#compile(this.#compiler, false);
    // An interface is a block's own, unless the post only makes sense with it merged into a global one.
    if (this.#units.some(mayMerge) && this.#faultsIn(check) > 0) {
      const merged = await this.#compile(this.#compiler, true);
      const isBetter = this.#faultsIn(merged) < this.#faultsIn(check);
      check = isBetter ? merged : { ...check, ...this.#write(false) };
    }
    this.#check = check;
    this.#sites = await this.#answerQueries(this.#compiler, check);
    this.#loaded.push(path.join(this.#compiler, "package.json"), ...check.listed);
  }

  verdictOn(snippet: Snippet): Outcome {
    const [check, loaded] = [this.#check, this.#loaded.splice(0)];
    const unit = this.#units.find((each) => each.snippet === snippet && each.step === undefined);
    if (!unit)
      return {
        loaded,
        error: { text: "A transcript cannot be checked for types", remedy: "Use test:run." },
      };
    if ("error" in unit.parsed)
      return { loaded, error: snippet.isTypesOnly ? unit.parsed.error : undefined };
    const unchecked = (why: string, remedy: string): Outcome => {
      const problem = { text: `Its types were not checked: ${why}`, remedy };
      return snippet.isTypesOnly ? { loaded, error: problem } : { loaded, notes: [problem] };
    };
    if (!check) {
      if (snippet.isTypesOnly || isTypeCode(snippet.throws))
        return { loaded, missing: "the typescript package" };
      const isFirst = this.#units.find((each) => isTypeScript(each.snippet.language)) === unit;
      return isFirst
        ? unchecked("the blog has no TypeScript", `${installLine("typescript")} @types/node`)
        : {};
    }
    const general = check.errors.find(({ file }) => file === "" || file.endsWith("/tsconfig.json"));
    if (general)
      return unchecked(
        general.message,
        "Correct the post's tsconfig.json, or use TypeScript 5.4 or later.",
      );
    if (optsOut(unit))
      return snippet.isTypesOnly ? unchecked("it has @ts-nocheck", "Use test:syntax.") : { loaded };

    const own = this.#errorsOf(unit, check);
    if (!this.#nodeTypes && own.some(needsNodeTypes))
      return unchecked("Node's types are missing", "npm install --save-dev @types/node");
    const isPartial = own.some(({ code }) => UNTYPED_JSX.includes(code));
    const found = own.filter(
      (error) => !isPartial || !(isAboutAny(error) || UNTYPED_JSX.includes(error.code)),
    );
    const lack = isPartial
      ? unchecked("its JSX has no types", 'For React, install "@types/react" beside it.')
      : { loaded };
    const notes = [...(lack.notes ?? []), ...unreadComments(unit)];
    return { hasCheckedTypes: !isPartial, ...lack, notes, ...this.#judge(unit, found, check) };
  }

  #judge(unit: Unit, errors: readonly Complaint[], check: Check): Outcome {
    const { snippet } = unit;
    const stated = statedErrors(unit.code);
    const flaws = errors.map((error) => this.#asFlaw(error, unit, check));
    const meant = flaws.filter(({ type }) => stated.some(({ code }) => code === type));
    const errorClaims = stated.map(({ line, code }): Claim => {
      const holds = meant.some(({ type }) => type === code);
      const reason = {
        message: `The block has no error ${code}`,
        remedy: "Correct the code, or the list after @errors.",
      };
      const weight = snippet.isTypesOnly ? undefined : "doubt";
      return {
        line,
        expected: code,
        actual: holds ? code : undefined,
        holds,
        spans: [],
        reason,
        weight,
      };
    });
    const { claims, remarks, fillings } = claimTypes(this.#sites.get(unit) ?? [], snippet);
    const { version } = JSON.parse(fs.readFileSync(`${this.#compiler}/package.json`, "utf8"));
    return {
      flaws: flaws.filter((flaw) => !meant.includes(flaw) || flaw.type === snippet.throws),
      claims: [...errorClaims, ...claims],
      remarks: [
        ...remarks,
        ...meant.map(({ line = 1, text }) => ({
          line,
          text: text.split("\n")[0] ?? "",
          isError: true,
        })),
      ],
      fillings,
      runtime: snippet.isTypesOnly
        ? `TypeScript ${version.split(".").slice(0, 2).join(".")}`
        : undefined,
    };
  }

  #write(isMerged: boolean): Pick<Check, "modules" | "project"> {
    const workspace = this.#workspace;
    const readable = this.#units.filter(({ parsed }) => "file" in parsed);
    const modules = new Map(
      typeModules(readable, isMerged).map((each) => [workspace.stash(each.name, each.text), each]),
    );
    return {
      modules,
      project: writeProject([...modules.keys()], workspace, this.#syntax, this.#nodeTypes),
    };
  }

  async #compile(compiler: string, isMerged: boolean): Promise<Check> {
    const written = this.#write(isMerged);
    const command = [process.execPath, path.join(compiler, "bin/tsc"), "-p", written.project];
    const { status, stdout, stderr } = await this.#workspace.capture([
      ...command,
      "--pretty",
      "false",
      "--listFiles",
    ]);
    const errors = complaintsIn(stdout, this.#workspace.folder);
    if (status !== 0 && errors.length === 0) throw new Error(`tsc failed: ${stdout}${stderr}`);
    return {
      ...written,
      errors: errors.filter(isThePosts),
      listed: stdout.split("\n").filter((line) => path.isAbsolute(line) && IMPORTABLE.test(line)),
    };
  }

  async #answerQueries(
    compiler: string,
    { modules, project }: Check,
  ): Promise<Map<Unit, TypeSite[]>> {
    const asked = [...modules].flatMap(([file, module]) =>
      [...module.offsets.keys()].flatMap((unit) =>
        queriesIn(unit.code).map((query) => ({
          unit,
          query,
          place: { file, ...module.placeOf(unit, query.target) },
        })),
      ),
    );
    const sites = new Map<Unit, TypeSite[]>();
    if (asked.length === 0) return sites;
    const question: Question = { compiler, project, places: asked.map(({ place }) => place) };
    const file = this.#workspace.stash("question.json", JSON.stringify(question));
    const { status, stdout, stderr } = await this.#workspace.capture([
      process.execPath,
      HOVER,
      file,
    ]);
    if (status !== 0) throw new Error(`TypeScript did not say what ^? points at: ${stderr}`);
    const hovers: string[] = JSON.parse(stdout);
    for (const [index, { unit, query }] of asked.entries())
      sites.set(unit, [...(sites.get(unit) ?? []), siteOf(query, hovers[index] ?? "")]);
    return sites;
  }

  /** In JavaScript, a name with no type is no fault. */
  #errorsOf(unit: Unit, check: Check): Complaint[] {
    const isImported = (file: string): boolean =>
      file.startsWith(`${this.#workspace.folder}/`) &&
      unit.code.includes(`/${path.parse(file).name}`);
    return check.errors
      .filter((error) => lineIn(unit, error, check) || isImported(error.file))
      .filter((error) => isTypeScript(unit.snippet.language) || !isAboutAny(error));
  }

  /** The errors that no block states. */
  #faultsIn(check: Check): number {
    return this.#units.filter(isChecked).flatMap((unit) => {
      const stated = [unit.snippet.throws, ...statedErrors(unit.code).map(({ code }) => code)];
      return this.#errorsOf(unit, check).filter(({ code }) => !stated.includes(code));
    }).length;
  }

  #asFlaw(error: Complaint, unit: Unit, check: Check): SnippetError {
    const line = lineIn(unit, error, check);
    const place = line
      ? ""
      : ` (${path.relative(this.#workspace.folder, error.file)}, line ${error.line})`;
    const text = `${error.code}: ${error.message}${place}`;
    const lacks = lackingFor(error);
    const remedy = lacks ? undefined : REMEDY;
    return { text, type: error.code, line: line ?? 1, lacks, remedy, isCompileError: true };
  }
}
