// The worker for PostgreSQL, on PGlite.
import { withoutNullMarks } from "../../../snippets/results/replies.ts";
import { Shell } from "../../../snippets/runners/database/pglite/shell.ts";
import { postgresThrough } from "../../../snippets/runners/database/postgres.ts";
import { sessionOn } from "../../../snippets/runners/database/session.ts";
import { machine } from "./machine.ts";
import { type Serve, serveFiles, serving } from "./serve.ts";

const EMPTY_DATA = "data.tar";

export const serve: Serve = serving(async (files) => {
  serveFiles(files);
  const compiled = async (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(await (files[name] as Blob).arrayBuffer());
  const { PGlite } = await import(String(files["index.mjs"]));
  // A worker runs once, so its database can be made before it is asked to.
  const database = await PGlite.create({
    pgliteWasmModule: await compiled("pglite.wasm"),
    initdbWasmModule: await compiled("initdb.wasm"),
    fsBundle: files["pglite.data"],
    loadDataDir: files[EMPTY_DATA],
  });
  // To make an empty data folder takes seconds. The trial has no later worker to hand it to.
  if (!files[EMPTY_DATA] && !machine.host.folder)
    machine.host.tell({ made: { [EMPTY_DATA]: await database.dumpDataDir("none") } });
  const shell = await Shell.on(database);
  return () =>
    sessionOn(
      postgresThrough(async (code) => {
        const answer = await shell.send(code);
        machine.show(withoutNullMarks(answer.output));
        return answer;
      }),
    );
});
