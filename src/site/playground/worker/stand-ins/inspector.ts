// Stands in for Node's inspector. function-body.ts has each class offer a look at its #private fields.

const peeks: ((value: object) => unknown[])[] = [];
Reflect.set(globalThis, "__octoproofPeeks", peeks);

export function privateFields(value: object): unknown[] {
  return peeks.flatMap((peek) => peek(value)).filter((field) => typeof field !== "function");
}
