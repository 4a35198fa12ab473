// Turns blocks into steps. A reader's edit goes through the same code.
import { canonicalLanguage } from "../../../base/languages/names.ts";
import { countNewlines } from "../../../base/model/diagnostic.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { asFunctionBody, isCommonJs } from "../javascript/function-body.ts";
import { type Translation, translate } from "../javascript/translate.ts";
import type { Syntax } from "../javascript/typescript.ts";
import type { SavedFile, Step } from "./step.ts";

const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;
/** Comments are matched too, so that a script in one is passed over. */
const SCRIPT = /<!--[\s\S]*?-->|(<script\b[^>]*>)([\s\S]*?)<\/script\s*>/gi;
const IS_MODULE = /\stype\s*=\s*["']?(?:module|text\/babel)\b/i;

/** As in other languages, a block's background work gets this much of its time limit. */
const PATIENT_SHARE = 0.4;

export function isMarkup({ language }: Snippet): boolean {
  return ["html", "css"].includes(canonicalLanguage(language));
}

export function blockOf(
  snippet: Snippet,
  session: readonly Snippet[],
): { name: string; patience: number } {
  return {
    name: `block-${session.indexOf(snippet) + 1}`,
    patience: snippet.timeoutMs * PATIENT_SHARE,
  };
}

/** The inline modules of a block of HTML, each with as many lines before it as it has there. */
export function inlineModules(html: string): string[] {
  return [...html.matchAll(SCRIPT)].flatMap(({ 1: tag = "", 2: code = "", index }) =>
    IS_MODULE.test(tag) && !/\ssrc\s*=/i.test(tag)
      ? "\n".repeat(countNewlines(html.slice(0, index + tag.length))) + code
      : [],
  );
}

function isScriptFile({ file = "" }: Snippet): boolean {
  return SCRIPT_FILE.test(file) && !file.endsWith(".d.ts");
}

/** Code that does not compile says so when it is run, at its line. */
async function compiled(name: string, text: string, syntax: Syntax): Promise<Translation> {
  const asWritten = { code: text, lineOf: (line: number): number => line };
  const isPlain = !/\.[cm]?ts|\.jsx/.test(name) && !/<\/|\/>/.test(text);
  const translation = isPlain
    ? asWritten
    : await translate(text, name.split(".").at(-1) ?? "", syntax);
  const failing = (message: string, line: number = 1): Translation => ({
    ...asWritten,
    code: `${"\n".repeat(line - 1)}throw new SyntaxError(${JSON.stringify(message)});`,
  });
  if ("error" in translation)
    return failing(translation.error.text.replace("SyntaxError: ", ""), translation.error.line);
  try {
    return {
      ...translation,
      code: asFunctionBody(translation.code, isPlain && isCommonJs(name, text)),
    };
  } catch (thrown) {
    const { message, loc } = thrown as Error & { loc?: { line: number } };
    return failing(message, loc?.line);
  }
}

/** `note` is told how to find the lines of each script. */
export async function filesStep(
  saved: readonly Snippet[],
  syntax: Syntax,
  note?: (snippet: Snippet, translation: Translation) => void,
): Promise<Step> {
  const files: Record<string, SavedFile> = {};
  for (const snippet of saved) {
    const { file = "", code } = snippet;
    const translation = isScriptFile(snippet) ? await compiled(file, code.text, syntax) : undefined;
    if (translation) note?.(snippet, translation);
    files[file] = { text: code.text, body: translation?.code };
  }
  return { kind: "files", files };
}

export async function markupStep(
  snippet: Snippet,
  session: readonly Snippet[],
  syntax: Syntax,
): Promise<Step> {
  const block = { ...blockOf(snippet, session), text: snippet.code.text };
  if (canonicalLanguage(snippet.language) === "css") return { kind: "css", ...block };
  const modules = await Promise.all(
    inlineModules(block.text).map((code) => compiled(".mjs", code, syntax)),
  );
  return { kind: "html", ...block, modules: modules.map(({ code }) => code) };
}

export function scriptStep(
  code: string,
  isScript: boolean,
  snippet: Snippet,
  session: readonly Snippet[],
): Step {
  const kind = isScript ? "script" : "module";
  return { kind, ...blockOf(snippet, session), text: asFunctionBody(code, isScript) };
}
