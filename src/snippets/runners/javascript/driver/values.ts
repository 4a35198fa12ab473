import { inspect, isDeepStrictEqual, types } from "node:util";
import { privateFields } from "./inspector.ts";

const { Array, Object, Set } = globalThis;
const WHOLE = {
  depth: null,
  maxArrayLength: null,
  maxStringLength: null,
  breakLength: Number.POSITIVE_INFINITY,
  compact: true,
};

export function show(value: unknown): string {
  return inspect(value, WHOLE);
}

/** Whether two equal values have their keys and members in one order. */
export function isAlike(actual: unknown, expected: unknown): boolean {
  return show(actual) === show(expected);
}

/** What people write for a match, which is an array with extras, or an object with no prototype. */
export function plainForm(value: unknown, parents: readonly unknown[] = []): unknown {
  if (typeof value !== "object" || value === null || parents.includes(value)) return value;
  const inside = (child: unknown): unknown => plainForm(child, [...parents, value]);
  if (Array.isArray(value))
    return "index" in value && "input" in value ? [...value] : value.map(inside);
  if (![null, Object.prototype].includes(Object.getPrototypeOf(value))) return value;
  const plain = Object.entries(value).map(([key, child]) => [key, inside(child)]);
  return { ...value, ...Object.fromEntries(plain) };
}

/**
 * Node's deep equality cannot see inside a promise or a `#private` field, so by itself it would
 * find any two such objects equal.
 */
export function isSameValue(actual: unknown, expected: unknown): boolean {
  if (!isDeepStrictEqual(actual, expected)) return false;
  return isDeepStrictEqual(hiddenState(actual, new Set()), hiddenState(expected, new Set()));
}

function hiddenState(value: unknown, parents: ReadonlySet<unknown>): unknown {
  if (
    typeof value !== "object" ||
    value === null ||
    parents.has(value) ||
    ArrayBuffer.isView(value)
  )
    return undefined;
  if (types.isPromise(value)) return show(value);
  const inside = (child: unknown): unknown => hiddenState(child, new Set([...parents, value]));
  const members =
    types.isMap(value) || types.isSet(value) ? [...value].map((each) => [each, inside(each)]) : [];
  const properties = Object.entries(value).map(([key, child]) => [key, inside(child)]);
  const fields = hasPrivateFields(value) ? privateFields(value) : [];
  return [new Set(members), Object.fromEntries(properties), fields, fields.map(inside)];
}

function hasPrivateFields(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype !== null && (/#\w/.test(`${prototype.constructor}`) || hasPrivateFields(prototype))
  );
}
