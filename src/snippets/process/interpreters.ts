import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter, Runner } from "../../base/model/runner.ts";
import { stampOf, statOf } from "../../base/system/files.ts";
import { confinement } from "./sandbox/sandbox.ts";
import { findProgram } from "./search-path.ts";

/** Follows an upgrade of the program, but not a fresh install of the same one. */
export function fingerprintProgram(file: string): string {
  const { size, mtimeMs } = fs.statSync(file);
  return `${fs.realpathSync(file)}:${size}:${mtimeMs}`;
}

/** What changes an interpreter, and does not reach a snippet. */
const TUNING =
  /^(NODE_(OPTIONS|PATH)|(_JAVA|JAVA_TOOL|JDK_JAVA)_OPTIONS|RUBY(OPT|LIB)|XDEBUG_\w+|BASH_ENV|FORCE_COLOR)$/;

/** A version manager needs the rest of the environment to make its choice. */
function probeEnvironment(extra: readonly string[]): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => extra.includes(name) || !TUNING.test(name)),
  );
}

const answers = new Map<string, Promise<string | undefined>>();

/** What a program prints, or `undefined` if it fails. Each question is asked once, until one of `files` changes. */
export function ask(
  [program = "", ...words]: readonly string[],
  { root, settings }: Project,
  files: readonly string[] = [],
): Promise<string | undefined> {
  const stamps = [program, ...files].map(stampOf);
  const key = JSON.stringify([program, words, root, settings.snippet_env, stamps]);
  const answer =
    answers.get(key) ??
    promisify(execFile)(program, words, {
      cwd: root,
      timeout: 60_000,
      env: probeEnvironment(settings.snippet_env),
    }).then(
      // A notice on standard error comes and goes with the caller's settings.
      ({ stdout, stderr }) => stdout || stderr,
      () => undefined,
    );
  answers.set(key, answer);
  return answer;
}

export function commandsOf(runner: Runner, { settings }: Project): Runner["commands"] {
  const { command, compile: chosen = command } = settings.runners[runner.name] ?? {};
  return chosen ? [wordsOf(chosen)] : runner.commands;
}

/** What to install for a runner. A program that only a blog can bring is no help there. */
export function programOf(runner: Runner, project: Project): string {
  const names = commandsOf(runner, project).map(([name = ""]) => name);
  return (
    runner.requirement ?? names.find((name) => !name.startsWith(".")) ?? names[0] ?? runner.name
  );
}

export async function findInterpreter(
  runner: Runner,
  project: Project,
  commands: Runner["commands"] = commandsOf(runner, project),
): Promise<Interpreter | undefined> {
  if (commands.length === 0) return { command: [], label: runner.title, fingerprint: runner.name };
  for (const [name = "", ...words] of commands) {
    const program = findProgram(name, project.root);
    if (!program) continue;
    const { versionArguments, homeArguments } = runner;
    const answer = versionArguments
      ? await ask([program, ...words, ...versionArguments], project)
      : "";
    if (answer === undefined) continue;
    // A version manager's shim would choose again in the scratch folder, where it has no settings.
    const home = homeArguments && (await ask([program, ...homeArguments], project))?.trim();
    const real = home ? path.join(home, "bin", path.basename(name)) : /^\/.*$/m.exec(answer)?.[0];
    const command = [real && statOf(real) ? real : program, ...words];
    const version = (/\d+\.\d+/.exec(answer.split("\n")[0] ?? "") ??
      /\d+(\.\d+)?/.exec(answer))?.[0];
    const title = runner.titleIn?.(answer) ?? runner.title;
    const fingerprint = JSON.stringify([words, answer, fingerprintProgram(command[0] ?? program)]);
    const interpreter = { command, label: version ? `${title} ${version}` : title, fingerprint };
    return runner.refine?.(interpreter, answer) ?? interpreter;
  }
  return undefined;
}

async function findLibrary(
  words: readonly string[],
  { command: interpreter }: Interpreter,
  project: Project,
): Promise<string | undefined> {
  const command = [...interpreter, ...words];
  if (!project.settings.sandbox) return ask(command, project);
  // To look for a library is to run it, and a post chooses which.
  const confine = confinement(project.root, command.slice(0, 1), process.env);
  return ask(confine(command, ["--dir", project.root, "--chdir", project.root]), project);
}

/** A need is a program, or `RUNNER:LIBRARY`. Gives its fingerprint, or `undefined` if it is missing. */
export async function findNeed(need: string, project: Project): Promise<string | undefined> {
  const [, name, library] = /^(\w+):(.+)$/.exec(need) ?? [];
  const runner = project.runners.findLast((each) => each.name === name);
  if (!runner?.libraryArguments || library === undefined) {
    const program = findProgram(need, project.root);
    return program && fingerprintProgram(program);
  }
  const words = runner.libraryArguments(library);
  // The machine's libraries stand behind those of an interpreter that the blog brings.
  const all = commandsOf(runner, project);
  for (const commands of [all, all.filter(([program]) => !program?.startsWith("."))]) {
    const interpreter = commands.length > 0 && (await findInterpreter(runner, project, commands));
    const found = interpreter ? await findLibrary(words, interpreter, project) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

export function wordsOf(command: string | readonly string[]): readonly string[] {
  return typeof command === "string" ? command.trim().split(/\s+/) : command;
}
