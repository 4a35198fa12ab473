import fs from "node:fs";
import { functionsOnlyDefined, isProbe } from "../../../base/languages/outline/shell.ts";
import type { Step } from "../../../base/languages/step.ts";
import { loadParser, parserOnDemand } from "../../../base/languages/syntax/parser.ts";
import { commandOf, isRemark } from "../../../base/languages/transcript.ts";
import { countNewlines } from "../../../base/model/diagnostic.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import {
  type DriverEvent,
  Interruption,
  type Session,
  type Workspace,
} from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { packageFile } from "../../../base/system/files.ts";
import { matchesOutput, visibleLines } from "../../results/expected-text.ts";
import type { Site } from "../../results/sites.ts";
import { fromLineMarks, withoutMarks } from "../../results/traces.ts";
import type { StepResult } from "../common/console.ts";
import { orCleanExit } from "../common/json-driver.ts";
import { isLastOfSession } from "../common/later-blocks.ts";
import { type Execution, type Piece, sessionOf } from "../common/session.ts";
import { withoutRemarks } from "../common/transcript-output.ts";
import { findNotFound, findUnheeded, STEP_FILE, statusesIn } from "./errors.ts";
import { linesOf, NEEDS_PARSING, readScript, readsStatus, withOwnName } from "./script.ts";
import { asColumns, asOnScreen } from "./terminal.ts";

/** `program` is a script with a `#!` line, which a reader would save and run. */
type Kind = "command" | "script" | "program";

interface Finished extends StepResult {
  readonly status: number;
  /** In a script, the line that failed. */
  readonly line?: number;
  /** A command that was not found, wherever it stood. */
  readonly notFound?: SnippetError;
  /** The output as bash wrote it, with the lines of its errors. */
  readonly report: string;
}

