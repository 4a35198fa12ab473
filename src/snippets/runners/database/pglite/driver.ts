// Holds PGlite for a session. Given no pipes, it only makes the data folder that sessions start from.
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { pathToFileURL } from "node:url";
import { Shell } from "./shell.ts";

interface Request {
  readonly code?: string;
  /** With the first request: the names of those that the session creates. */
  readonly extensions?: readonly string[];
  /** It only parses, and must not share the data folder with the session that runs. */
  readonly isInMemory?: boolean;
}

const [library = "", requests, events = ""] = process.argv.slice(2);
const { PGlite } = await import(pathToFileURL(path.join(library, "dist/index.js")).href);

function start(names: readonly string[], isInMemory?: boolean): ReturnType<typeof PGlite.create> {
  const bundles = names.map((name) => [name, path.join(library, `dist/${name}.tar.gz`)] as const);
  const found = bundles.filter(([, file]) => fs.existsSync(file));
  const extensions = Object.fromEntries(found.map(([name, file]) => [name, pathToFileURL(file)]));
  return PGlite.create(isInMemory ? undefined : process.env.PGDATA, {
    extensions,
    relaxedDurability: true,
  });
}

if (requests === undefined) await (await start([])).close();
else {
  let shell: Shell | undefined;
  for await (const file of readline.createInterface({ input: fs.createReadStream(requests) })) {
    const {
      code = "",
      extensions,
      isInMemory,
    }: Request = JSON.parse(fs.readFileSync(file, "utf8"));
    if (extensions) shell = await Shell.on(await start(extensions, isInMemory));
    const { output = "", errors = [] } = (await shell?.send(code)) ?? {};
    // Through the usual pipe, which has the limit on output.
    await new Promise((resolve) => process.stdout.write(output, resolve));
    fs.writeFileSync(events, `${JSON.stringify({ errors, done: true })}\n`);
  }
}
// PGlite leaves a timer running.
process.exit();
