// Knows when a page has nothing more to do for now.

const {
  setTimeout: later,
  clearTimeout: cancel,
  requestAnimationFrame: frame,
  cancelAnimationFrame: cancelFrame,
} = window;
const { performance } = window;
/** An animation that is drawn frame by frame gets this long. */
const FRAMES_MS = 1000;
/** A browser draws no frames for a page that is out of sight. */
const LONGEST_FRAME_MS = 100;

/** When each is due, and what it will do. */
const timers = new Map<number, { readonly due: number; readonly key: string }>();
const frames = new Set<number>();
/** What was still going on when an earlier block's time was up, such as a clock. It is not waited for again. */
const endless = new Set<string>();
/** Calls that the browser is about to make. */
const promised = new Set<object>();
let activity = 0;

/** After each call of a method, has the browser promise a call of ours, which comes after the caller's. */
function followCalls(owner: object, method: string, ask: (done: () => void) => void): void {
  const original = Reflect.get(owner, method);
  let isAsking = false;
  const apply = (_original: unknown, self: unknown, words: unknown[]): unknown => {
    const result = Reflect.apply(original, self, words);
    if (isAsking) return result;
    const done = (): void => {
      promised.delete(done);
      activity++;
    };
    promised.add(done);
    isAsking = true;
    ask(done);
    isAsking = false;
    return result;
  };
  if (original) Reflect.set(owner, method, new Proxy(original, { apply }));
}

export function watchActivity(): void {
  const clear = (id: number): void => {
    timers.delete(id);
    cancel(id);
  };
  Object.assign(window, {
    setTimeout(callback: unknown, delay?: number, ...words: unknown[]): number {
      const fire = (): void => {
        timers.delete(id);
        activity += Number(!endless.has(key));
        (typeof callback === "function" ? callback : Function(String(callback)))(...words);
      };
      const [id, key] = [later(fire, delay), `${delay} ${callback}`];
      timers.set(id, { due: performance.now() + (Number(delay) || 0), key });
      return id;
    },
    clearTimeout: clear,
    clearInterval: clear,
    requestAnimationFrame(callback: FrameRequestCallback): number {
      const id = frame((time) => {
        frames.delete(id);
        callback(time);
      });
      frames.add(id);
      return id;
    },
    cancelAnimationFrame(id: number): void {
      frames.delete(id);
      cancelFrame(id);
    },
  });
  followCalls(window, "requestIdleCallback", (done) => requestIdleCallback(done));
  followCalls(IntersectionObserver.prototype, "observe", (done) =>
    new IntersectionObserver((_entries, observer) => {
      observer.disconnect();
      done();
    }).observe(document.documentElement),
  );
  // React and others schedule their work with messages.
  MessagePort.prototype.postMessage = new Proxy(MessagePort.prototype.postMessage, {
    apply(post, port, words): unknown {
      activity++;
      return Reflect.apply(post, port, words);
    },
  });
}

export function noteActivity(): void {
  activity++;
}

/** A frame, and the turn after it, in which observers have been told. */
function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    frame(() => later(resolve));
    later(resolve, LONGEST_FRAME_MS);
  });
}

function isAnimated(within: number): boolean {
  return document.getAnimations().some(({ playState, effect }) => {
    const { endTime, localTime } = effect?.getComputedTiming() ?? {};
    return playState === "running" && Number(endTime) - Number(localTime) < within;
  });
}

/** Waits for whatever will be over within `patience`, and not for an interval. `hasFailed` ends the wait. */
export async function settle(patience: number, hasFailed: () => boolean): Promise<void> {
  const start = performance.now();
  const deadline = start + patience;
  const awaited = (): boolean =>
    [...timers.values()].some(({ due, key }) => due < deadline && !endless.has(key));
  const seen = new Set<string>();
  for (let before = -1; !hasFailed() && performance.now() < deadline; ) {
    if (frames.size > 0 && performance.now() > start + FRAMES_MS) endless.add("frames");
    const isBusy =
      activity !== before ||
      awaited() ||
      promised.size > 0 ||
      (frames.size > 0 && !endless.has("frames")) ||
      isAnimated(deadline - performance.now()) ||
      document.fonts.status === "loading" ||
      [...document.images].some(({ complete, loading }) => !complete && loading !== "lazy");
    if (!isBusy) break;
    for (const { due, key } of timers.values()) if (due < deadline) seen.add(key);
    before = activity;
    await nextFrame();
  }
  for (const { key } of timers.values()) if (seen.has(key)) endless.add(key);
}
