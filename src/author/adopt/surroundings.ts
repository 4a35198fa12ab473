// The servers and the browser that a post's code is written for.
import { isDeepStrictEqual } from "node:util";
import { databaseMeant } from "../../base/languages/database/fences.ts";
import { isError } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import type { Database } from "../../base/model/services.ts";
import { type Keys, withKeys } from "./edit.ts";
import { readIfPossible, type Version } from "./version.ts";

const NAMES: readonly (readonly [Database | "sqlite", RegExp])[] = [
  ["sqlite", /sqlite/gi],
  ["postgres", /postgres|\bpsql\b|\bpg_\w/gi],
  ["mysql", /mysql|mariadb/gi],
];

export function hasPlainSql({ blocks }: Version): boolean {
  return blocks.some(({ options }) => options.language === "sql" && options.test !== "skip");
}

/** The database that the post names most often, if it names any. */
export function databaseNamed({ text }: Version): Database | "sqlite" | undefined {
  const counts = NAMES.map(([name, pattern]) => ({
    name,
    count: text.match(pattern)?.length ?? 0,
  }));
  const [first] = counts.sort((a, b) => b.count - a.count);
  return first?.count ? first.name : undefined;
}

/** Those that its prompts, its fences or its words show that it is about. */
export function servicesMeant(post: Version): Database[] {
  const shown = post.blocks
    .filter(({ options }) => options.test !== "skip")
    .flatMap(({ options, code }) => {
      const isTerminalOrSql =
        /^(?:|te?xt|\w*sql|postgres|redis|valkey|mariadb|console|(?:ba)?sh|shell)$/;
      return (
        (isTerminalOrSql.test(options.language) && databaseMeant(options.language, code.text)) || []
      );
    });
  const named = hasPlainSql(post) ? databaseNamed(post) : undefined;
  const hasRelational = shown.some((each) => each !== "redis");
  return [
    ...new Set([...(named && named !== "sqlite" && !hasRelational ? [named] : []), ...shown]),
  ];
}

/** All that its front matter says, but for the keys that `adopt` adds and the line of a hold. */
function restOf({ entry, body }: Version): unknown {
  const unset = { services: undefined, browser: undefined };
  return {
    ...entry,
    ...unset,
    data: { ...entry.data, ...unset },
    hold: undefined,
    text: body.text,
  };
}

/** `undefined` if its front matter cannot take the keys, or has them already. */
export async function withSurroundings(
  post: Version,
  keys: Keys,
  project: Project,
): Promise<Version | undefined> {
  const names = Object.keys(keys) as (keyof Keys)[];
  if (names.some((name) => name in post.entry.data || post.entry[name] !== undefined))
    return undefined;
  const edited = await readIfPossible(post.file, withKeys(post, keys), project);
  if (!edited || edited.diagnostics.some(isError)) return undefined;
  const hasKeys = names.every((name) => isDeepStrictEqual(edited.entry[name], keys[name]));
  return hasKeys && isDeepStrictEqual(restOf(edited), restOf(post)) ? edited : undefined;
}
