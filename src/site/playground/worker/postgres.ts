// The worker for PostgreSQL, on PGlite.
import { withoutNullMarks } from "../../../snippets/results/replies.ts";
import { Shell } from "../../../snippets/runners/database/pglite/shell.ts";
import { postgresThrough } from "../../../snippets/runners/database/postgres.ts";
import { sessionOn } from "../../../snippets/runners/database/session.ts";
import { machine } from "./machine.ts";
import { type Serve, serveFiles, serving } from "./serve.ts";

export const serve: Serve = serving(async (files) => {
  serveFiles(files);
  const compiled = async (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(await (files[name] as Blob).arrayBuffer());
  const { PGlite } = await import(String(files["index.mjs"]));
  // A worker runs once, so its database can be made before it is asked to.
  const shell = await Shell.on(
    await PGlite.create({
      pgliteWasmModule: await compiled("pglite.wasm"),
      initdbWasmModule: await compiled("initdb.wasm"),
      fsBundle: files["pglite.data"],
    }),
  );
  return () =>
    sessionOn(
      postgresThrough(async (code) => {
        const answer = await shell.send(code);
        machine.show(withoutNullMarks(answer.output));
        return answer;
      }),
    );
});
