// Makes a page that was put together block by block behave as one that was loaded.

const READY: readonly string[] = ["DOMContentLoaded", "load"];

const waiting: [target: EventTarget, type: string, listener: EventListenerOrEventListenerObject][] =
  [];

/** The page has long been loaded, so those who wait for that are told at the end of their block. */
export function announceLoad(): void {
  if (window.onload) waiting.push([window, "load", window.onload as EventListener]);
  window.onload = null;
  for (const wanted of READY)
    for (const [target, type, listener] of waiting)
      if (type === wanted)
        Reflect.apply("handleEvent" in listener ? listener.handleEvent : listener, target, [
          new Event(type),
        ]);
  waiting.length = 0;
}

function memoryStorage(): Storage {
  const items: Record<string, string> = {};
  const methods: Record<string | symbol, unknown> = {
    getItem: (key: string) => (Object.hasOwn(items, key) ? items[key] : null),
    setItem: (key: string, value: unknown) => void Reflect.set(items, key, String(value)),
    removeItem: (key: string) => void Reflect.deleteProperty(items, key),
    clear: () => Object.keys(items).forEach(methods.removeItem as () => void),
    key: (index: number) => Object.keys(items)[index] ?? null,
  };
  return new Proxy(items, {
    get: (_items, key) =>
      key === "length" ? Object.keys(items).length : (methods[key] ?? Reflect.get(items, key)),
    set: (_items, key, value) => Reflect.set(items, key, String(value)),
  }) as unknown as Storage;
}

/** A link or a form that nothing has handled would leave the page. */
function stay(event: Event): void {
  const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
  const form = event.target instanceof HTMLFormElement ? event.target : undefined;
  const leaves = event.type === "click" ? link : form?.method !== "dialog";
  if (!leaves || event.defaultPrevented) return;
  event.preventDefault();
  if (link?.getAttribute("href")?.startsWith("#")) location.hash = link.getAttribute("href") ?? "";
}

export function installSurroundings(): void {
  for (const type of ["click", "submit"]) addEventListener(type, stay);
  for (const target of [window, document]) {
    const listen = target.addEventListener.bind(target) as (...words: unknown[]) => void;
    target.addEventListener = (
      type: string,
      listener: EventListenerOrEventListenerObject,
      ...rest: unknown[]
    ): void =>
      READY.includes(type)
        ? void waiting.push([target, type, listener])
        : listen(type, listener, ...rest);
  }
  // A frame with no origin has no storage.
  for (const name of origin === "null" ? ["localStorage", "sessionStorage"] : [])
    Reflect.defineProperty(window, name, { value: memoryStorage(), configurable: true });
  // React would otherwise print an advertisement for its tools.
  Reflect.set(window, "__REACT_DEVTOOLS_GLOBAL_HOOK__", { isDisabled: true });
}