const PRINT_CALL = /^\s*(?:echo|printf)\b/;
const SHOWS_NOT_FOUND = /not found/i;
const ENDS_WITH_COUNTING = /(?:^|\n)\s*(?:\(\(|let )[^\n]*(?:\+\+|--|[^=!<>]=[^=])[^\n]*\s*$/;

async function withNotFound(
  finished: Finished,
  notFound: SnippetError,
  code: string,
): Promise<Finished> {
  const tree = (await loadParser("bash"))(code);
  if (finished.status !== 0 || !isProbe(notFound.line ?? 1, tree))
    return { ...finished, error: notFound };
  return {
    ...finished,
    flaws: [{ ...notFound, remedy: 'To look for a program, use "command -v".' }],
  };
}

function failure({ status, line }: Finished, remedy?: string): SnippetError {
  const text = `The command failed with exit status ${status}`;
  return { text, isExplainedByOutput: true, line, remedy };
}

/** A variable holds text, which a comment may give with or without quotes. */
function withQuotes(event: DriverEvent, sites: readonly Site[]): DriverEvent {
  const stated = sites.find(({ id }) => id === event.check)?.markers[0]?.lines[0]?.text ?? "";
  const quote = ['"', "'"].find((sign) => stated.startsWith(sign)) ?? "";
  return event.shown === undefined ? event : { ...event, shown: quote + event.shown + quote };
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const { command } = workspace.interpreter;
  const treeOf = parserOnDemand("bash", NEEDS_PARSING, workspace.snippets);
  const driver = workspace.startDriver((requests, events) => [
    ...command,
    "--norc",
    packageFile("drivers/shell/driver.sh"),
    requests,
    events,
  ]);
  await driver.request("start");
  const setsOwnName = !["Bash 3.", "Bash 4."].some((old) =>
    workspace.interpreter.label.startsWith(old),
  );
  let stepCount = 0;

  async function send(file: string): Promise<DriverEvent[]> {
    const events = [...(await orCleanExit(driver.request(file)))];
    // Something runs in the background, and the driver waits until it is ready.
    while (events.at(-1)?.isWaiting) {
      await workspace.settle();
      events.push(...(await orCleanExit(driver.request("continue"))));
    }
    await workspace.settle();
    return events;
  }

  async function execute({ snippet, code, step, nextStep, style }: Piece): Promise<Execution> {
    const kind: Kind = step ? "command" : code.startsWith("#!") ? "program" : "script";
    const tree = await treeOf(code);
    const { sites, commands, askedLines, watched } = readScript(code, tree, style);
    // With throws:, the first failure is the one that the block is about.
    const asked = snippet.throws === undefined ? `'${askedLines.join(" ")}'` : "none";
    // Later blocks may want what the trap would clear away.
    const runsExitTrap = snippet.output !== undefined || isLastOfSession(snippet, workspace);
    const opening = `__octoproof_begin ${kind} ${commands.size > 0} ${asked} ${runsExitTrap}; eval "$__octoproof_traps"; __octoproof_resume && :;`;
    const body = kind === "command" || setsOwnName ? watched : withOwnName(watched);
    const text = `${opening} ${body}\n\n{ __octoproof_end "\${PIPESTATUS[*]}"; } 2>/dev/null\n`;
    // A script that looks for files beside itself has to lie beside them.
    const looksAround = kind !== "command" && /\$0|\$\{0|BASH_SOURCE/.test(code);
    const name = `step-${++stepCount}`;
    const file = looksAround ? `${workspace.folder}/.${name}` : workspace.stash(name, text);
    if (looksAround) await workspace.save(`.${name}`, text);
    const events = await send(file).finally(() => looksAround && fs.rmSync(file, { force: true }));

    const { status = 0, line, hasFinished, hasExited } = events.at(-1) ?? {};
    if (!hasFinished && !hasExited && !status) {
      const remedy = "Remove any return at its top level, and end every heredoc.";
      throw new Interruption("The shell stopped before the end of the block", remedy);
    }
    const sitesAt = (lines: readonly number[]): number[] =>
      [...commands].flatMap(([id, node]) =>
        linesOf(node).some((each) => lines.includes(each)) ? id : [],
      );
    let report = "";
    return {
      sites,
      events: events.map((event) => withQuotes(event, sites)),
      statements: new Map([...commands].map(([id, { text }]) => [id, text])),
      defines: functionsOnlyDefined(tree),
      tidy(marked): string {
        report = withoutMarks(marked);
        return fromLineMarks(marked, sitesAt).replace(STEP_FILE, "bash: ");
      },
      async amend(result): Promise<StepResult> {
        const finished = {
          ...result,
          status: Number(status),
          line: Number(line) || undefined,
          report,
          hasTentativeWatches: false,
          notFound: findNotFound(events, result.output),
          // 141 is a writer whose reader had had enough.
          hasFailed: statusesIn(events).some((each) => each !== 0 && each !== 141),
        };
        if (!step) return afterScript(snippet, await withExitTrap(snippet, finished));
        const alternatives = asColumns(code, withoutRemarks(step.output, "bash"), result.output);
        return afterCommand(snippet, code, { ...finished, alternatives }, step, nextStep);
      },
    };
  }

  /** With no `#!` line, a block may be only the start of a script. Its fence tells whether that ends here. */
  async function withExitTrap({ output }: Snippet, finished: Finished): Promise<Finished> {
    const isComplete =
      !output || matchesOutput(output.text.split("\n"), finished.output, asOnScreen);
    if (isComplete || finished.hasEnded) return finished;
    await send(workspace.stash("exit-trap", "__octoproof_take_exit_trap\n"));
    return { ...finished, epilogue: workspace.takeOutput() };
  }

  function showsNotFound(
    stated: readonly (string | undefined)[],
    { claims = [] }: Finished,
  ): boolean {
    const texts = [
      ...stated,
      ...claims.map(({ expected, isUnconfirmed }) => (isUnconfirmed ? "" : expected)),
    ];
    return texts.some((text) => SHOWS_NOT_FOUND.test(text ?? ""));
  }

  function afterCommand(
    snippet: Snippet,
    code: string,
    finished: Finished,
    { output }: Step,
    next?: Step,
  ): StepResult | Promise<StepResult> {
    const { status, notFound } = finished;
    const lastLine = output.findLast((line) => !isRemark(line, "bash"))?.trim() ?? "";
    const stated = /^\[(\d+)\]$/.exec(lastLine)?.[1];
    const isAsked =
      next !== undefined && readsStatus(commandOf(next)) && snippet.throws === undefined;
    const isShown = showsNotFound([...output, snippet.output?.text], finished);
    if (notFound && !isShown && stated !== "127") return withNotFound(finished, notFound, code);
    if (status === 0) return finished;
    if (stated !== undefined) {
      const shown = `${[...visibleLines(finished.output), `[${status}]`].join("\n")}\n`;
      return { ...finished, output: shown, hasFailed: stated !== String(status) };
    }
    // The status must be stated outright: "..." alone never excuses a failure.
    if (isAsked || (status === 127 && isShown && snippet.throws === undefined)) return finished;
    const remedy = `Correct it, or end its output with a line [${status}] if it should fail.`;
    return { ...finished, error: failure(finished, remedy) };
  }

  async function afterScript(snippet: Snippet, finished: Finished): Promise<StepResult> {
    const code = snippet.code.text;
    const { status, line, notFound } = finished;
    const isShown = showsNotFound([snippet.output?.text], finished);
    if (notFound && !isShown) return withNotFound(finished, notFound, code);
    const isCounting = status === 1 && !line && ENDS_WITH_COUNTING.test(code);
    const isExcused = isCounting || (status === 127 && isShown && snippet.throws === undefined);
    // An output fence, or a comment that holds, has to show any message itself.
    const isStated =
      snippet.output ||
      finished.claims?.some(({ holds, expected }) => holds && expected.includes(": "));
    if (status === 0 || isExcused)
      return { ...finished, flaws: isStated ? [] : await findUnheeded(finished.report, code) };
    // bash quotes the line that it cannot parse, in which throws: might find its word.
    // Its status for that is 1 before version 5.
    const syntaxError = status <= 2 && !line ? await parse(code, snippet) : undefined;
    return { ...finished, error: syntaxError ? unparsed(syntaxError) : failure(finished) };
  }

  async function parse(code: string, snippet: Snippet): Promise<SnippetError | undefined> {
    const file = workspace.stash("syntax", code);
    const status = await workspace.execute([...command, "-O", "extglob", "-n", file]);
    const [, line = "1", text = "syntax error"] =
      /line (\d+): (.*)/.exec(workspace.takeOutput()) ?? [];
    return status === 0
      ? undefined
      : { text, line: Math.min(Number(line), countNewlines(snippet.code.text)) };
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    comparable: asOnScreen,
    console: {},
    execute,
    parse,
  });
}

function unparsed({ text, line }: SnippetError): SnippetError {
  return { text: `The script failed with exit status 2: ${text}`, line, isCompileError: true };
}
