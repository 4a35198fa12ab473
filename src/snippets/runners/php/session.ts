import fs from "node:fs";
import path from "node:path";
import * as outline from "../../../base/languages/outline/php.ts";
import { checkReadings } from "../../../base/languages/syntax/fragments.ts";
import { loadParser, parserOnDemand } from "../../../base/languages/syntax/parser.ts";
import {
  readingsOfFragment,
  withOpeningTag,
} from "../../../base/languages/syntax/php-fragments.ts";
import type { Tree } from "../../../base/languages/syntax/tree.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { DriverEvent, Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { packageFile } from "../../../base/system/files.ts";
import { describeSites, evaluatingOnly, findSites } from "../../results/sites.ts";
import { placesOf, statementsAt } from "../common/braces.ts";
import type { StepResult } from "../common/console.ts";
import { applyWrappings, around, type Wrapping, wrappedPart } from "../common/insertions.ts";
import { type Ask, startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession } from "../common/later-blocks.ts";
import { type Execution, errorOf, type Piece, sessionOf } from "../common/session.ts";
import { Declared } from "./declared.ts";
import { displayOf, inFolder, isEchoed, watch, watchCalls } from "./watch.ts";

const PRINT_CALL =
  /^\s*(?:(?:echo|print)\b|(?:var_dump|v?printf)\s*\(|(?:print_r|var_export)\s*\((?!.*,\s*true\s*\)))/;

/** Code with none of these has nothing to watch, and declares nothing. */
const NEEDS_PARSING = /\/[/*]|[#{]|__|\b(?:fn|const|die|require|include)/i;
/** PHP would stop for good on these: print_r's `[0] =>`, an empty place in a list, and `name{`. */
const UNCOMPILABLE = /\]\s*=>|[[,]\s*,|[\w)\]]\s*\{|\w\[\]/;

// Whatever php.ini says, results are those of a plain PHP, and errors come to the driver.
const SETTINGS: readonly string[] = [
  "zend.assertions=1",
  "assert.exception=1",
  "display_errors=0",
  "log_errors=0",
  "html_errors=0",
  "date.timezone=UTC",
  "precision=14",
  "serialize_precision=-1",
  "auto_prepend_file=",
  "auto_append_file=",
  "opcache.enable_cli=0",
  "xdebug.mode=off",
];

function startDriver(workspace: Workspace): Promise<Ask> {
  const settings = SETTINGS.flatMap((setting) => ["-d", setting]);
  return startJsonDriver(workspace, [...settings, packageFile("drivers/php/driver.php")]);
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const treeOf = parserOnDemand("php", NEEDS_PARSING, workspace.snippets);
  let ask = await startDriver(workspace);
  const declared = new Declared(workspace);
  const loadedFiles = new Set<string>();
  /** The `file:` of each block whose calls are watched. A copy loaded from there would not report them. */
  const watchedFiles: string[] = [];
  const lostVariables: string[] = [];
  let block = 0;

  function noteLost(events: readonly DriverEvent[]): void {
    lostVariables.push(...events.flatMap(({ lost = [] }) => lost as string[]));
  }

  /** Moves to a new interpreter if the code declares a name again. It then has to fetch the variables. */
  async function makeRoom(code: string, tree: Tree): Promise<Wrapping[]> {
    const statements = tree.hasError ? [] : outline.statementsOf(tree);
    const replaced = declared.takeReplaced(
      statements,
      outline.includesFiles(tree) ? code : undefined,
    );
    if (replaced.length === 0) return [];
    const carried = { ...declared.describe(), state: `${workspace.temporary}/octoproof-state` };
    noteLost(await ask({ do: "save", ...carried, replaced: replaced.map(({ name }) => name) }));
    ask = await startDriver(workspace);
    await ask({ do: "prepare", ...carried });
    loadedFiles.clear();
    const first = statements.find((statement) => !outline.isDeclaration(statement))?.node;
    return first
      ? [around(first, `\\Octoproof\\Carry::restore()${isEchoed(first, code) ? "," : ";"} `, "")]
      : [];
  }

  async function noteLoaded(files: readonly string[]): Promise<void> {
    for (const file of files) {
      if (loadedFiles.has(file) || !file.startsWith(workspace.folder) || !fs.existsSync(file))
        continue;
      loadedFiles.add(file);
      declared.noteFile(file, outline.statementsOf(await treeOf(fs.readFileSync(file, "utf8"))));
    }
  }

  function explained(error: SnippetError | undefined, code: string): SnippetError | undefined {
    const line = code.split("\n")[(error?.line ?? 0) - 1];
    const name = lostVariables.find((each) => line?.includes(`$${each}`));
    const remedy = `$${name} could not be kept when a name was declared again. Give it its value again in this block.`;
    return error && name !== undefined ? { ...error, remedy } : error;
  }

  async function execute({ snippet, code: written, step, style }: Piece): Promise<Execution> {
    const code = withOpeningTag(step ? `${written}\n` : written);
    const tree = snippet.show ? (await loadParser("php"))(code) : await treeOf(code);
    const statements = outline.statementsOf(tree);
    const sites = evaluatingOnly(
      findSites(tree.comments, written, style),
      (text) => !UNCOMPILABLE.test(text),
    );
    const places = placesOf(sites, tree).filter(({ node }) => !isEchoed(node, code));
    const functions = step ? [] : outline.functionsOnlyDefined(statements);
    const file = `block-${++block}.php`;
    const defines = functions.map((_, index) => `${file} ${index}`);
    const wrappings = [
      ...functions.map((node, index) => watchCalls(node, defines[index] ?? "")),
      ...places.flatMap(watch),
      ...(snippet.show && !step ? displayOf(statements.at(-1)?.node, code, PRINT_CALL) : []),
      ...inFolder(tree, workspace.folder),
    ];
    const watched = applyWrappings(code, [...(await makeRoom(code, tree)), ...wrappings]);
    const events = await ask({
      do: "run",
      file: workspace.stash(file, watched),
      sites: describeSites(sites),
    });
    noteLost(events);
    const isUnfinished = errorOf(events)?.isCompileError;
    if (!isUnfinished)
      declared.noteBlock(statements, (node) => wrappedPart(code, node, wrappings), snippet.file);
    const areCallsWatched = !watchedFiles.some((name) => code.includes(name));
    if (snippet.file && defines.length > 0) watchedFiles.push(path.basename(snippet.file));

    async function amend(result: StepResult): Promise<StepResult> {
      await noteLoaded(result.loaded ?? []);
      return {
        ...result,
        error: explained(result.error, code),
        hasEnded: result.hasEnded || events.at(-1)?.isFatal === true,
        notes: unrunTests(tree),
        flaws: [...(result.flaws ?? []), ...lastWords(snippet, tree, result)],
        isUnfinished,
      };
    }
    const isLast = !step && isLastOfSession(snippet, workspace);
    const finish = isLast ? (): ReturnType<Ask> => ask({ do: "exit" }) : undefined;
    return {
      sites,
      events: [{ areCallsWatched }, ...events],
      statements: statementsAt(places),
      defines,
      functionLines: functions.map(({ line }) => line),
      finish,
      amend,
    };
  }

  async function parse(written: string): Promise<SnippetError | undefined> {
    const check = async (code: string): Promise<SnippetError | undefined> =>
      errorOf(await ask({ do: "syntax", code }));
    if (!(await check(withOpeningTag(written)))) return undefined;
    const error = await checkReadings(readingsOfFragment(written, await loadParser("php")), check);
    return (
      error && { ...error, line: Math.min(error.line ?? 1, written.trimEnd().split("\n").length) }
    );
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    console: { showsErrors: true },
    execute,
    parse,
  });
}

function unrunTests(tree: Tree): SnippetError[] {
  const line = outline.testCaseIn(tree)?.line;
  const remedy = "Save it with file:, and run phpunit from a console block.";
  return line ? [{ text: "Its PHPUnit tests were not run", line, remedy }] : [];
}

/** `die("No connection")` exits with 0, but is how PHP code gives up. */
function lastWords({ output }: Snippet, tree: Tree, result: StepResult): SnippetError[] {
  const said = outline
    .lastWordsIn(tree)
    .find(({ text }) => text.length > 2 && result.output.includes(text));
  if (!result.hasEnded || !said || output || result.claims?.at(-1)?.expected.includes(said.text))
    return [];
  const remedy = "Correct the code. If that is the point, show the message in an output fence.";
  return [{ text: `The block stopped at die("${said.text}")`, line: said.line, remedy }];
}
