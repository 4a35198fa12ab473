// Plays a post's steps in a page. A test and a demo have this same script.
import { restoreUninitialised, share } from "../../javascript/driver/names.ts";
import { runBlock } from "../../javascript/loader.ts";
import type { Step } from "../step.ts";
import { addStyle, loadPackages, requireFrom, save, serveSaved } from "./files.ts";
import { addHtml } from "./html.ts";
import { noteActivity, settle, watchActivity } from "./settle.ts";
import { announceLoad, installSurroundings } from "./surroundings.ts";

export interface Failure {
  readonly thrown: unknown;
  /** Where the browser says that it was, as "block-1:2:3". A syntax error has no stack. */
  readonly place?: string;
}

export interface Stage {
  /** What a block calls on around its stated results. A test puts in some that look. */
  helpers: object;
  /** Is told of an error that comes between steps. */
  onFailure(failure: Failure): void;
  /** Resolves when the page has settled, with the first error if there was one. */
  play(step: Step): Promise<Failure | undefined>;
}

const { setTimeout: later } = window;
let running = "";
let fail: ((failure: Failure) => void) | undefined;

async function perform(step: Exclude<Step, { kind: "files" }>): Promise<void> {
  running = step.name;
  let ended: unknown;
  const start = (body: () => unknown): void => {
    ended = body();
  };
  Reflect.set(window, "__octoproofHelpers", () => ({ ...stage.helpers, share, start }));
  if (step.kind === "css") addStyle(step.text);
  else if (step.kind === "html") await addHtml(step.text, step.name, step.modules);
  else {
    await loadPackages(step.text);
    await runBlock(step.text, step.name, step.kind === "script", requireFrom(""));
  }
  await ended;
  announceLoad();
}

const ignore = (): void => {};
const second = (_first: unknown, value: unknown): unknown => value;

const stage: Stage = {
  helpers: {
    ...{ enter: ignore, leave: ignore, echo: ignore, called: ignore, display: ignore },
    ...{ argument: second, raised: second, finish: second },
    watch: (_visit: unknown, statement: () => unknown) => statement(),
  },
  onFailure: ignore,
  async play(step) {
    if (step.kind === "files") return void save(step.files);
    let failure: Failure | undefined;
    await new Promise<void>((resolve) => {
      fail = (found): void => {
        failure ??= found;
        resolve();
      };
      // An error that was reported just before is likely to be the cause, and goes first.
      perform(step).then(resolve, (thrown) => later(() => fail?.({ thrown })));
    });
    await settle(step.patience, () => failure !== undefined);
    restoreUninitialised();
    fail = undefined;
    return failure;
  },
};

/** A turn later, so that a block's own listener can handle the error. */
function report(event: Event, failure: Failure): void {
  noteActivity();
  later(() => event.defaultPrevented || (fail ?? stage.onFailure)(failure));
}

// Up to version 18, React runs a component as the listener of a <react> element. What that throws, it
// hands to an error boundary, or throws again.
let isGuarded = false;
EventTarget.prototype.dispatchEvent = new Proxy(EventTarget.prototype.dispatchEvent, {
  apply(dispatch, target, words): unknown {
    const before = isGuarded;
    isGuarded = target?.localName === "react";
    try {
      return Reflect.apply(dispatch, target, words);
    } finally {
      isGuarded = before;
    }
  },
});

addEventListener("error", (event) => {
  const { error, message, filename, lineno, colno } = event;
  if (isGuarded) return;
  // Only a notice, that a layout has taken another frame.
  if (!error && message.startsWith("ResizeObserver")) return;
  // A script that does not compile has no name yet, and its error is blamed on the call that added it.
  if (error instanceof SyntaxError)
    error.message = error.message.replace(/^Failed to execute 'after' on 'Element': /, "");
  const place = `${filename === location.href ? running : filename}:${lineno}:${colno}`;
  report(event, { thrown: error ?? new Error(message), place });
});
addEventListener("unhandledrejection", (event) => report(event, { thrown: event.reason }));
installSurroundings();
watchActivity();
serveSaved(noteActivity);
Reflect.set(window, "__octoproofPeeks", []);
Reflect.set(window, "__octoproofStage", stage);
