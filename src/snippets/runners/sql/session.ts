import fs from "node:fs";
import path from "node:path";
import { readScript } from "../../../base/languages/database/script.ts";
import type { Session, Workspace } from "../../../base/model/runner.ts";
import { orCleanExit } from "../common/json-driver.ts";
import { lackingIn } from "../common/lacking.ts";
import type { Answer } from "../database/connection.ts";
import { stoppedEarly } from "../database/exchange.ts";
import { sessionOn } from "../database/session.ts";
import { connectTo } from "./connection.ts";
import { Display } from "./display.ts";
import { LACKS, PLACE, remedyFor, SYNTAX_ERROR, withoutPlace } from "./errors.ts";

/** The sqlite3 shell is its own driver: it reads the request pipe, and `.once` writes the events. */
export async function openSession(workspace: Workspace): Promise<Session> {
  const errors = path.join(workspace.temporary, `.errors-${crypto.randomUUID()}`);
  fs.writeFileSync(errors, "", { flag: "wx" });
  /** A confined snippet could put a link in its place. */
  function withErrors<Result>(use: (descriptor: number) => Result): Result {
    const { O_RDWR, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
    const descriptor = fs.openSync(errors, O_RDWR | O_NOFOLLOW | O_NONBLOCK);
    try {
      return use(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }
  let say = (_event: string): string => "";
  const driver = workspace.startDriver((requests, events) => {
    say = (event) => `.once '${events}'\n.print '{"${event}":true}'`;
    const redirect = 'input=$1 errors=$2; shift 2; exec "$@" <"$input" 2>>"$errors"';
    const sqlite = [...workspace.interpreter.command, "-batch", "-init", "/dev/null"];
    return ["/bin/sh", "-c", redirect, "sh", requests, errors, ...sqlite];
  });
  await driver.request(say("done"));

  const hasServices = workspace.snippets.some(({ services }) => services);

  async function read(code: string, display: Display): Promise<Answer> {
    for (const { start, end } of readScript(code, "sqlite").statements)
      display.follow(code.slice(start, end));
    withErrors(fs.ftruncateSync);
    const file = workspace.stash("block.sql", `${code}\n;\n${say("hasFinished")}\n`);
    const events = await orCleanExit(driver.request(`.read '${file}'\n${say("done")}`));
    const found = withErrors((descriptor) => fs.readFileSync(descriptor, "utf8"))
      .split(/\n(?=\S)/)
      .filter(Boolean)
      // Newer versions start a dot command's error with FILE:LINE.
      .map((text) => (text.startsWith(file) ? text.replace(`${file}:`, "Error near line ") : text));
    const hasEnded = events.some(({ hasExited }) => hasExited);
    const quitsAtEnd = /^\.(quit|exit|q)\s*$/.test(code.trimEnd().split("\n").at(-1) ?? "");
    if (found.length === 0 && !quitsAtEnd && !events.some(({ hasFinished }) => hasFinished))
      throw stoppedEarly();
    return {
      output: workspace.takeOutput(),
      hasEnded,
      errors: found.map((text) => ({
        isCompileError: SYNTAX_ERROR.test(text),
        text: withoutPlace(text.split("\n")[0] ?? ""),
        line: Number(PLACE.exec(text)?.[1] ?? 1),
        lacks: lackingIn(text, LACKS),
        remedy: hasServices ? undefined : remedyFor(text),
      })),
    };
  }

  return sessionOn(connectTo({ display: new Display(), read }));
}
