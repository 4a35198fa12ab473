import fs from "node:fs";
import path from "node:path";
import { canonicalLanguage } from "../../languages/names.ts";
import type { Outcome, Runner, Session, Snippet } from "../../model/runner.ts";
import type { Settings } from "../../model/settings.ts";
import { wordsOf } from "../process/interpreters.ts";

/** The languages that the settings add. Each block is a program of its own. */
export function commandRunners({ runners }: Settings): Runner[] {
  return Object.entries(runners).flatMap(([name, { command, extension, syntax }]): Runner[] => {
    if (extension === undefined) return [];
    const fileName = `main.${extension.replace(".", "")}`;
    const runner: Runner = {
      name,
      title: path.basename(wordsOf(command)[0] ?? name),
      languages: [name.toLowerCase(), canonicalLanguage(name)],
      modes: syntax ? ["run", "syntax"] : ["run"],
      commands: [wordsOf(command)],
      open(workspace): Session {
        async function execute(
          words: readonly string[],
          { code, file = fileName }: Snippet,
        ): Promise<Outcome> {
          fs.writeFileSync(path.join(workspace.folder, file), code.text);
          const status = await workspace.execute([...words, file.replace(/^-/, "./-")]);
          const error = {
            text: `The program failed with exit status ${status}`,
            isExplainedByOutput: true,
          };
          return status === 0 ? {} : { error };
        }
        return {
          run: (snippet) => execute(workspace.interpreter.command, snippet),
          checkSyntax: async (snippet) => (await execute(wordsOf(syntax ?? ""), snippet)).error,
        };
      },
    };
    return [runner];
  });
}
