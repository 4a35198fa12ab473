// A database's own client is its driver: it reads the request pipe, and has a shell write the events.
import { Exit, Interruption, type Workspace } from "../../../base/model/runner.ts";
import { quoteForShell } from "../../../base/text/wording.ts";
import { orCleanExit } from "../common/json-driver.ts";

export interface Client {
  /** Gives what it printed for the lines. */
  type(lines: string): Promise<{ readonly output: string; readonly hasEnded: boolean }>;
  /** Whether another connection succeeds with these arguments, and prints the text. */
  answers(words: readonly string[], text: string): Promise<boolean>;
}

export interface ClientProgram {
  /** A shell's words for it, in which "$@" is the interpreter's command. */
  readonly command: string;
  /** What its output goes through, which may write `done` as the signal for it comes by. */
  filter?(done: string): string;
  /** The line that makes it write the last event, given the shell's command for that. */
  signal(done: string): string;
}

export function startClient(
  workspace: Workspace,
  { command, filter, signal }: ClientProgram,
): Client {
  let done = "";
  const driver = workspace.startDriver((requests, events) => {
    done = `echo '{"done":true}' >${quoteForShell(events)}`;
    const started = `${command} <${quoteForShell(requests)}`;
    const script = filter ? `${started} 2>&1 | ${filter(done)}` : `exec ${started}`;
    return ["/bin/sh", "-c", script, "sh", ...workspace.interpreter.command];
  });
  return {
    async type(lines) {
      const events = await orCleanExit(driver.request(`${lines}\n${signal(done)}`)).catch(
        (thrown) => {
          if (!(thrown instanceof Exit)) throw thrown;
          throw new Interruption(
            `The database's client exited with status ${thrown.status} before the block finished`,
            "Correct the code. A block cannot go on once it has lost its connection.",
          );
        },
      );
      return {
        output: workspace.takeOutput(),
        hasEnded: events.some(({ hasExited }) => hasExited),
      };
    },
    async answers(words, text) {
      const script = `${command} ${words.map(quoteForShell).join(" ")} 2>&1 | grep -q ${quoteForShell(text)}`;
      const status = workspace.execute([
        "/bin/sh",
        "-c",
        script,
        "sh",
        ...workspace.interpreter.command,
      ]);
      return (await status.catch(() => 1)) === 0;
    },
  };
}
