// `test:types` for Python, by the first mypy or pyright on the post's path.
import path from "node:path";
import type { Outcome } from "../../../base/model/outcome.ts";
import type { DriverEvent, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { packageFile, statOf } from "../../../base/system/files.ts";
import { claimTypes, isSameType, type TypeSite } from "../../results/types.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { errorOf } from "../common/session.ts";
import { codeOf } from "../common/transcript.ts";

/** As drivers/python/types/outline.py gives it. */
interface Outline extends DriverEvent {
  readonly defines?: readonly string[];
  /** The lines that must stay at its top. */
  readonly head?: number;
  readonly reveals?: readonly (readonly [first: number, last: number])[];
  readonly comments?: readonly (readonly [line: number, column: number])[];
}

/** What a checker says about a line: an error, or the type that it reveals. */
interface Message {
  readonly file: string;
  readonly line: number;
  readonly error?: string;
  readonly type?: string;
}

interface Checker {
  readonly title: string;
  /** It names a folder in which to look for modules. */
  readonly pathVariable: string;
  words(python: string, cache: string): string[];
  read(report: string): Message[];
}

const CHECKERS: Readonly<Record<string, Checker>> = {
  mypy: {
    title: "mypy",
    pathVariable: "MYPYPATH",
    words: (python, cache) => [
      ..."--check-untyped-defs --show-error-codes --no-error-summary --no-pretty --no-color-output".split(
        " ",
      ),
      `--python-executable=${python}`,
      `--cache-dir=${cache}`,
    ],
    read: (report) =>
      [
        ...report.matchAll(
          /^(.+?):(\d+):(?:\d+:)* (?:error: (.*)|note: Revealed type is "(.*)")$/gm,
        ),
      ].map(([, file = "", line, error, type]) => ({ file, line: Number(line), error, type })),
  },
  pyright: {
    title: "Pyright",
    pathVariable: "PYTHONPATH",
    words: (python) => ["--outputjson", "--pythonpath", python],
    read: (report) =>
      JSON.parse(report).generalDiagnostics.map(
        ({
          file,
          range,
          severity,
          message,
          rule,
        }: Record<string, string> & { range?: { start: { line: number } } }) => ({
          file,
          line: (range?.start.line ?? 0) + 1,
          error: severity === "error" ? `${message}${rule ? ` [${rule}]` : ""}` : undefined,
          type: severity === "information" ? /" is "(.*)"$/s.exec(message ?? "")?.[1] : undefined,
        }),
      ),
  },
};

const LEAD = /^#\s*(?:=>|->|revealed:|(?:\w+: )?(?:Revealed type is|Type of ".*" is):?)\s*/i;
/** With no lead, a comment states a type only if it is written as one. */
const TYPE = /^[\w.]+(?:\[.*\])?(?:\s*\|\s*[\w.]+(?:\[.*\])?)*$/;
const REMEDY =
  "Correct the types. If the error is the point, name its code with throws: on the fence.";

/** Without the modules of its names, which the checkers and their versions give differently. */
function plain(type: string): string {
  return type
    .replace(/'[^']*'|\b(?:[a-z_]\w*\.)+(?=[A-Za-z_])|(?<=[\w\]])[*?]/g, (found) =>
      found.startsWith("'") ? found : "",
    )
    .replace(/\b(?:List|Dict|Set|Tuple|Type)(?=\[)/g, (name) => name.toLowerCase())
    .replace(/^Union\[([^[\]]*)\]$/, (_whole, members: string) => members.replaceAll(", ", " | "))
    .replace(/^Optional\[(.*)\]$/, "$1 | None");
}

function siteAt(
  [first, last]: readonly [number, number],
  { comments = [] }: Outline,
  lines: readonly string[],
  own: readonly Message[],
): TypeSite[] {
  const revealed = own.find(
    ({ line, type }) => type !== undefined && line >= first && line <= last,
  )?.type;
  const actual = revealed && plain(revealed);
  const text = lines[last - 1] ?? "";
  const column = comments.find(([line]) => line === last)?.[1];
  const comment = column === undefined ? "# =>" : text.slice(column).trim();
  const stated = comment
    .replace(LEAD, "")
    .replace(/^#\s*/, "")
    .replace(/^(["'])(.*)\1$/, "$2");
  if (!LEAD.test(comment) && !TYPE.test(stated)) return [];
  if (actual === undefined && stated === "") return [];
  const holds = actual !== undefined && isSameType(plain(stated), actual);
  const lead = column === undefined ? `${text.trimEnd()}  # =>` : `${text.slice(0, column)}# =>`;
  return [{ line: last, lineCount: 1, stated, actual, holds, lead }];
}

export class TypeChecker {
  readonly #workspace: Workspace;
  readonly #saved: SavedFiles;
  #outlines: readonly Outline[] = [];
  #messages: readonly Message[] | undefined;
  #runtime: string | undefined;
  #loaded: readonly string[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#saved = new SavedFiles(workspace.folder, /\.(pyi?|ini|toml|json)$/);
  }

  /** One run serves all the blocks, until a file that they may import is saved. */
  async refresh(): Promise<void> {
    const { added, changed } = this.#saved.look();
    if (this.#messages && added.length + changed.length === 0) return;
    const workspace = this.#workspace;
    const [python = ""] = workspace.interpreter.command;
    const codes = workspace.snippets.map(codeOf);
    const request = workspace.stash("blocks.json", JSON.stringify(codes));
    const outlined = await workspace.capture([
      python,
      "-I",
      packageFile("drivers/python/types/outline.py"),
      request,
    ]);
    if (outlined.status !== 0) throw new Error(`it cannot outline the blocks: ${outlined.stderr}`);
    const { blocks, places }: { blocks: Outline[]; places: string[] } = JSON.parse(outlined.stdout);
    this.#outlines = blocks;
    this.#messages = [];
    this.#loaded = places;

    // A version manager has a shim for a program that this Python may lack.
    for (const program of places.filter((place) => statOf(place))) {
      const { status, stdout: version } = await workspace.capture([program, "--version"]);
      const checker = CHECKERS[path.basename(program)];
      if (status !== 0 || !checker) continue;
      const files = codes.flatMap((code, index) =>
        blocks[index]?.defines ? this.#write(code, index) : [],
      );
      const words = checker.words(python, `${workspace.temporary}/mypy`);
      const variables = { [checker.pathVariable]: path.dirname(request) };
      const checked = await workspace.capture([program, ...words, ...files], { variables });
      if (checked.status > 1 && !checked.stdout)
        throw new Error(`${checker.title} failed: ${checked.stderr}`);
      this.#messages = checker.read(checked.stdout);
      this.#runtime = `${checker.title} ${/\d+\.\d+/.exec(version)?.[0]}`;
      return;
    }
  }

  verdictOn(snippet: Snippet): Outcome {
    const index = this.#workspace.snippets.indexOf(snippet);
    const [outline = {}, loaded, runtime] = [this.#outlines[index], this.#loaded, this.#runtime];
    if (!runtime) return { loaded, missing: "mypy or pyright" };
    if (!outline.defines) return { loaded, runtime, error: errorOf([outline]) };
    const all = this.#messages ?? [];
    const own = all
      .filter(({ file }) => path.basename(file) === `block_${index}.py`)
      .map((message) => ({
        ...message,
        line: Math.max(1, message.line - Number(message.line > (outline.head ?? 0))),
      }));
    const imported = all
      .filter(
        ({ file }) =>
          !path.basename(file).startsWith("block_") &&
          snippet.code.text.includes(path.parse(file).name),
      )
      .map(({ file, line, error }) => ({
        line: 1,
        error: error && `${error} (${path.basename(file)}, line ${line})`,
      }));
    const lines = snippet.code.text.split("\n");
    const sites = (outline.reveals ?? []).flatMap((span) => siteAt(span, outline, lines, own));
    const flaws = [...own, ...imported].flatMap(({ error, line }) =>
      error
        ? {
            text: `Type error: ${error.replace(/\bblock_\d+\./g, "")}`,
            line,
            remedy: REMEDY,
            isCompileError: true,
          }
        : [],
    );
    return { loaded, runtime, hasCheckedTypes: true, flaws, ...claimTypes(sites, snippet) };
  }

  /** Each block is a module that imports from those before it, so that a name can be defined again. */
  #write(code: string, index: number): string {
    const { defines = [], head = 0 } = this.#outlines[index] ?? {};
    const imports = [...new Set(code.match(/[\p{ID_Continue}]+/gu))].flatMap((name) => {
      const source = this.#outlines
        .slice(0, index)
        .findLastIndex((each) => each.defines?.includes(name));
      return source < 0 || defines.includes(name)
        ? []
        : `from block_${source} import ${name} as ${name}`;
    });
    const lines = code.split("\n");
    return this.#workspace.stash(
      `block_${index}.py`,
      lines.toSpliced(head, 0, imports.join("; ")).join("\n"),
    );
  }
}
