import { withGapsFilled } from "../../../base/languages/syntax/fragments.ts";
import type { SnippetError } from "../../../base/model/outcome.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import type { Comment } from "../../results/comments.ts";
import { describeSites, findSites, type Site } from "../../results/sites.ts";
import type { StepResult } from "../common/console.ts";
import { applyWrappings, type Wrapping } from "../common/insertions.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { SavedFiles } from "../common/saved-files.ts";
import { type Execution, errorOf, type Piece, sessionOf } from "../common/session.ts";

const PRINT_CALL =
  /^\s*(?:\$stdout\.|STDOUT\.)?(?:puts|print|printf|pp?|warn)(?:\(| +(?![-+*/%<>=|&]+ ))/;

/** With the place of the statement that it follows, if there is one. */
interface RubyComment extends Comment {
  readonly start?: number;
  readonly end?: number;
  readonly isDefinition?: boolean;
}

/** An address differs on each run, and so does the place where a proc was made. */
function comparable(text: string): string {
  return text.replace(
    /:0x[\da-f]*(?:(\.\.\.)|\b)(?:[ @]\S+:\d+)?/g,
    (_all, dots) => `:${dots ?? "0x"}`,
  );
}

/** Ruby 3.4 shows `{:a=>1}` as `{a: 1}`. */
function withShortKeys(text: string): string {
  return comparable(text).replace(/:(\w+[?!]?) ?=> ?/g, "$1: ");
}

async function commentsIn(code: string, workspace: Workspace): Promise<RubyComment[]> {
  if (!/#(?![{!])|^=begin/m.test(code)) return [];
  const { status, stdout, stderr } = await workspace.capture([
    ...workspace.interpreter.command,
    "-W0",
    packageFile("drivers/ruby/comments.rb"),
    workspace.stash("block.rb", code),
  ]);
  if (status !== 0) throw new Error(`it cannot read the comments: ${stderr}`);
  return JSON.parse(stdout);
}

function wrappingOf({ id, anchor, isFirm }: Site): [number, Wrapping][] {
  const { start, end, isDefinition }: RubyComment = anchor;
  if (start === undefined || end === undefined || (isDefinition && !isFirm)) return [];
  const sites = "::Octoproof::Sites";
  const before = `begin; ${sites}.enter(${id}, ::Kernel.binding); ${sites}.value(${id}, (`;
  const after = `)); rescue ::Exception; ${sites}.raised(${id}, $!); ::Kernel.raise; ensure; ${sites}.leave(${id}); end`;
  return [[id, { start, end, before, after }]];
}

export async function openSession(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, [packageFile("drivers/ruby/driver.rb")]);
  const saved = new SavedFiles(workspace.folder, /\.rb$/);
  const checkSyntax = async (code: string): Promise<SnippetError | undefined> =>
    errorOf(await ask({ do: "syntax", code }));

  /** Leaves out a site that would stop the code compiling, such as a branch that only jumps. */
  async function placeable(code: string, sites: readonly Site[]): Promise<Map<number, Wrapping>> {
    const all = new Map(sites.flatMap(wrappingOf));
    const compiles = async (some: Iterable<Wrapping>): Promise<boolean> =>
      !(await checkSyntax(applyWrappings(code, [...some])));
    if (all.size === 0 || (await compiles(all.values()))) return all;
    const sound = new Map<number, Wrapping>();
    for (const [id, each] of all)
      if (await compiles([...sound.values(), each])) sound.set(id, each);
    return sound;
  }

  async function execute({ snippet, code, step, style }: Piece): Promise<Execution> {
    const sites = findSites(await commentsIn(code, workspace), code, style);
    const wrappings = await placeable(code, sites);
    const events = await ask({
      do: "run",
      id: snippet.index,
      file: snippet.file ?? null,
      code,
      watched: applyWrappings(code, [...wrappings.values()]),
      sites: describeSites(sites),
      changed: saved.look().changed,
      isInteractive: step !== undefined,
      show: snippet.show === true && step === undefined,
      seconds: snippet.timeoutMs / 2000,
    });
    const echo = events.at(-1)?.echo;
    // People leave out the echo of a value that is beside the point.
    const amend = (result: StepResult): StepResult =>
      echo === undefined
        ? { ...result, isUnfinished: result.error?.isCompileError }
        : { ...result, output: `${result.output}=> ${echo}\n`, alternatives: [result.output] };
    const statements = new Map(
      [...wrappings].map(([id, { start, end }]) => [id, code.slice(start, end)]),
    );
    return { sites, events, statements, amend, finish: () => ask({ do: "finish" }) };
  }

  return sessionOf(workspace, {
    printCall: PRINT_CALL,
    comparable,
    comparableInComments: withShortKeys,
    console: {
      comparable: (text) => withShortKeys(`\n${text}`).replaceAll("\n =>", "\n=>").slice(1),
      showsErrors: true,
      showsValues: true,
    },
    execute,
    parse: checkSyntax,
    completions: (code) => [
      withGapsFilled(code, "nil"),
      `def _; ${withGapsFilled(code, "nil")}\nend`,
    ],
  });
}
