import type { SnippetError } from "../../../../base/model/outcome.ts";
import type { Session, Workspace } from "../../../../base/model/runner.ts";
import { startJsonDriver } from "../../common/json-driver.ts";
import { postgresThrough } from "../postgres.ts";
import { sessionOn } from "../session.ts";
import { extensionsIn } from "./commands.ts";

export async function openSession(workspace: Workspace): Promise<Session> {
  const ask = await startJsonDriver(workspace, []);
  const isParsing = workspace.snippets.every(({ mode }) => mode === "syntax");
  await ask({ extensions: extensionsIn(workspace.snippets), isInMemory: isParsing });
  workspace.takeOutput();
  return sessionOn(
    postgresThrough(async (code) => {
      const { errors = [] } = (await ask({ code })).at(-1) ?? {};
      return { output: workspace.takeOutput(), errors: errors as SnippetError[] };
    }),
  );
}
