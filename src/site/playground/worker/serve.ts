// Runs a session in a worker, with the sessions and the judge that the tests use.

import { messageOf } from "../../../base/model/diagnostic.ts";
import type { Display, Outcome } from "../../../base/model/outcome.ts";
import type { DriverEvent, Session, Workspace } from "../../../base/model/runner.ts";
import type { Snippet } from "../../../base/model/snippet.ts";
import { judge } from "../../../snippets/judge/judge.ts";
import { knownOf } from "../../../snippets/judge/verdict.ts";
import { withPlainForm } from "../../../snippets/results/displays.ts";
import { withoutMarks } from "../../../snippets/results/traces.ts";
import type { Ending, Message, Request } from "../protocol.ts";
import { type Host, machine } from "./machine.ts";

export type Files = Extract<Request, { files: unknown }>["files"];

/** Loads a runtime, and gives the way to open a session in it. */
export type Load = (
  files: Files,
) => Promise<(snippets: readonly Snippet[]) => Session | Promise<Session>>;

export type Serve = (host: Host) => (request: Request) => Promise<void>;

function unavailable(): never {
  throw new Error("a browser cannot start programs");
}

/** For a session whose driver takes its requests as JSON. */
export function workspaceFor(
  snippets: readonly Snippet[],
  answer: (request: string) => Promise<DriverEvent>,
): Workspace {
  return {
    snippets,
    interpreter: { command: [], label: "", fingerprint: "" },
    folder: "/home",
    temporary: "/tmp",
    root: "/",
    // A request is sent as the path of its file. Here the text stands for that path.
    stash: (_name, contents) => contents,
    startDriver: () => ({
      async request(line) {
        const last = await answer(line);
        return [...machine.takeEvents(), { ...last, done: true }];
      },
    }),
    takeMarkedOutput: () => machine.takeOutput(),
    takeOutput: () => withoutMarks(machine.takeOutput()),
    save: async (name, contents) => void machine.files.set(name, contents),
    settle: async () => {},
    execute: unavailable,
    capture: unavailable,
  };
}

/** A runtime asks for its files by address. Nothing else can be fetched, by it or by a block. */
export function serveFiles(files: Files): void {
  globalThis.fetch = async (address): Promise<Response> => {
    const name = String(address)
      .replace(/[?#].*/, "")
      .replace(/.*\//, "");
    const file = files[name];
    if (!(file instanceof Blob)) throw new TypeError("The playground has no network");
    const type = name.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    return new Response(await file.arrayBuffer(), { headers: { "Content-Type": type } });
  };
  for (const name of ["XMLHttpRequest", "WebSocket", "EventSource"])
    Reflect.deleteProperty(globalThis, name);
}

function pictureIn({ forms }: Display): string | undefined {
  const { "image/png": png, "image/svg+xml": svg } = forms;
  if (png) return `data:image/png;base64,${png}`;
  return svg && `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

function endingOf(snippet: Snippet, outcome: Outcome, { comparable }: Session): Ending {
  const output = (outcome.output ?? "") + withoutMarks(machine.takeOutput());
  const findings = judge(snippet, outcome, output, comparable).filter(
    ({ weight }) => weight !== "note",
  );
  const [first] = findings;
  const { error, flaws = [], claims = [], epilogue = "", shown = [] } = outcome;
  const displays = shown.filter((item) => typeof item !== "string");
  return {
    index: snippet.index,
    output: output + epilogue,
    plainOutput: (comparable?.(output) ?? output).trim(),
    value: displays.filter((each) => !pictureIn(each)).reduce(withPlainForm, ""),
    pictures: displays.flatMap((each) => pictureIn(each) ?? []),
    hasOtherOutput: findings.some(({ part }) => part === "output"),
    results: claims
      .filter(({ weight, holds, isUnconfirmed }) => holds || (weight !== "note" && !isUnconfirmed))
      .map(({ line, holds, actual }) => ({ line, holds, actual })),
    errors: [...(error ? [error] : []), ...flaws].map(({ text, line, type }) => ({
      text,
      line,
      type,
    })),
    hasCrashed: error !== undefined && snippet.throws === undefined,
    difference: first && [first.message, first.actual].filter(Boolean).join(": "),
    statesResults: knownOf(snippet, "", outcome, findings).hasCheckedResults,
  };
}

/** Later blocks are given too, since a session has to know what they declare. */
async function play(
  blocks: readonly Snippet[],
  last: number,
  open: Awaited<ReturnType<Load>>,
): Promise<void> {
  const session = await open(blocks.filter(({ mode }) => mode === "run"));
  for (const block of blocks.filter(({ index }) => index <= last)) {
    if (block.file !== undefined) machine.files.set(block.file, block.code.text);
    if (block.mode !== "run") continue;
    machine.startBlock(block.index);
    const outcome = await session
      .run?.(block)
      .catch((thrown): Outcome => ({ error: { text: messageOf(thrown) } }));
    machine.host.tell({ ended: endingOf(block, outcome ?? {}, session) });
  }
}

/** In a browser it also starts listening. */
export function serving(load: Load): Serve {
  const serve: Serve = (host) => {
    machine.host = host;
    let loading: ReturnType<Load> | undefined;
    return async (request) => {
      try {
        if ("files" in request) loading = load(request.files);
        const open = await loading;
        if ("blocks" in request && open) await play(request.blocks, request.last, open);
        host.tell("files" in request ? { isReady: true } : { isDone: true });
      } catch (thrown) {
        host.tell({ failure: messageOf(thrown) });
      }
    };
  };
  if ("WorkerGlobalScope" in globalThis) {
    const post: (message: Message) => void = postMessage.bind(globalThis);
    const receive = serve({
      tell: post,
      onUncaught(listener) {
        addEventListener("unhandledrejection", (event) => {
          event.preventDefault();
          listener(event.reason);
        });
        addEventListener("error", (event) => {
          event.preventDefault();
          listener(event.error);
        });
      },
    });
    addEventListener("message", ({ data }) => receive(data));
  }
  return serve;
}
