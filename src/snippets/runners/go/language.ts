import fs from "node:fs";
import path from "node:path";
import { excuseImport, usualImports } from "../../../base/languages/library/go.ts";
import { goOutliner } from "../../../base/languages/outline/go.ts";
import { examplesIn } from "../../../base/languages/outline/go-examples.ts";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import { is, type Node, partsOf, walk } from "../../../base/languages/syntax/tree.ts";
import type { ToolOptions, ToolResult, Workspace } from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import { around } from "../common/insertions.ts";
import { lackingIn, type Wordings } from "../common/lacking.ts";
import type { Crash, Frame, Job, Language, Problem } from "../compiled/language.ts";
import { numbersIn, orWholeReport } from "../compiled/language.ts";
import { LINE, tests, withoutParticulars } from "./tests.ts";
import { lateValue, watch } from "./watch.ts";

/** The toolchain would otherwise fetch modules, or a newer version of itself. */
const OFFLINE: ToolOptions = {
  cacheVariable: "GOCACHE",
  variables: { GOPROXY: "off", GOTOOLCHAIN: "local" },
};
const ERROR = /^(\S+?\.go):(\d+)(?::\d+)?: (.*(?:\n\t.*)*)/gm;
const LACKS: Wordings = {
  name: /^undefined: (\w+)$/,
  file: /^package \S+ is not in (?:std|GOROOT)|^pattern \S+: no matching files/,
  module: /^(?:no required module provides|cannot find) package "?([^\s":;]+)/,
};
const PANIC =
  /((?:panic|fatal error): (?:(?!panic: ).|\n(?!\n))*?)(?:\n\[signal [^\n]*)?\n\n(?:goroutine \d+|runtime stack)/s;

function problemsIn({ status, stderr }: ToolResult, main: string): Problem[] {
  const problems = [...stderr.matchAll(ERROR)].map(([, file = "", line, message = ""]) => {
    const isOwn = path.basename(file) === "main.go";
    const text = message.replaceAll(main, "main.go").replaceAll(file, path.basename(file));
    return {
      text: `compile error: ${isOwn ? "" : `${file}:${line}: `}${text}`,
      lacks: lackingIn(message, LACKS),
      lines: isOwn ? [Number(line)] : [],
    };
  });
  return status === 0 ? [] : orWholeReport(problems, stderr);
}

async function compile(
  { source, binary, needsSupport }: Job,
  workspace: Workspace,
): Promise<Problem[]> {
  const support = fs.readFileSync(packageFile("drivers/go/octoproof.go"), "utf8");
  const main = workspace.stash("main.go", source);
  const files = needsSupport ? [main, workspace.stash("octoproof.go", support)] : [main];
  const command = [...workspace.interpreter.command, "build", "-gcflags=-e", "-o", binary];
  return problemsIn(await workspace.capture([...command, ...files], OFFLINE), main);
}

function crashIn(output: string): Crash | undefined {
  const report = PANIC.exec(output);
  if (!report) return undefined;
  const { 1: text = "", index: start } = report;
  return { text, start, lines: numbersIn(output.slice(start), LINE) };
}

/** Each scope is a function, so that what the block defers happens as it ends. */
function frame(statements: readonly Node[]): Frame {
  const mayFail = walk(statements, ["func_literal"]).some(
    (node) => is(node, "return_statement") && partsOf(node).length > 0,
  );
  const [opener, closer] = mayFail
    ? ["octoproofMust(func() error {", "return nil }())"]
    : ["func() {", "}()"];
  return {
    main: ["func main() {", "}"],
    scope: [opener, closer],
    guard: [`octoproofGuard(func() { ${opener}`, `${closer} })`],
    wait: "octoproofWait();",
    done: (step) => `octoproofDone(${step})`,
  };
}

export async function languageIn(workspace: Workspace): Promise<Language> {
  const [{ stdout }, parse] = await Promise.all([
    workspace.capture([...workspace.interpreter.command, "env", "GOROOT"], OFFLINE),
    loadParser("go"),
  ]);
  const home = stdout.trim();
  return {
    ...goOutliner,
    parse,
    printCall: /^\s*(?:(?:fmt|log)\.(?:Print|Fprint)\w*|print(?:ln)?)\(/,
    firmLead: /^\s*\/\/ ?Output:/,
    head: "package main",
    tests,
    examplesIn,
    comparable: withoutParticulars,
    lateValue,
    watch,
    usualImports: (nodes) => usualImports(nodes, path.join(home, "src")),
    excuseImport,
    fit: ({ node, names = [] }) => [
      around(node, "", names.map((name) => `; _ = ${name}`).join("")),
    ],
    frame,
    compile: (job) => compile(job, workspace),
    async parseOnly({ source }) {
      const main = workspace.stash("main.go", source);
      return problemsIn(await workspace.capture([path.join(home, "bin/gofmt"), "-l", main]), main);
    },
    crashIn,
  };
}
