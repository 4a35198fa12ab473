// A session on a Jupyter kernel, through drivers/jupyter/driver.py.
import os from "node:os";
import { stripVTControlCharacters } from "node:util";
import type { Display, Outcome } from "../../../base/model/outcome.ts";
import {
  type DriverEvent,
  Interruption,
  type Session,
  type Workspace,
} from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { inOrder, withPlainForm } from "../../results/displays.ts";
import { startJsonDriver } from "../common/json-driver.ts";
import { errorOf } from "../common/session.ts";

/** The usual one would offer test:syntax, which a kernel cannot do. */
const REMEDY =
  'Correct the code, or install the package that it lacks. If the error is the point, put some of its words on the fence, as in throws:"not found". To leave the block out, add test:skip.';

/** Python reports a signal as its negative. */
function endingOf(status: unknown): string {
  if (status === null) return "was told to quit";
  const signal = Object.entries(os.constants.signals).find(([, number]) => -number === status);
  return signal ? `was ended by ${signal[0]}` : `exited with status ${status}`;
}

function labelOf({ language }: DriverEvent, kernel: string): string {
  const { name = kernel, version = "" }: Record<string, string> = Object(language);
  const short = /\d+(\.\d+)?/.exec(version)?.[0] ?? "";
  return `${name.charAt(0).toUpperCase()}${name.slice(1)} ${short}`.trim();
}

/** The text that stands for a picture, such as "plot without title", is nothing that a post states. */
function hasText(item: string | Display): boolean {
  return typeof item === "string" || !Object.keys(item.forms).some((type) => /^image\//.test(type));
}

export async function openSession(workspace: Workspace, kernel: string): Promise<Session> {
  const ask = await startJsonDriver(workspace, []);
  // Most languages keep a user's packages below the home folder, which a sandbox does not show.
  const home = workspace.isConfined ? workspace.folder : os.homedir();
  const started = (await ask({ do: "launch", home })).at(-1) ?? {};
  if ("died" in started)
    throw new Interruption(
      `The kernel "${kernel}" ${endingOf(started.died)} as it started`,
      `See whether "jupyter console --kernel ${kernel}" starts it. In a sandbox, it cannot read your home folder.`,
    );
  // Its greeting is no part of the first block's output.
  workspace.takeOutput();

  async function run({ code, show = false, throws, timeoutMs }: Snippet): Promise<Outcome> {
    const events = await ask({
      do: "run",
      code: code.text,
      show,
      expectsError: throws !== undefined,
      seconds: timeoutMs / 1000,
    });
    const last = events.at(-1) ?? {};
    if ("died" in last)
      throw new Interruption(
        `The kernel "${kernel}" ${endingOf(last.died)} before the block finished`,
        "Look for a call that quits, a library that crashes, or a lack of memory.",
      );
    const error = errorOf(events);
    const shown = inOrder(workspace.takeMarkedOutput(), events);
    return {
      runtime: labelOf(started, kernel),
      error: error && { ...error, text: stripVTControlCharacters(error.text), remedy: REMEDY },
      output: stripVTControlCharacters(shown.filter(hasText).reduce<string>(withPlainForm, "")),
      shown,
      hasEnded: last.hasExited === true,
    };
  }
  return { run };
}
