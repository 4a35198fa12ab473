// Watches a post's page during its test. It is here for the stand-ins, which are those of a worker.

import { contentHeight } from "../../../snippets/runners/browser/page/height.ts";
import type { Stage } from "../../../snippets/runners/browser/page/stage.ts";
import { PACKAGES } from "../../../snippets/runners/browser/step.ts";
import type { Probe } from "../../../snippets/runners/browser/styles.ts";
import type { TabDriver } from "../../../snippets/runners/browser/tab.ts";
import { describeError } from "../../../snippets/runners/javascript/driver/errors.ts";
import {
  reportPromises,
  type Site,
  watchers,
  watchSites,
} from "../../../snippets/runners/javascript/driver/sites.ts";
import { createConsole, echo, followPromises } from "./javascript/surroundings.ts";
import { machine } from "./machine.ts";
import { followed, print } from "./stand-ins/callbacks.ts";
import { send } from "./stand-ins/events.ts";
import { format } from "./stand-ins/util.ts";

const { setTimeout: later } = window;
const stage: Stage = Reflect.get(window, "__octoproofStage");
const CUSTOM = Symbol.for("nodejs.util.inspect.custom");
const LONGEST_TEXT = 200;
let isOverflowing = false;
/** One that came between two blocks counts against the second. */
let late: Parameters<Stage["onFailure"]>[0] | undefined;

function framesOf(thrown: unknown, place: string = ""): unknown[][] {
  const stack = `${(thrown as Error | undefined)?.stack}\n${place}`;
  return [...stack.matchAll(/([^\s(]+):(\d+):(\d+)\)?$/gm)].map(([, name = "", line, column]) => [
    decodeURI(name),
    Number(line),
    Number(column),
  ]);
}

function rulesOf(css: string): string {
  const style = Object.assign(document.createElement("style"), {
    media: "not all",
    textContent: css,
  });
  document.head.append(style);
  const rules = [...(style.sheet?.cssRules ?? [])].map(({ cssText }) => cssText);
  style.remove();
  return rules.join("");
}

function isKept(probe: Probe): boolean {
  // What a browser does not know is neither true nor false.
  if ("feature" in probe) return matchMedia(`${probe.feature} or (not ${probe.feature})`).matches;
  return "supports" in probe
    ? CSS.supports(...probe.supports)
    : rulesOf(probe.with) !== rulesOf(probe.without);
}

const driver: TabDriver = {
  async play(step, sites) {
    machine.startBlock(0);
    watchSites(sites as Site[]);
    const failure = (await stage.play(step)) ?? late;
    if (step.kind !== "files") late = undefined;
    await reportPromises();
    const last = failure && {
      ...describeError(failure.thrown),
      frames: framesOf(failure.thrown, failure.place),
    };
    const events = [...machine.takeEvents(), { ...last }];
    return { events, output: machine.takeOutput(), isOverflowing };
  },
  areKept: (probes) => probes.map(isKept),
  look: () => ({
    height: contentHeight(),
    // biome-ignore lint/performance/useDomNodeTextContent: only what can be seen is wanted
    text: document.body.innerText.replace(/\s+/g, " ").trim().slice(0, LONGEST_TEXT),
  }),
};

/** As a browser's console shows them, and not as the empty objects that they are to Node. */
function showAs<Value>({ prototype }: { prototype: Value }, form: (value: Value) => unknown): void {
  Reflect.defineProperty(prototype as object, CUSTOM, {
    value(this: Value): unknown {
      return this === prototype ? {} : form(this);
    },
  });
}

showAs(Node, (node) =>
  node instanceof Element ? node.outerHTML : `${node.nodeName} ${JSON.stringify(node.nodeValue)}`,
);
showAs(DOMRectReadOnly, (box) => box.toJSON());
for (const list of [NodeList, HTMLCollection, DOMTokenList])
  showAs<Iterable<unknown>>(list, (items) => [...items]);

machine.host = {
  tell(message): void {
    isOverflowing ||= "isOverflowing" in message;
  },
  onUncaught(): void {},
};
stage.helpers = { ...watchers, echo, called: (id: string) => send({ called: id }) };
stage.onFailure = (failure): void => {
  late ??= failure;
};
followPromises();
Object.assign(
  console,
  createConsole((flaw) => send({ flaw, isPrinted: true, frames: framesOf(new Error()) })),
);
const { error: printError } = console;
// This is how React and others tell of a mistake. An error that they only log was handled, or fails by itself.
console.error = (...words: unknown[]): void => {
  printError(...words);
  const [frames, text] = [framesOf(new Error()), format(...words)];
  const isLogged =
    words.some((each) => each instanceof Error) || text.startsWith("The above error");
  if (frames[1]?.[0] !== PACKAGES || isLogged) return;
  const remedy = "Correct the code. If the warning is the point, show it in an output block.";
  const [line = ""] = text.split("\n");
  send({ flaw: `A package warns: ${line}`, opening: line.slice(0, 30), remedy, frames });
};
Object.assign(window, {
  setTimeout: (callback: () => void, ...rest: [number?]) => later(followed(callback), ...rest),
  alert: (text: unknown = "") => print(`${text}\n`),
});
addEventListener("securitypolicyviolation", ({ blockedURI }) => {
  const remedy = "Save the file with file:, or write it into the block.";
  send({
    note: `The page has no network, so it did not load ${blockedURI.replace(location.href, "")}`,
    remedy,
  });
});
Reflect.set(window, "__octoproofTab", async ([name, words]: [keyof TabDriver, unknown[]]) =>
  JSON.stringify(await Reflect.apply(driver[name], driver, words)),
);
