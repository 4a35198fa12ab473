// Sets a blog beside the ledger of its live site. The local record may be behind: in a clone that
// has not pulled, or where a machine deploys and never commits.

import { retireCommand } from "../check/addresses.ts";
import { SiteUrl } from "../model/address.ts";
import { type Diagnostic, error, startOf } from "../model/diagnostic.ts";
import { keyOf, type PageEntry } from "../model/entry.ts";
import type { Blog } from "../pipeline.ts";
import type { Published } from "../read/published.ts";
import { type Identity, identifyAll } from "../site/identity.ts";
import { disguise, type Ledger, type LiveEntry } from "../site/ledger.ts";

export interface Reconciled {
  /** The record, with the ids and old paths that only the live site knew. */
  readonly published: Published;
  /** Live posts and pages that are neither in this blog nor retired. */
  readonly strangers: readonly LiveEntry[];
  /** Ways in which this deploy would undo another. */
  readonly objections: readonly Diagnostic[];
}

type Local = readonly [entry: PageEntry, identity: Identity];

export const PULL = "Pull the newest sources, and deploy again.";

/** Whether an address was retired after the live site last heard of it. */
export function isNewlyRetired(
  path: string,
  { retired }: Published,
  live: Ledger | undefined,
): boolean {
  return (retired[path]?.at ?? "") > (live?.retired[disguise(path)] ?? "");
}

export function reconcile({ toolkit, published, shown, found }: Blog, live: Ledger): Reconciled {
  const url = new SiteUrl(toolkit.settings.url);
  const locals = [
    ...identifyAll(
      shown.map(({ entry }) => entry),
      published,
      found.sources,
      url,
    ),
  ];
  const findLocal = createMatcher(locals);
  const isKept = (path: string): boolean => !isNewlyRetired(path, published, live);
  const entries = { ...published.entries };
  const strangers: LiveEntry[] = [];
  const objections: Diagnostic[] = [];
  const matched = new Set<PageEntry>();

  for (const theirs of live.entries) {
    const [entry, identity] = findLocal(theirs) ?? [];
    if (!entry || !identity) {
      if (isKept(theirs.path)) strangers.push(theirs);
      continue;
    }
    matched.add(entry);
    // Readers' browsers remember a redirect, so moving a post back sends them round in a circle.
    if (
      theirs.oldPaths.includes(entry.path) &&
      !identity.paths.includes(theirs.path) &&
      isKept(theirs.path)
    ) {
      const message = `"${theirs.title}" has moved to ${theirs.path} on the live site, and this would move it back`;
      const remedy = `${PULL} If it is meant to move back, add "aliases: [${theirs.path}]" to it.`;
      objections.push(error(startOf(entry.file), message, remedy));
    }
    const key = keyOf(entry.file);
    const livePaths = [...theirs.oldPaths, theirs.path].filter(isKept);
    const paths = [...new Set([...livePaths, ...(entries[key]?.paths ?? [])])];
    entries[key] = { id: chooseId(theirs.id, identity, url) ?? entries[key]?.id, paths };
  }

  for (const [{ file, path }] of locals.filter(([entry]) => !matched.has(entry))) {
    if ((live.retired[disguise(path)] ?? "") <= (published.retired[path]?.at ?? "")) continue;
    const message = `${path} was retired from the live site, and this would publish it again`;
    const remedy = `${PULL} If it is meant to come back, first note that retirement here: ${retireCommand(path)}`;
    objections.push(error(startOf(file), message, remedy));
  }
  const feeds = Object.entries(live.feeds).filter(([path]) => isKept(path));
  return {
    published: {
      ...published,
      entries,
      feeds: { ...Object.fromEntries(feeds), ...published.feeds },
    },
    strangers,
    objections,
  };
}

/** Finds a live entry's post here: by its file, or else by an address that it has or redirects. */
function createMatcher(locals: readonly Local[]): (theirs: LiveEntry) => Local | undefined {
  const bySource = new Map<string, Local>();
  const byPath = new Map<string, Local[]>();
  for (const local of locals) {
    const [{ file }, { keys, paths }] = local;
    for (const key of [...keys, keyOf(file)]) bySource.set(disguise(key), local);
    for (const path of paths) byPath.set(path, [...(byPath.get(path) ?? []), local]);
  }
  return ({ source, title, path, oldPaths }) =>
    bySource.get(source) ??
    [path, ...oldPaths]
      .flatMap((each) => byPath.get(each) ?? [])
      // Another file with another title is another post, unless it redirects the live address.
      .find(
        ([entry, { paths }]) =>
          entry.title === title || (entry.path !== path && paths.includes(path)),
      );
}

/** Subscribers have the live id. It gives way only to one that an import or a person has set. */
function chooseId(
  live: string | undefined,
  { id, paths, keys }: Identity,
  url: SiteUrl,
): string | undefined {
  const isMadeHere = paths.some((path) => id.replace(/#.*/, "") === url.feedId(path));
  return keys.length === 0 || isMadeHere ? live : undefined;
}
