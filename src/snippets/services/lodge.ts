// Gives each of a post's servers a folder, a port and a password, and the post the way to them.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import type { Furnishing, Rooms } from "../process/scratch.ts";
import { filledIn } from "./defined.ts";
import type { Launch, Lodging } from "./service.ts";
import type { NamedServer } from "./services.ts";

export interface Lodged {
  readonly server: NamedServer;
  readonly lodging: Lodging;
  readonly launch: Launch;
}

/** Listens for a moment, and gives the port; 0 asks for any. `undefined` if it is taken. */
export function tryPort(port: number): Promise<number | undefined> {
  return new Promise((resolve) => {
    const listener = net.createServer().on("error", () => resolve(undefined));
    listener.listen(port, "127.0.0.1", () => {
      const { port: given } = listener.address() as net.AddressInfo;
      listener.close(() => resolve(given));
    });
  });
}

export async function lodge(server: NamedServer, { temporary }: Rooms): Promise<Lodged> {
  const folder = fs.mkdtempSync(`${temporary}/.service-`);
  const port = (await tryPort(0)) ?? 0;
  const password = randomBytes(12).toString("hex");
  const lodging = { folder, data: `${folder}/data`, temporary, port, password };
  const launch = server.launch(lodging);
  for (const [name, contents] of Object.entries(launch.files ?? {})) {
    fs.mkdirSync(path.dirname(`${folder}/${name}`), { recursive: true });
    fs.writeFileSync(`${folder}/${name}`, contents, {
      mode: name.startsWith("bin/") ? 0o755 : 0o644,
    });
  }
  return { server, lodging, launch };
}

export function withServersIn(furnishing: Furnishing, all: readonly Lodged[]): Furnishing {
  const variables = all
    .toReversed()
    .flatMap(({ server, lodging, launch }) => [
      ...Object.entries(launch.variables),
      ...Object.entries(server.definition.env ?? {}).map(([name, text]) => [
        name,
        filledIn(text, lodging),
      ]),
    ]);
  // For Node's driver, which has to know a connection to one of them.
  const ports = all.map(({ lodging, server }) => [lodging.port, server.name]);
  variables.push(["OCTOPROOF_SERVICES", JSON.stringify(Object.fromEntries(ports))]);
  const servers = all.map(({ server }) => server);
  return {
    ...furnishing,
    variables: { ...furnishing.variables, ...Object.fromEntries(variables) },
    withheld: servers.flatMap(({ withheld }) => withheld ?? []),
    path: [...all.map(({ lodging }) => `${lodging.folder}/bin`), ...(furnishing.path ?? [])],
    programs: [...(furnishing.programs ?? []), ...servers.flatMap(({ programs }) => programs)],
    readable: [...(furnishing.readable ?? []), ...servers.flatMap(({ readable = [] }) => readable)],
    isUnprivileged: true,
  };
}
