// Watches the statements before stated results. See results/claims.ts.

import { format, types } from "node:util";
import { attempt } from "../../../../base/system/attempt.ts";
import { begin, end } from "./callbacks.ts";
import { display, isVoid } from "./display.ts";
import { errorText } from "./errors.ts";
import { send } from "./events.ts";
import { isAlike, isSameValue, plainForm, show } from "./values.ts";

export interface Site {
  readonly id: number;
  readonly expressions: readonly string[];
  readonly subject: string | null;
  readonly wantsValue: boolean;
  limit: number;
}

type Evaluator = (text: string) => unknown;

/** One run of a statement. `undefined` if it is not watched. */
type Visit =
  { readonly site: Site; readonly evaluate: Evaluator; readonly before?: string } | undefined;

const { Map, Promise, Symbol } = globalThis;
const { then } = Promise.prototype;

let sites: ReadonlyMap<number, Site> = new Map();
let promised: [NonNullable<Visit>, Promise<unknown>][] = [];

export function watchSites(wanted: readonly Site[]): void {
  sites = new Map(wanted.map((site) => [site.id, site]));
  promised = [];
}

function subjectOf({ subject }: Site, evaluate: Evaluator): string | undefined {
  return subject ? attempt(() => show(evaluate(subject))) : undefined;
}

function describe({ site, evaluate }: NonNullable<Visit>, value: unknown): object {
  // What cannot be evaluated is compared as text.
  const stated = site.expressions.map((text) =>
    attempt(() => {
      const expected = evaluate(`(${text}\n)`);
      const equals = [value, plainForm(value)].filter((each) => isSameValue(each, expected));
      const alike = equals.some((each) => isAlike(each, expected));
      return { equal: equals.length > 0, alike, prints: [format(expected)] };
    }),
  );
  const isLazy = attempt(
    () =>
      typeof value === "object" && value !== null && "next" in value && Symbol.iterator in value,
  );
  const shown = attempt(() => show(value)) ?? "[cannot be shown]";
  return { check: site.id, shown, isVoid: isVoid(value, shown), isLazy, stated };
}

function enter(id: number, evaluate: Evaluator): Visit {
  const site = sites.get(id);
  if (!site || --site.limit < 0) return undefined;
  const before = subjectOf(site, evaluate);
  begin(id);
  return { site, evaluate, before };
}

function leave(visit: Visit): void {
  if (!visit) return;
  end(visit.site.id);
  const changed = subjectOf(visit.site, visit.evaluate);
  if (changed !== visit.before) send({ check: visit.site.id, changed });
}

function raised(visit: Visit, thrown: unknown): unknown {
  if (visit) send({ check: visit.site.id, raised: errorText(thrown) });
  return thrown;
}

function finish(visit: Visit, value: unknown): unknown {
  leave(visit);
  if (!visit?.site.wantsValue) return value;
  send(describe(visit, value));
  if (types.isPromise(value)) promised.push([visit, value]);
  return value;
}

function watch(visit: Visit, statement: () => unknown): unknown {
  let value: unknown;
  try {
    value = statement();
  } catch (thrown) {
    leave(visit);
    throw raised(visit, thrown);
  }
  return finish(visit, value);
}

/** Only once the block has ended, since a handler would hide a rejection that the block ignores. */
export async function reportPromises(): Promise<void> {
  for (const [visit, promise] of promised.splice(0)) {
    const settled = (value: unknown): void => send({ ...describe(visit, value), isSettled: true });
    then.call(promise, settled, (thrown) =>
      send({ check: visit.site.id, rejected: errorText(thrown) }),
    );
  }
}

function argument(id: number, value: unknown): unknown {
  if ((sites.get(id)?.limit ?? -1) >= 0) send({ check: id, isText: typeof value === "string" });
  return value;
}

export const watchers: object = { argument, enter, leave, raised, finish, watch, display };
