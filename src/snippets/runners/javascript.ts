import { packageFile } from "../../model/files.ts";
import { canonicalLanguage } from "../../model/language.ts";
import {
  Interruption,
  type Outcome,
  type Runner,
  type Session,
  type Snippet,
  type Workspace,
} from "../../model/runner.ts";
import { claimValues } from "../markers.ts";
import { errorOf, startJsonDriver } from "./json-driver.ts";

async function open(workspace: Workspace): Promise<Session> {
  const [ask, { findSyntaxError, toModule }] = await Promise.all([
    startJsonDriver(workspace, [packageFile("dist/snippets/runners/javascript-driver.js")]),
    import("./javascript-module.ts"),
  ]);
  const isTypeScript = ({ language }: Snippet): boolean =>
    canonicalLanguage(language) === "typescript";
  return {
    checkSyntax: async (snippet) => findSyntaxError(snippet.code.text, isTypeScript(snippet)),
    async run(snippet): Promise<Outcome> {
      const module = await toModule(snippet.code.text, isTypeScript(snippet));
      if ("error" in module) return module;
      const events = await ask({ do: "run", code: module.code });
      if (events.at(-1)?.isStuck) {
        throw new Interruption(
          "The block awaits a promise that never settles",
          "Resolve or reject it.",
        );
      }
      return {
        error: errorOf(events),
        claims: claimValues(module.markers, events, snippet.code.text),
      };
    },
  };
}

export const javascript: Runner = {
  name: "javascript",
  title: "Node",
  languages: ["javascript", "typescript"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["node"], [process.execPath]],
  versionArguments: ["-p", "process.version + '\\n' + process.execPath"],
  libraryArguments: (name) => ["-p", "require.resolve(process.argv[1])", name],
  open,
};
