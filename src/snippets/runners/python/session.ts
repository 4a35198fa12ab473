import type { Step } from "../../../base/languages/step.ts";
import { withDotsAs } from "../../../base/languages/syntax/fragments.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { packageFile } from "../../../base/system/files.ts";
import type { Comment } from "../../results/comments.ts";
import { valuesIn } from "../../results/literals.ts";
import { describeSites, findSites } from "../../results/sites.ts";
import type { StepResult } from "../common/console.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession, laterCode, secondsForThreads } from "../common/later-blocks.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { type Execution, errorOf, type Piece, sessionOf } from "../common/session.ts";
import type { TypeChecker } from "./type-check.ts";

const PRINT_CALL = /^\s*(?:(?:pprint\.)?p?print|sys\.std(?:out|err)\.write)\(/;
const MAY_PLOT = /matplotlib|seaborn|plotnine|\.(plot|hist|boxplot)\b/;
const TRACEBACK = "Traceback (most recent call last):";
const ADDRESS = /(?<= at )0x[\da-f]+(?=[>;, ])/gi;
const SUGGESTION = /\.? Did you (?:mean|forget)\b.*\?$/gm;
/** Braces that hold no others, apart from those in strings. */
const BRACES = /\{((?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[^{}"'])+)\}/g;

/** A set's order and an object's address differ for each reader. Hints differ between versions. */
function comparable(text: string): string {
  const sorted = (set: string, inside: string): string => {
    const members = valuesIn(inside) ?? inside.split(", ");
    const isSet = valuesIn(inside) !== undefined || !inside.includes(":");
    return isSet && !members.includes("...") ? `{${members.sort().join(", ")}}` : set;
  };
  return text
    .replace(ADDRESS, "0x")
    .replaceAll("0x...", "...")
    .replace(SUGGESTION, "")
    .replace(BRACES, sorted);
}

/** As in doctest, the frames of a traceback are not compared, and `<BLANKLINE>` is an empty line. */
function statedLines({ output }: Step): string[] {
  const lines = output.map((line) => (line.trim() === "<BLANKLINE>" ? "" : line));
  const heading = lines.findIndex(
    (line) => line.trim() === TRACEBACK || line.trimStart().startsWith('File "<'),
  );
  const end = lines.findIndex((line, index) => index > heading && /^\w/.test(line));
  return heading < 0 || end < 0
    ? lines
    : [...lines.slice(0, heading), TRACEBACK, ...lines.slice(end)];
}

function directivesIn(command: string): string[] {
  return command.match(/(?<=#\s*doctest:[^\n'"]*\+)\w+(?=[^\n'"]*$)/gm) ?? [];
}

/** The stated lines and the printed text, as doctest's directives have them compared. */
function underDirectives(
  directives: readonly string[],
  stated: readonly string[],
  output: string,
): Pick<StepResult, "stated" | "output" | "hasFailed"> {
  let texts = [stated.join("\n"), output];
  if (directives.includes("IGNORE_EXCEPTION_DETAIL"))
    texts = texts.map((text) => text.replace(/(?<=\):\n)(?:\w+\.)*(\w+).*/s, "$1"));
  if (directives.includes("NORMALIZE_WHITESPACE"))
    texts = texts.map((text) => text.replace(/\s+/g, " ").trim());
  const [expected = "", actual = ""] = texts;
  // An update would write the adjusted text.
  return { stated: expected.split("\n"), output: actual, hasFailed: actual !== output };
}

/** A test may come before the code that it tests. */
function laterNames(snippet: Snippet, workspace: Workspace): string[] {
  return laterCode(snippet, workspace).match(/(?<=^(?:async )?(?:def|class) )\w+/gm) ?? [];
}

/** A command's result as doctest would have it: an error is more output, which the post may show. */
function asInDoctest(result: StepResult, command: string, step: Step): StepResult {
  const [directives, stated] = [directivesIn(command), statedLines(step)];
  if (!stated.includes(TRACEBACK))
    return { ...result, ...underDirectives(directives, stated, result.output) };
  const { error } = result;
  const output = error ? `${result.output}${TRACEBACK}\n${error.text}\n` : result.output;
  const adjusted = underDirectives(directives, stated, output);
  return { ...result, ...adjusted, error: undefined, hasFailed: true };
}

function fetchFonts(workspace: Workspace): Promise<unknown> {
  const words = [packageFile("drivers/python/plots/fonts.py"), `${workspace.temporary}/matplotlib`];
  const options = { cacheVariable: "MPLCONFIGDIR" };
  return workspace.capture([...workspace.interpreter.command, ...words], options);
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, [packageFile("drivers/python/driver.py")]);
  const saved = new SavedFiles(workspace.folder, /\.py$/);
  let types: TypeChecker | undefined;
  let fonts: Promise<unknown> | undefined;

  async function execute({ snippet, code, step, style }: Piece): Promise<Execution> {
    const hasComments = code.includes("#") || code.includes('"""');
    const found = hasComments ? await ask({ do: "comments", code }) : [];
    const sites = findSites((found.at(-1)?.comments ?? []) as Comment[], code, style);
    const { added, changed } = saved.look();
    const events = await ask({
      do: "run",
      id: snippet.index,
      code,
      sites: describeSites(sites),
      file: snippet.file ?? "main.py",
      isSaved: snippet.file !== undefined,
      added,
      hasChangedFiles: changed.length > 0,
      isInteractive: step !== undefined,
      show: snippet.show === true,
      mayShow: workspace.snippets.some(({ show }) => show),
      // doctest does not see warnings, so a transcript need not show them.
      hidesWarnings: step !== undefined && !step.output.some((line) => line.includes("Warning")),
      isLast: isLastOfSession(snippet, workspace),
      seconds: secondsForThreads(snippet, workspace),
      timeLimit: snippet.timeoutMs / 1000,
      laterNames: laterNames(snippet, workspace),
      watchesCalls: style.reads !== "firm",
    });
    const amend = step && ((result: StepResult): StepResult => asInDoctest(result, code, step));
    return { sites, events, amend, finish: () => ask({ do: "finish" }) };
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    comparable,
    console: { showsErrors: true },
    parsesEachCommand: true,
    async prepare({ isTypesOnly, code }): Promise<void> {
      if (MAY_PLOT.test(code.text)) fonts ??= fetchFonts(workspace);
      await fonts;
      if (!isTypesOnly) return;
      types ??= new (await import("./type-check.ts")).TypeChecker(workspace);
      await types.refresh();
    },
    typesOf: (snippet) => types?.verdictOn(snippet) ?? {},
    execute,
    parse: async (code) => errorOf(await ask({ do: "syntax", code })),
    // An indented part stands in a class or a function, and `return` or `await` in a function.
    completions: (code) =>
      // Dots are a value in Python, but no parameter, and no entry of a dict.
      [code, withDotsAs(code, "..."), withDotsAs(code, "_")].flatMap((part) => [
        `\n${part}`,
        `async def _():\n ${part.replaceAll("\n", "\n ")}`,
      ]),
    linesAbove: 1,
    passOver: (command) => (directivesIn(command).includes("SKIP") ? [] : undefined),
  });
}
