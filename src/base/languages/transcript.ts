import type { Database } from "../model/services.ts";
import { readSteps } from "./database/transcript.ts";
import { canonicalLanguage } from "./names.ts";
import { ShellInput } from "./shell-input.ts";
import type { Step } from "./step.ts";

export interface Transcript {
  /** The language of the commands. */
  readonly language: string;
  readonly steps: readonly Step[];
  /** What stands before its first prompt shows how the client was started, and is not run. */
  readonly hasGreeting?: boolean;
}

interface Style {
  /** The fence languages in which it can stand. */
  readonly languages: readonly string[];
  /** The fence language that is always a transcript. */
  readonly session?: string;
  /** Families of prompts. A transcript keeps to its first, so output is not taken for another. */
  readonly prompts: readonly RegExp[];
  readonly continuation: RegExp;
}

const HOST = /[\w.-]+@[\w.-]+/.source;
const ENVIRONMENT = /(?:\([\w./-]+\) )?/.source;
const FOLDER = /[~/][^\s$%#]*/.source;
/** `me@host:~`, `[me@host dir]`, `me@host dir `, `host:dir me`, `~/dir`, `bash-5.2` */
const PLACE = `(?:${HOST}(?:[: ] ?[^\\s$%#]+)?|\\[${HOST}[^\\]]*\\]|[\\w.-]+:\\S+ \\w+|${FOLDER}|(?:ba|z)?sh-[\\d.]+)`;

function prompt(source: string): RegExp {
  return new RegExp(`^(?:${source})(?: |$)`);
}

const STYLES: readonly Style[] = [
  {
    languages: ["bash"],
    session: "console",
    prompts: [
      prompt(`${ENVIRONMENT}(?:${HOST}(?::[^\\s$]*)? ?)?\\$`),
      prompt(`${ENVIRONMENT}(?:(?:${PLACE} ?)?\\$|(?![~/])${PLACE}#)`),
      prompt(`${ENVIRONMENT}(?:${PLACE} ?|[a-z][\\w-]*)?%`),
      prompt(`${ENVIRONMENT}(?:${FOLDER} )?[❯λ]|➜ {2}\\S+(?: git:\\(\\S+\\))?(?: ✗)?|➜`),
    ],
    continuation: prompt("(?:heredoc|d?quote|pipe|for|if|then|while|function|cmdand)?>"),
  },
  {
    languages: ["python"],
    session: "pycon",
    prompts: [prompt(">>>")],
    continuation: prompt("\\.\\.\\."),
  },
  {
    languages: ["ruby"],
    session: "irb",
    prompts: [
      prompt(
        /(?:irb(?:\(.+?\))?(?::\d+)*|(?:ruby-)?\d\.\d+\.\d+\S* :\d+ ?\??|(?:\[\d+\] )?pry(?:\(.+?\))?)[>*"']|[>?]>/
          .source,
      ),
      prompt(">"),
    ],
    continuation: /^\?> /,
  },
  {
    languages: ["javascript", "typescript"],
    prompts: [/^> /],
    continuation: /^(?:\.{3,}|\|) /,
  },
  { languages: ["php"], prompts: [prompt("php >")], continuation: prompt("php [{(\"'*]|<<< >") },
  { languages: ["sql"], prompts: [prompt("sqlite>")], continuation: prompt(" *\\.\\.\\.>") },
  {
    languages: ["java"],
    session: "jshell",
    prompts: [prompt("jshell>")],
    continuation: prompt(" *\\.\\.\\.>"),
  },
];

const COMMENT_OPENINGS: Readonly<Record<string, RegExp>> = {
  sql: /^--/,
  javascript: /^\/\//,
  typescript: /^\/\//,
  java: /^\/\//,
  php: /^(?:#|\/\/)/,
};

/** What may stand before the first prompt, and between a command's output and the next one. */
export function isRemark(line: string, language: string): boolean {
  // Ruby shows an object as #<Point>.
  return line.trim() === "" || (COMMENT_OPENINGS[language] ?? /^#(?!<)/).test(line.trimStart());
}

function promptIn(
  style: Style,
  fence: string,
  language: string,
  lines: string[],
): RegExp | undefined {
  const familyOf = (line: string): RegExp | undefined =>
    style.prompts.find((each) => each.test(line));
  if (fence !== style.session)
    return familyOf(lines.find((line) => !isRemark(line, language)) ?? "");
  // With no other prompt in a console, "#" is root's.
  const fallback = language === "bash" ? prompt("#") : style.prompts[0];
  return lines.map(familyOf).find(Boolean) ?? fallback;
}

/**
 * Splits a terminal session into steps; `undefined` for ordinary code. Tests and pages share it.
 * `database` is the one whose client runs the block, if any.
 */
export function readTranscript(
  written: string,
  code: string,
  database?: Database,
): Transcript | undefined {
  if (database) {
    const steps = readSteps(code, database);
    return steps && { language: database === "redis" ? "redis" : "sql", steps, hasGreeting: true };
  }
  const fence = canonicalLanguage(written);
  const style = STYLES.find((each) => each.session === fence || each.languages.includes(fence));
  if (!style) return undefined;
  const language = fence === style.session ? (style.languages[0] as string) : fence;
  const lines = code.replace(/\n$/, "").split("\n");
  const prompts = promptIn(style, fence, language, lines);
  if (!prompts) return undefined;

  const steps: Step[] = [];
  // A shell's output may start with "> ", so only an unfinished command takes more lines.
  let shell: ShellInput | undefined;
  for (const [index, line] of lines.entries()) {
    const step = steps.at(-1);
    const shown = prompts.exec(line)?.[0];
    const continuation = style.continuation.exec(line)?.[0] ?? "";
    const continues = shell ? shell.isUnfinished : continuation !== "" && step?.output.length === 0;
    if (step && continues) {
      step.input.push({ prompt: continuation, text: line.slice(continuation.length) });
      shell?.add(line.slice(continuation.length));
    } else if (shown !== undefined) {
      const text = line.slice(shown.length);
      steps.push({ line: index + 1, input: [{ prompt: shown, text }], output: [] });
      shell = language === "bash" ? new ShellInput() : undefined;
      shell?.add(text);
    } else if (step) step.output.push(line);
    else steps.push({ line: 1, input: [], output: [line] });
  }
  return { language, steps };
}

/** Whether a line starts with the prompt of any program, perhaps one that a command started. */
export function hasAnyPrompt(line: string): boolean {
  const isKnown = STYLES.some(({ prompts }) => prompts.some((each) => each.test(line)));
  return isKnown || /^(?:\S*\$|[\w-]+(?:=[#>]| ?>)|In \[\d+\]:)(?: |$)/.test(line);
}

export function commandOf({ input }: Step): string {
  return input.map(({ text }) => text).join("\n");
}
