import { readTranscript, type Step } from "../../../languages/transcript.ts";
import type { Session, Snippet, Workspace } from "../../../model/runner.ts";
import { packageFile } from "../../../system/files.ts";
import type { Comment } from "../../results/comments.ts";
import { STRING } from "../../results/literals.ts";
import { describeSites, findSites, styleFor } from "../../results/sites.ts";
import { conclude, errorOf } from "../common/conclude.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { isLastOfSession, laterCode, secondsForThreads } from "../common/later-blocks.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { checkEachCommand, runTranscript, type StepResult } from "../common/transcript.ts";

const TRACEBACK = "Traceback (most recent call last):";
const ADDRESS = /(?<= at )0x[\da-f]+(?=[>;, ])/gi;
const SUGGESTION = /\.? Did you (?:mean|forget)\b.*\?$/gm;
const TUPLE = `\\((?:${STRING}|[^()"'\\n])*\\)`;
const MEMBER = `(?:[\\w.]*(?:${STRING}|${TUPLE})|[-\\w.]+)`;
const SET = new RegExp(`\\{${MEMBER}(?:,\\s+${MEMBER})+\\}`, "g");

/** A set's order and an object's address differ for each reader. Hints differ between versions. */
function comparable(text: string): string {
  const sorted = (set: string): string => {
    const members: string[] = set.match(new RegExp(MEMBER, "g")) ?? [];
    return members.includes("...") ? set : `{${members.sort().join(", ")}}`;
  };
  return text
    .replace(ADDRESS, "0x")
    .replace(/0x\.\.\./g, "...")
    .replace(SUGGESTION, "")
    .replace(SET, sorted);
}

/** As in doctest, the frames of a traceback are not compared, and `<BLANKLINE>` is an empty line. */
function statedLines({ output }: Step): string[] {
  const lines = output.map((line) => (line.trim() === "<BLANKLINE>" ? "" : line));
  const heading = lines.findIndex(
    (line) => line.trim() === TRACEBACK || /^ {2}File "<.*>", line/.test(line),
  );
  const end = lines.findIndex((line, index) => index > heading && /^\w/.test(line));
  return heading < 0 || end < 0
    ? lines
    : [...lines.slice(0, heading), TRACEBACK, ...lines.slice(end)];
}

function directivesIn(command: string): string[] {
  const lists = [...command.matchAll(/#\s*doctest:([^\n'"]*)$/gm)];
  return lists.flatMap(([, list = ""]) => list.match(/(?<=\+)\w+/g) ?? []);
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

export async function openSession(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, [packageFile("drivers/python/driver.py")]);
  const saved = new SavedFiles(workspace.folder, /\.py$/);

  async function run(snippet: Snippet, code: string, step?: Step): Promise<StepResult> {
    const found = /#|"""/.test(code) ? await ask({ do: "comments", code }) : [];
    const sites = findSites((found.at(-1)?.comments ?? []) as Comment[], code, styleFor(snippet));
    const { added, changed } = saved.look();
    const events = await ask({
      do: "run",
      code,
      sites: describeSites(sites),
      file: snippet.file ?? "main.py",
      added,
      hasChangedFiles: changed.length > 0,
      isInteractive: step !== undefined,
      // doctest does not see warnings, so a transcript need not show them.
      hidesWarnings: step !== undefined && !step.output.some((line) => line.includes("Warning")),
      isLast: isLastOfSession(snippet, workspace),
      seconds: secondsForThreads(snippet, workspace),
      timeLimit: snippet.timeoutMs / 1000,
      laterNames: laterNames(snippet, workspace),
    });
    const finish = (): ReturnType<typeof ask> => ask({ do: "finish" });
    return conclude(workspace, { snippet, code, sites, events, finish, comparable });
  }

  async function runStep(snippet: Snippet, command: string, step: Step): Promise<StepResult> {
    const directives = directivesIn(command);
    if (directives.includes("SKIP")) return { output: "", isSkipped: true };
    const result = await run(snippet, command, step);
    const { error } = result;
    const stated = statedLines(step);
    if (!stated.includes(TRACEBACK))
      return { ...result, ...underDirectives(directives, stated, result.output) };

    const output = error ? `${result.output}${TRACEBACK}\n${error.text}\n` : result.output;
    return {
      ...result,
      error: undefined,
      ...underDirectives(directives, stated, output),
      hasFailed: true,
    };
  }

  return {
    comparable,
    run(snippet) {
      const transcript = readTranscript(snippet.language, snippet.code.text);
      if (!transcript) return run(snippet, snippet.code.text);
      return runTranscript(transcript, snippet, {
        run: (command, step) => runStep(snippet, command, step),
        comparable,
        showsErrors: true,
      });
    },
    checkSyntax: (snippet) =>
      checkEachCommand(snippet, async (code) => errorOf(await ask({ do: "syntax", code }))),
  };
}
