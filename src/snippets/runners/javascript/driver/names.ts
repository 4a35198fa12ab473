// The top-level names of blocks, as properties of the global object.

/** Ends the local name of something that a later block declares again. */
export const RETIRED = "$_";

export type Binding = readonly [name: string, get: () => unknown, set: (value: unknown) => void];

/** Has the names that the global object will not give up, as a page's `top` and `location`. */
export const HIDING = "__octoproofHiding";

const { Object, Reflect } = globalThis;

let shadowed: [Binding, PropertyDescriptor | undefined][] = [];

export function share(bindings: readonly Binding[]): void {
  shadowed = bindings.map((binding) => [
    binding,
    Object.getOwnPropertyDescriptor(globalThis, binding[0]),
  ]);
  for (const [name, read, set] of bindings) {
    const get = (): unknown => {
      const value = read();
      if (typeof value === "function" && value.name === name + RETIRED)
        Reflect.defineProperty(value, "name", { value: name });
      return value;
    };
    if (Reflect.defineProperty(globalThis, name, { get, set, configurable: true })) continue;
    Reflect.defineProperty(globalThis, HIDING, { value: Object.create(null) });
    Reflect.defineProperty(Reflect.get(globalThis, HIDING), name, { get, set, configurable: true });
  }
}

/** A block that threw may not have reached its declarations; the earlier ones then still stand. */
export function restoreUninitialised(): void {
  for (const [[name, get], earlier] of shadowed.splice(0)) {
    try {
      get();
    } catch {
      if (earlier) Reflect.defineProperty(globalThis, name, earlier);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}
