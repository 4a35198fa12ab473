import { below, error, type Report, warning } from "../model/diagnostic.ts";
import { canonicalLanguage } from "../model/language.ts";
import type { Runner, Snippet } from "../model/runner.ts";
import { readTranscript } from "../model/transcript.ts";
import type { CodeBlock } from "../parse/document.ts";

const DEFAULT_TIMEOUT_MS = 10_000;
const RUN_OPTIONS = ["throws", "session", "hidden", "needs", "timeout"] as const;

/** `asked`: blocks with `test:`. `all`: the post has `test: true`. `audit`: `test --syntax`. */
export type Coverage = "asked" | "all" | "audit";

/** Later plugins win, so a blog can replace a built-in runner. */
export function findRunner(runners: readonly Runner[], language: string): Runner | undefined {
  return (
    runners.findLast(({ languages }) => languages.includes(language)) ??
    runners.findLast(({ languages }) => languages.includes(canonicalLanguage(language)))
  );
}

/** Decides what happens to each block of a post. A post that asks for nothing has no snippets. */
export function planSnippets(
  blocks: readonly CodeBlock[],
  coverage: Coverage,
  runners: readonly Runner[],
  report: Report,
): Snippet[] {
  const modes = blocks.map((block) =>
    modeOf(block, coverage, findRunner(runners, block.options.language), report),
  );
  if (modes.every((mode) => mode === "none")) return [];

  return blocks.flatMap((block, index): Snippet[] => {
    const { language, file, session = "", throws, needs = [], timeout } = block.options;
    const mode = modes[index] ?? "none";
    const [previous, next] = [blocks[index - 1], blocks[index + 1]];
    if (
      language === "output" &&
      coverage !== "audit" &&
      modes[index - 1] !== "run" &&
      !previous?.options.test &&
      !block.options.test
    ) {
      const remedy = 'Add test:run to the block before it, or mark this one "text".';
      report(
        warning(block.at, "This output belongs to no tested block, so it is not checked", remedy),
      );
    }
    if (mode === "none" && file === undefined) return [];
    const hasOutput =
      mode === "run" && next?.options.language === "output" && next.options.test !== "skip";
    const timeoutMs = timeout ?? DEFAULT_TIMEOUT_MS;
    const output = hasOutput ? next.code : undefined;
    return [
      { index, language, code: block.code, mode, file, session, throws, needs, timeoutMs, output },
    ];
  });
}

function modeOf(
  { at, options, code }: CodeBlock,
  coverage: Coverage,
  runner: Runner | undefined,
  report: Report,
): Snippet["mode"] {
  const { test, language, file } = options;
  if (test === "skip") return "none";
  if (coverage === "audit") return runner?.modes.includes("syntax") ? "syntax" : "none";

  const isImplied = coverage === "all" && file === undefined && runner?.modes.includes("run");
  const mode = test ?? (isImplied ? "run" : "none");
  if (mode !== "none" && !runner?.modes.includes(mode)) {
    const subject = language ? `"${language}"` : "a block with no language";
    const remedy = runner
      ? `Use test:${runner.modes[0]}.`
      : 'Check the language\'s name, or add it under "runners:" in content/site.yml.';
    report(error(at, `There is no runner that can do test:${mode} for ${subject}`, remedy));
    return "none";
  }

  const idle = RUN_OPTIONS.find((name) => options[name]);
  if (mode === "none" && idle && file === undefined) {
    const remedy = 'Add test:run to it, or "test: true" to the front matter.';
    report(warning(at, `This block has ${idle}: but is not run`, remedy));
  }
  const marker =
    mode === "run" && !runner?.checksValues ? findUncheckedMarker(language, code.text) : -1;
  if (marker >= 0) {
    const message = `"=>" comments are not checked in ${language}`;
    report(warning(below(code, marker), message, "State the result in an output fence."));
  }
  return mode;
}

/** What a transcript's commands print is checked, whatever it looks like. */
function findUncheckedMarker(language: string, code: string): number {
  const printed = readTranscript(language, code)?.steps.flatMap(({ output }) => output);
  return code
    .split("\n")
    .findIndex((line) => /(^|\s)(#|--|\/\/) ?=>/.test(line) && !printed?.includes(line));
}
