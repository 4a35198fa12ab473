import { packageFile } from "../../model/files.ts";
import type { DriverEvent, Outcome, Runner, Session, Workspace } from "../../model/runner.ts";
import { claimValues, type Marker } from "../markers.ts";
import { type BraceLanguage, placeChecks, wrap } from "./braces.ts";
import { errorOf } from "./json-driver.ts";

function grammar(block: number): BraceLanguage {
  return {
    opaque:
      /\/\*[\s\S]*?\*\/|\/\/.*|"""(?:\\[\s\S]|[^\\])*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[=!<>]=/,
    isComment: (text) => /^\/[/*]/.test(text),
    check(statement, id): [number, string][] {
      const call = (method: string): string => ` Octoproof.${method}(${block}, ${id}, `;
      const texts = statement.map(({ text }) => text);
      if (/^System\.out\.print(ln)?\(./.test(texts.join("")))
        return wrap(statement.slice(6, -1), call("checkPrinted"));
      if (texts[0] === "return") return wrap(statement.slice(1), call("check"));
      // A declaration has a type and then a name before its "=".
      const declared = /^[\w.<>[\],? ]*[\w>\]] (\w+) =/.exec(texts.join(" "))?.[1];
      if (declared) return [[statement.at(-1)?.end ?? 0, `;${call("check")}${declared})`]];
      return wrap(statement, call("check"));
    },
  };
}

// A session is short, so the quick compiler and the simple collector start it sooner.
const FLAGS: readonly string[] = [
  "-ea",
  "-XX:TieredStopAtLevel=1",
  "-XX:+UseSerialGC",
  "-XX:-UsePerfData",
  "-Dfile.encoding=UTF-8",
  "-Duser.language=en",
];

async function open(workspace: Workspace): Promise<Session> {
  const { interpreter, folder } = workspace;
  const driver = workspace.startDriver((requests, events) => [
    ...interpreter.command,
    ...FLAGS,
    `-Duser.home=${folder}`,
    packageFile("drivers/JavaDriver.java"),
    requests,
    events,
  ]);
  let block = 0;
  // The JDK has no JSON parser, so a request is a verb, a file of code and a file of stated values.
  const ask = (
    verb: string,
    code: string,
    markers: readonly Marker[] = [],
  ): Promise<readonly DriverEvent[]> => {
    const stated = workspace.stash("stated", markers.map(({ expected }) => expected).join("\0"));
    return driver.request([verb, block, workspace.stash("block", code), stated].join("\t"));
  };
  await ask("start", "");
  return {
    checkSyntax: async ({ code }) => errorOf(await ask("syntax", code.text)),
    async run(snippet): Promise<Outcome> {
      const { code, markers } = placeChecks(snippet.code.text, grammar(++block));
      const events = await ask("run", code, markers);
      // JShell wraps each class in one of its own, which shows in default names.
      const output = workspace.takeOutput().replace(/REPL\.\$JShell\$\d+[A-Z]*\$/g, "");
      return {
        error: errorOf(events),
        claims: claimValues(markers, events, snippet.code.text),
        output,
      };
    },
  };
}

export const java: Runner = {
  name: "java",
  title: "Java",
  languages: ["java"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["java"]],
  // A runtime without the compiler's modules fails this, and so counts as missing.
  versionArguments: ["--add-modules", "jdk.jshell", "--version"],
  open,
};
