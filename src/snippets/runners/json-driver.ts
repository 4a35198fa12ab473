import type { DriverEvent, Outcome, SnippetError, Workspace } from "../../model/runner.ts";
import { type Comment, claimValues, findMarkers, misplacedMarker } from "../markers.ts";

export type Ask = (request: Readonly<Record<string, unknown>>) => Promise<readonly DriverEvent[]>;

/**
 * Starts a driver whose requests are JSON. Each goes in a file whose path is sent, since a pipe
 * holds only so much. The driver's last two arguments are the request pipe and the event pipe.
 */
export async function startJsonDriver(
  workspace: Workspace,
  words: readonly string[],
): Promise<Ask> {
  const driver = workspace.startDriver((requests, events) => [
    ...workspace.interpreter.command,
    ...words,
    requests,
    events,
  ]);
  const ask: Ask = (request) =>
    driver.request(workspace.stash("request.json", JSON.stringify(request)));
  await ask({ do: "start" });
  return ask;
}

/** The last event carries `error` and `line` if the code raised one. */
export function errorOf(events: readonly DriverEvent[]): SnippetError | undefined {
  const { error, line } = events.at(-1) ?? {};
  return typeof error === "string"
    ? { text: error, line: typeof line === "number" && line > 0 ? line : undefined }
    : undefined;
}

/** For drivers that find the comments and place the checks with their language's own parser. */
export async function runWithMarkers(ask: Ask, code: string): Promise<Outcome> {
  const found = code.includes("=>") ? await ask({ do: "comments", code }) : [];
  const markers = findMarkers((found.at(-1)?.comments ?? []) as Comment[], code);
  const events = await ask({ do: "run", code, markers });
  const misplaced = events.at(-1)?.misplaced;
  if (typeof misplaced === "number") throw misplacedMarker(misplaced);
  return { error: errorOf(events), claims: claimValues(markers, events, code) };
}
