// PostgreSQL built for WebAssembly, for a machine that has no server. It takes one connection, and no other program's.
import type { Project } from "../../base/model/project.ts";
import type { Snippet } from "../../base/model/snippet.ts";
import { packageFile, statOf } from "../../base/system/files.ts";
import { findPeer, installLine } from "../../base/system/peers.ts";
import type { Lack } from "../judge/verdict.ts";
import { codeOf } from "../runners/common/transcript.ts";
import { extensionsIn, findUnknownCommand } from "../runners/database/pglite/commands.ts";
import { PGLITE_RUNNER } from "../runners/database/runners.ts";
import type { Server } from "./service.ts";

const PACKAGE = "@electric-sql/pglite";
/** Errs towards yes, which only costs a skip. */
const CONNECTS =
  /DATABASE_URL|postgres|psycopg|\bp(?:g|sql|gsql|gx|q)\b|\bpg_|\bPG[A-Z]{4}|asyncpg|createdb/i;

/** What the post does that only a server can. */
function obstacleIn(snippets: readonly Snippet[], library: string): string | undefined {
  const own = snippets.filter(({ database, mode }) => database === "postgres" && mode === "run");
  const others = snippets.filter(
    ({ database, mode }) => database === undefined && mode !== "syntax",
  );
  const command = own.map((snippet) => findUnknownCommand(codeOf(snippet))).find(Boolean);
  const extension = extensionsIn(own).find(
    (name) => name !== "plpgsql" && !statOf(`${library}/dist/${name}.tar.gz`),
  );
  if (new Set(own.map(({ session }) => session)).size > 1) return "a second session";
  if (others.some(({ code }) => CONNECTS.test(code.text)))
    return "a connection from another language";
  return command ? `psql's ${command}` : extension && `the extension ${extension}`;
}

/** `lack` is that of a server. */
export function findPglite(
  lack: Lack,
  { root }: Project,
  snippets: readonly Snippet[],
): Server | Lack {
  const peer = findPeer(PACKAGE, root);
  if (!peer)
    return {
      ...lack,
      cure: `${lack.cure} For SQL blocks alone, PGlite is enough: ${installLine(PACKAGE)}`,
    };
  const obstacle = obstacleIn(snippets, peer.folder);
  if (obstacle)
    return {
      ...lack,
      cure: `${lack.cure} PGlite cannot stand in, since the post uses ${obstacle}.`,
    };

  // A quick compiler saves more here than quick code would.
  const driver = [
    process.execPath,
    "--liftoff-only",
    packageFile("dist/snippets/runners/database/pglite/driver.js"),
    peer.folder,
  ];
  return {
    label: `PGlite ${peer.version.split(".", 2).join(".")}`,
    fingerprint: `pglite ${peer.version}`,
    programs: [],
    readable: [peer.folder],
    client: { runner: PGLITE_RUNNER, command: driver },
    isEmbedded: true,
    launch: ({ data }) => ({
      variables: { PGDATA: data },
      initialise: driver,
      stopSignal: "KILL",
      isReady: () => true,
    }),
  };
}
