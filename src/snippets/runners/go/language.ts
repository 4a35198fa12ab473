import fs from "node:fs";
import path from "node:path";
import type { Workspace } from "../../../model/runner.ts";
import { packageFile } from "../../../system/files.ts";
import {
  type Crash,
  exampleId,
  type Frame,
  type Job,
  type Language,
  numbersIn,
  type Problem,
  type Tests,
} from "../compiled/language.ts";
import { exampleIn, grammar, lateValue, localsOf, meaningsOf, watch } from "./syntax.ts";

const USUAL_PACKAGES: readonly string[] = (
  "bufio bytes cmp context crypto/sha256 encoding/base64 encoding/hex encoding/json errors fmt io " +
  "iter log maps math math/big math/bits math/rand net/http net/url os path/filepath reflect regexp " +
  "runtime slices sort strconv strings sync sync/atomic testing time unicode unicode/utf8 unsafe"
).split(" ");
const LINE = /\bmain\.go:(\d+)/g;

function uses(words: string, name: string): boolean {
  return new RegExp(`(?<![\\w.]|\\. )${name} ?\\.`).test(words);
}

async function compile(
  { source, binary, needsSupport }: Job,
  workspace: Workspace,
): Promise<Problem[]> {
  const support = fs.readFileSync(packageFile("drivers/go/octoproof.go"), "utf8");
  const files = [
    workspace.stash("main.go", source),
    ...(needsSupport ? [workspace.stash("octoproof.go", support)] : []),
  ];
  const { status, stderr } = await workspace.capture(
    [...workspace.interpreter.command, "build", "-gcflags=-e", "-o", binary, ...files],
    // The toolchain would otherwise fetch modules, or a newer version of itself.
    { cacheVariable: "GOCACHE", variables: { GOPROXY: "off", GOTOOLCHAIN: "local" } },
  );
  if (status === 0) return [];
  const problems = [...stderr.matchAll(/^(\S+?\.go):(\d+)(?::\d+)?: (.*(?:\n\t.*)*)/gm)].map(
    ([, file = "", line, message = ""]) => {
      const isOwn = path.basename(file) === "main.go";
      const text = message.replace(/\S*\/main\.go/g, "main.go");
      return {
        text: `compile error: ${isOwn ? "" : `${file}:${line}: `}${text}`,
        lines: isOwn ? [Number(line)] : [],
      };
    },
  );
  return problems.length > 0 ? problems : [{ text: `compile error: ${stderr.trim()}`, lines: [] }];
}

function crashIn(output: string): Crash | undefined {
  const report =
    /(?:panic|fatal error): (?:(?!panic: ).|\n(?!\n))*?\n\n(?:goroutine \d+|runtime stack)/s.exec(
      output,
    );
  if (!report) return undefined;
  const text = report[0].replace(/\n(\[signal |\n).*/s, "");
  return { text, start: report.index, lines: numbersIn(output.slice(report.index), LINE) };
}

/** Each scope is a function, so that what the block defers happens as it ends. */
function frame(words: string): Frame {
  const mayFail = /\breturn (err\w*|fmt \. Errorf)\b/.test(words) && !words.includes("return }");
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

const tests: Tests = {
  main(parts, examples) {
    const list = parts
      .flatMap(({ names = [] }) => names.filter((name) => name.startsWith("Test")))
      .map((name) => `{Name: "${name}", F: ${name}}`);
    const calls = examples.map(
      (each) =>
        `octoproofEnter(${exampleId(each)}, 1); ${each.name}(); octoproofLeave(${exampleId(each)})`,
    );
    const run = `testing.Main(func(_, _ string) (bool, error) { return true, nil }, []testing.InternalTest{${list.join(", ")}}, nil, nil)`;
    return `func main() { ${[...calls, ...(list.length > 0 ? [run] : [])].join("; ")} }`;
  },
  arguments: [],
  failureIn(output) {
    const [report, name] = /--- FAIL: (\S+).*(?:\n(?: .*|panic: .*))*/.exec(output) ?? [];
    if (report === undefined) return undefined;
    const message = /(?:main\.go:\d+: |(?=panic: ))(.*)/.exec(report)?.[1];
    return {
      text: `test failure: ${name}${message ? `: ${message}` : ""}`,
      lines: numbersIn(output.slice(output.indexOf(report)), LINE),
    };
  },
  exampleIn,
};

export const language: Language = {
  ...grammar,
  printCall: /^\s*(?:(?:fmt|log)\.(?:Print|Fprint)\w*|print(?:ln)?)\(/,
  firmLead: /^\s*\/\/ ?Output:/,
  head: "package main",
  tests,
  meaningsOf,
  localsOf,
  lateValue,
  watch,
  usualImports: (words) =>
    USUAL_PACKAGES.map((name) => ({ name: path.basename(name), text: `import "${name}"` })).filter(
      ({ name }) => uses(words, name),
    ),
  excuseImport: (text, name, words) =>
    name === "" || uses(words, name) ? text : text.replace(/ [^"`]*/, " _ "),
  after: ({ names = [] }) => names.map((name) => `_ = ${name}`).join("; "),
  frame,
  compile,
  syntax: {
    counts: ({ text }) =>
      /syntax error|expected .*, found|not terminated|invalid char|newline in/.test(text),
  },
  crashIn,
};
