import fs from "node:fs";
import { rustOutliner } from "../../../base/languages/outline/rust.ts";
import { withoutHidingSigns } from "../../../base/languages/rustdoc.ts";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import type { Node } from "../../../base/languages/syntax/tree.ts";
import type { Lacking } from "../../../base/model/outcome.ts";
import type { Workspace } from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import type { Crash, Frame, Job, Language, Problem } from "../compiled/language.ts";
import { orWholeReport } from "../compiled/language.ts";
import { fit, questionsIn, watch } from "./watch.ts";

/** In the scratch folder, where `mod` and `include_str!` find the post's saved files. */
const FILE = ".main.rs";
const EDITION = "--edition=";
const SHOWN_FILE = "src/main.rs";
/** Since 1.73 the message comes after the place. */
const PANIC =
  /\n?thread '([^'\n]*)'(?: \(\d+\))? panicked at (?:'([\s\S]*?)', (\S+?):(\d+):\d+\n|(\S+?):(\d+):\d+:\n([\s\S]*?)\n(?=note: |FAILED|ok\n|\n|$))/g;

/** By rustc's error code. */
const LACKS: Readonly<Record<string, Lacking["kind"]>> = {
  E0405: "name",
  E0412: "name",
  E0422: "name",
  E0425: "name",
  E0432: "module",
  E0463: "module",
  E0583: "file",
};

interface Span {
  readonly file_name: string;
  readonly line_start: number;
  readonly is_primary: boolean;
  readonly label: string | null;
  readonly expansion: { readonly span: Span } | null;
}

interface Message {
  readonly level: string;
  readonly message: string;
  readonly code: { readonly code: string } | null;
  readonly spans: readonly Span[];
}

/** Where the macro was called, for a place inside one. */
function outermost(span: Span): Span {
  return span.expansion ? outermost(span.expansion.span) : span;
}

function problemOf({ message, code, spans }: Message): Problem {
  const primary = spans.find(({ is_primary }) => is_primary);
  const place = primary && outermost(primary);
  const isOwn = place?.file_name.endsWith("main.rs") ?? false;
  const kind = LACKS[code?.code ?? ""];
  const where = place && !isOwn ? `${place.file_name}:${place.line_start}: ` : "";
  return {
    text: `compile error${code ? ` [${code.code}]` : ""}: ${where}${message}${primary?.label ? `\n${primary.label}` : ""}`,
    lacks: kind && { kind, name: kind === "file" ? undefined : /`(\w+)/.exec(message)?.[1] },
    lines: place && isOwn ? [place.line_start] : [],
  };
}

async function compile(job: Job, workspace: Workspace): Promise<Problem[]> {
  const words = workspace.interpreter.command
    .join("\0")
    .replace("--edition\0", EDITION)
    .split("\0");
  const usual = words.find((word) => word.startsWith(EDITION)) ?? `${EDITION}2021`;
  const support = fs.readFileSync(packageFile("drivers/rust/octoproof.rs"), "utf8");
  await workspace.save(FILE, job.source + (job.needsSupport ? support : ""));
  const { status, stderr } = await workspace.capture([
    ...words.filter((word) => word !== usual),
    job.edition ? EDITION + job.edition : usual,
    ...(job.isForTests ? ["--test"] : []),
    "--crate-name=main",
    "--error-format=json",
    `--remap-path-prefix=${FILE}=${SHOWN_FILE}`,
    "-o",
    job.binary,
    FILE,
  ]);
  fs.rmSync(`${workspace.folder}/${FILE}`, { force: true });
  if (status === 0) return [];
  const messages = stderr
    .split("\n")
    .flatMap((line): Message[] => (line.startsWith("{") ? [JSON.parse(line)] : []));
  return orWholeReport(messages.filter(({ level }) => level === "error").map(problemOf), stderr);
}

function panicsIn(output: string): (Crash & { readonly thread: string })[] {
  return [...output.matchAll(PANIC)].map(({ 1: thread = "", index: start, ...found }) => ({
    thread,
    start,
    text: `panic: ${found[2] ?? found[7]}`,
    lines: (found[3] ?? found[5])?.includes(SHOWN_FILE) ? [Number(found[4] ?? found[6])] : [],
  }));
}

function failureIn(output: string): Problem | undefined {
  const name = /^failures:\n {4}(\S+)/m.exec(output)?.[1];
  if (name === undefined) return undefined;
  const rest = output.slice(output.indexOf(`test ${name} `));
  const own = rest.slice(0, rest.indexOf("FAILED") + "FAILED".length);
  const panic = panicsIn(own).at(-1);
  const reason = panic?.text ?? /^(?:note: (?=test|panic)|Error: )(.*)/m.exec(rest)?.[1];
  return { text: `test failure: ${name}${reason ? `: ${reason}` : ""}`, lines: panic?.lines ?? [] };
}

function frame(statements: readonly Node[]): Frame {
  const mayFail = questionsIn(statements).length > 0;
  const result = mayFail ? "-> ::std::result::Result<(), Box<dyn (::std::error::Error)>>" : "";
  const end = mayFail ? "Ok(()) }" : "}";
  return {
    main: [
      `fn main() ${result} { #[allow(unused_imports)] use crate::octoproof::AsResult as _;`,
      end,
    ],
    scope: ["{", "}"],
    guard: [`crate::octoproof::guard(|| ${result} {`, `${end});`],
    wait: "crate::octoproof::wait();",
    done: (step) => `crate::octoproof::done(${step});`,
  };
}

export async function languageIn(workspace: Workspace): Promise<Language> {
  return {
    ...rustOutliner,
    parse: await loadParser("rust"),
    printCall: /^\s*e?print(?:ln)?!/,
    tests: { main: () => "", argumentsFor: () => ["--nocapture", "--test-threads=1"], failureIn },
    reveal: withoutHidingSigns,
    watch,
    fit,
    frame,
    compile: (job) => compile(job, workspace),
    // What is configured away is parsed, and nothing more.
    asFile: (code) => `fn main() {} #[cfg(any())] fn unused() { ${code}\n}`,
    crashIn: (output) => panicsIn(output).findLast(({ thread }) => thread === "main"),
  };
}
