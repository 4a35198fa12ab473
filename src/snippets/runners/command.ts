import path from "node:path";
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Outcome, SnippetError } from "../../base/model/outcome.ts";
import type { Runner, Session, Workspace } from "../../base/model/runner.ts";
import type { Settings } from "../../base/model/settings.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { escapePattern } from "../../base/text/wording.ts";
import { wordsOf } from "../process/interpreters.ts";

type Definition = Settings["runners"][string];

const COMPILER =
  /(^|\/)(cc|c\+\+|gcc|g\+\+|clang(\+\+)?|gfortran|rustc|javac|ghc|swiftc|kotlinc)(-\d+)?( |$)|(^|\/)go build\b/;
const RUNS_NOTHING: SnippetError = {
  text: "This block was only compiled, since the command of its runner is a compiler",
  remedy:
    'In content/site.yml, make that the runner\'s "compile", and give it a "command" that runs the result. For Go, Rust, C or C++, just remove the runner.',
};

function openSession(
  { command, compile, syntax, extension = "" }: Definition,
  workspace: Workspace,
): Session {
  let compileError: SnippetError | undefined;

  async function saved({
    code,
    file = `main.${extension.replace(".", "")}`,
  }: Snippet): Promise<string> {
    await workspace.save(file, code.text);
    return file.replace(/^-/, "./-");
  }

  async function execute(words: readonly string[]): Promise<SnippetError | undefined> {
    const status = await workspace.execute(words);
    const text = `The program failed with exit status ${status}`;
    return status === 0 ? undefined : { text, isExplainedByOutput: true };
  }

  async function prepare(snippet: Snippet): Promise<void> {
    const file = await saved(snippet);
    const { status, stdout, stderr } = await workspace.capture([
      ...workspace.interpreter.command,
      file,
    ]);
    const log = (stdout + stderr).trim();
    const place = new RegExp(`${escapePattern(file)}(?:[:(]|", line )(\\d+).*`, "g");
    const places = [...log.matchAll(place)];
    const line = (places.find(([text]) => !/warning/i.test(text)) ?? places[0])?.[1];
    // The lines that it quotes could hold the words of throws:.
    const own = snippet.code.text.split("\n").map((each) => each.trim());
    const report = log
      .split("\n")
      .filter((each) => !own.some((code) => code && each.endsWith(code) && !each.includes(file)));
    const error = { text: `compile error: ${report.join("\n")}`, line: Number(line) || undefined };
    compileError = status === 0 ? undefined : { ...error, isCompileError: true };
  }

  async function run(snippet: Snippet): Promise<Outcome> {
    if (compile) return { error: compileError ?? (await execute(wordsOf(command))) };
    const error = await execute([...workspace.interpreter.command, await saved(snippet)]);
    const isCompiler = COMPILER.exec(wordsOf(command).slice(0, 2).join(" "));
    return { error, flaws: isCompiler && !error ? [RUNS_NOTHING] : [] };
  }

  return {
    prepare: compile ? prepare : undefined,
    run,
    checkSyntax: async (snippet) => execute([...wordsOf(syntax ?? ""), await saved(snippet)]),
  };
}

/** The languages that the settings add. Each block is a program of its own. */
export function commandRunners({ runners }: Settings): Runner[] {
  return Object.entries(runners).flatMap(([name, definition]): Runner[] => {
    const { command, compile = command, extension, syntax } = definition;
    if (extension === undefined) return [];
    const runner: Runner = {
      name,
      title: path.basename(wordsOf(compile)[0] ?? name),
      languages: [name.toLowerCase(), canonicalLanguage(name)],
      modes: syntax ? ["run", "syntax"] : ["run"],
      commands: [wordsOf(compile)],
      open: (workspace) => openSession(definition, workspace),
    };
    return [runner];
  });
}
