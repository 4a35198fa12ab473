import type { Session, Workspace } from "../../../base/model/runner.ts";
import { escapePattern } from "../../../base/text/wording.ts";
import { NULL_MARK } from "../../results/replies.ts";
import { startClient } from "./client.ts";
import type { Answer } from "./connection.ts";
import { errorFrom, postgresThrough } from "./postgres.ts";
import { sessionOn } from "./session.ts";

const QUITS = /^(?:\\q(?:uit)?|exit|quit);?$/i;
const CONNECTS = /^\\c(?:onnect)?\b/;
const SETS_NULL = /^\\pset +null +(?!''$)\S/;
/** Commands after which rows go to a file or a program, where our mark for NULL has no place. */
const DIVERTS = /^\\o(?:ut)? +\S|\\gx? +[^\s(].*$/;
const RESUMES = /^\\o(?:ut)?$|^\\pset +null +''$|\\gx? +[^\s(].*$/;

export async function openSession(workspace: Workspace): Promise<Session> {
  const client = startClient(workspace, {
    command: '"$@" --no-psqlrc --no-password',
    signal: (done) => `\\! ${done}`,
  });
  let hasOwnNull = false;
  const showNullAs = async (text: string): Promise<void> =>
    void (hasOwnNull || (await client.type(`\\pset null '${text}'`)));

  /** It is asked of the server that the session has just connected to. */
  async function backend(): Promise<string> {
    const { output } = await client.type(
      "SELECT pg_backend_pid() AS octoproof \\gset\n\\echo :octoproof",
    );
    return /^\d+$/m.exec(output)?.[0] ?? "0";
  }
  let pid = await backend();
  await showNullAs(NULL_MARK);

  async function send(code: string): Promise<Answer> {
    if (QUITS.test(code)) return { ...(await client.type("\\q")), errors: [] };
    if (DIVERTS.test(code)) await showNullAs("");
    // In a file, a quote that is never closed ends with the file, and each message names its line.
    const file = workspace.stash("block.sql", `${code}\n`);
    const { output, hasEnded } = await client.type(`\\i '${file.replaceAll("'", "''")}'`);
    const [before = "", ...messages] = output.split(
      new RegExp(`psql:${escapePattern(file)}:\\d+: `),
    );
    const errors = messages.filter((text) => /^(?:ERROR|FATAL|error):/.test(text));

    if (/^\\pset +null /.test(code)) hasOwnNull = SETS_NULL.test(code);
    if (RESUMES.test(code) && !hasEnded) await showNullAs(NULL_MARK);
    // At its prompt psql goes on after an error whatever this says, and an error fails a block anyway.
    if (code.startsWith("\\set ON_ERROR_STOP")) await client.type("\\unset ON_ERROR_STOP");
    if (CONNECTS.test(code) && !hasEnded) pid = await backend();
    return {
      output: before + messages.join(""),
      errors: errors.map((text) => errorFrom(text, 1)),
      hasEnded,
    };
  }

  const isBlocked = (): Promise<boolean> =>
    client.answers(["-Atc", `SELECT 'held by ' || unnest(pg_blocking_pids(${pid}))`], "^held by");
  return sessionOn(postgresThrough(send, isBlocked));
}
