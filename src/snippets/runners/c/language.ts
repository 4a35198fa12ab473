import path from "node:path";
import { usualHeaders } from "../../../base/languages/library/c.ts";
import { cOutliner } from "../../../base/languages/outline/c.ts";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import type { Workspace } from "../../../base/model/runner.ts";
import { packageFile, statOf } from "../../../base/system/files.ts";
import { lackingIn, type Wordings } from "../common/lacking.ts";
import type { Crash, Job, Language, Problem } from "../compiled/language.ts";
import { numbersIn, orWholeReport } from "../compiled/language.ts";
import { lateValue, watch } from "./watch.ts";

const LINE = /\bmain\.c(?:pp)?:(\d+)/g;
const ERROR =
  /^(?:(\S+?):\d+(?::\d+)?: (?:fatal )?error: (.*)|.*?((?:undefined reference|multiple definition|Undefined symbols).*))$/gm;

/** As GCC and Clang word them. */
const LACKS: Wordings = {
  name: /^\W(\w+)\W (?:undeclared|was not declared|does not name a type)|^(?:use of undeclared identifier|unknown type name|implicit declaration of function) \W(\w+)/,
  module: /: No such file or directory$| file not found$/,
};

/** A saved `money.c` goes with the `money.h` that the block includes. */
function savedSources(source: string, ending: string, { folder }: Workspace): string[] {
  const names = [...source.matchAll(/^\s*#\s*include "(.+)\.h(?:pp)?"/gm)].map(
    ([, stem]) => `./${stem}.${ending}`,
  );
  return [...new Set(names)].filter((name) => statOf(path.join(folder, name))?.isFile());
}

/** An error in a template or a macro has the block's line only in the notes around it. */
function problemsIn(log: string): Problem[] {
  let previousEnd = 0;
  return [...log.matchAll(ERROR)].map(
    ({ 0: whole, 1: file = "", 2: message, 3: unlinked, index }) => {
      const before = log
        .slice(previousEnd, index)
        .replace(/.*(included from|warning:|note:).*/g, "");
      previousEnd = index + whole.length;
      const isSaved = file !== "" && !path.isAbsolute(file) && path.parse(file).name !== "main";
      return {
        text: `compile error: ${isSaved ? `${whole.split(": ")[0]}: ` : ""}${(message ?? unlinked ?? "").replaceAll("‘", "'").replaceAll("’", "'")}`,
        lacks: lackingIn(message ?? "", LACKS),
        lines: [whole, before, log.slice(previousEnd)].flatMap((text) => numbersIn(text, LINE)),
      };
    },
  );
}

async function compile(job: Job, workspace: Workspace, ending: "c" | "cpp"): Promise<Problem[]> {
  const [compiler = "", ...words] = workspace.interpreter.command;
  const file = workspace.stash(`main.${ending}`, job.source);
  const { status, stderr } = await workspace.capture([
    compiler,
    ...(ending === "cpp" ? ["-std=c++20"] : []),
    ...(job.needsSupport ? ["-include", packageFile("drivers/c/octoproof.h")] : []),
    ...(job.source.includes("OCTOPROOF_")
      ? ["-include", packageFile(`drivers/c/show.${ending === "c" ? "h" : "hpp"}`)]
      : []),
    ...(job.source.includes("sync_with_stdio") ? ["-DOCTOPROOF_UNSYNCED"] : []),
    // The linker can then name a line.
    "-g1",
    "-I.",
    `-fmacro-prefix-map=${path.dirname(file)}/=`,
    "-o",
    job.binary,
    file,
    ...savedSources(job.source, ending, workspace),
    packageFile("drivers/c/octoproof.c"),
    ...words,
    "-lm",
    "-pthread",
  ]);
  return status === 0 ? [] : orWholeReport(problemsIn(stderr), stderr);
}

function crashIn(output: string): Crash | undefined {
  const thrown =
    /(?:terminate called after throwing an instance of '(.*)'(?:\n +what\(\): +(.*))?|libc\+\+abi: terminating .* of type (\S+?)(?:: (.*))?)\n$/.exec(
      output,
    );
  if (thrown)
    return { text: thrown.slice(1).filter(Boolean).join(": "), start: thrown.index, lines: [] };
  const failed =
    /(?:main-\d+: .*?(Assertion .* failed)\.|(Assertion failed: .*?), function .*)\n$/.exec(output);
  return failed
    ? {
        text: `SIGABRT: ${failed[1] ?? failed[2]}`,
        start: failed.index,
        lines: numbersIn(failed[0], LINE),
      }
    : undefined;
}

export async function languageIn(workspace: Workspace, ending: "c" | "cpp"): Promise<Language> {
  const parse = await loadParser(ending);
  const isCpp = ending === "cpp";
  return {
    ...cOutliner(isCpp),
    parse,
    printCall:
      /^\s*(?:std::)?(?:(?:f?printf|f?puts|putchar|perror|print(?:ln)?)\s*\(|c(?:out|err)\s*<<)/,
    lateValue,
    forget: (name) => `#undef ${name}`,
    watch,
    usualImports: (nodes) => usualHeaders(nodes, isCpp),
    frame: () => ({
      main: ["int main(void) {", "return 0; }"],
      scope: ["{", "}"],
      guard: ["if (octoproof_fork()) { {", "} octoproof_exit(); }"],
      wait: "octoproof_wait();",
      done: (step) => `octoproof_done(${step});`,
    }),
    compile: (job) => compile(job, workspace, ending),
    accepts: (code) => !parse(code).hasError || !parse(code, ["struct Members {", "};"]).hasError,
    crashIn,
  };
}
