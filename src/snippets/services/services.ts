// The built-in services, and which servers a post gets on this machine.
import type { Project } from "../../base/model/project.ts";
import { type Database, isDatabase } from "../../base/model/services.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import type { Lack } from "../judge/verdict.ts";
import { defined } from "./defined.ts";
import { mysql } from "./mysql.ts";
import { postgres } from "./postgres.ts";
import { redis } from "./redis.ts";
import type { Definition, Server, Service } from "./service.ts";

const SERVICES: Readonly<Record<Database, Service>> = { postgres, mysql, redis };

export interface NamedServer extends Server {
  readonly name: string;
  readonly definition: Definition;
}

/** All of a post's servers, or what is missing. With one missing, no block could rely on the others' data. */
export async function findServers(
  names: readonly string[],
  snippets: readonly Snippet[],
  project: Project,
): Promise<readonly NamedServer[] | Lack> {
  const found = await Promise.all(
    names.map(async (name) => {
      const definition = project.settings.services[name] ?? {};
      const service = isDatabase(name) ? SERVICES[name] : defined(name);
      return { name, definition, ...(await service(definition, project, snippets)) };
    }),
  );
  const lacks = found.filter((each) => "missing" in each);
  if (lacks.length === 0) return found.filter((each) => "launch" in each);
  return {
    missing: lacks.map(({ missing }) => missing).join(", "),
    cure: lacks.flatMap(({ cure }) => cure ?? []).join(" ") || undefined,
  };
}
