// The script of a demo's frame. It plays the steps that the post's page sends, and says how high it is.
import type { Step } from "../step.ts";
import { contentHeight } from "./height.ts";
import "./stage.ts";
import type { Failure, Stage } from "./stage.ts";

/** What a frame tells the page around it. */
export type Report =
  { readonly height: number } | { readonly error: string } | { readonly isReady: true };

export interface Order {
  readonly steps: readonly Step[];
  /** An error that the post itself makes was tested, and is no news. */
  readonly isEdited: boolean;
}

const stage: Stage = Reflect.get(window, "__octoproofStage");
const { alert, confirm, prompt, parent } = window;
const tell = (report: Report): void => parent.postMessage(report, "*");
let size = { width: innerWidth, height: innerHeight };
let fitted = 0;

function measure(): void {
  // A page that is as high as its frame would otherwise grow without end.
  const isOwnDoing = innerWidth === size.width && innerHeight !== size.height;
  size = { width: innerWidth, height: innerHeight };
  fitted = contentHeight();
  if (!isOwnDoing) tell({ height: fitted });
}

function makeRoom(): void {
  // What overflowed before, as a page does that is taller than any window, would grow with each event.
  if (fitted > innerHeight) return;
  const height = contentHeight();
  if (height > innerHeight) tell({ height });
}

Reflect.set(window, "__octoproofShow", async ({ steps, isEdited }: Order) => {
  const complain = (failure?: Failure): unknown =>
    isEdited && failure && tell({ error: String(failure.thrown) });
  stage.onFailure = complain;
  // While the blocks run, as in their test, no question waits for an answer, and nothing takes the reader's place.
  const { focus } = HTMLElement.prototype;
  const { scrollIntoView } = Element.prototype;
  const ignore = (): void => {};
  Object.assign(window, { alert: ignore, confirm: () => false, prompt: () => null });
  HTMLElement.prototype.focus = Element.prototype.scrollIntoView = ignore;
  const mutations = new MutationObserver(measure);
  for (const step of steps) complain(await stage.play(step));
  Object.assign(window, { alert, confirm, prompt });
  HTMLElement.prototype.focus = focus;
  Element.prototype.scrollIntoView = scrollIntoView;

  new ResizeObserver(measure).observe(document.documentElement);
  mutations.observe(document.documentElement, { subtree: true, childList: true, attributes: true });
  // CSS alone can open a menu. The frame does not shrink again, or the post would jump under the pointer.
  for (const type of ["pointerover", "focusin", "toggle", "transitionend"])
    addEventListener(type, makeRoom, { capture: true });
  size = { width: innerWidth, height: innerHeight };
  measure();
  tell({ isReady: true });
});
