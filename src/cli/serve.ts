import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { startPreview } from "../author/serve/server.ts";
import { readSettings, SETTINGS_FILE } from "../read/formats/settings.ts";
import { type Invocation, UsageError } from "./command.ts";
import { ServeLog } from "./serve-log.ts";
import { print } from "./terminal.ts";

/** The last, 0, lets the system choose. */
const USUAL_PORTS: readonly number[] = [
  ...Array.from({ length: 100 }, (_, offset) => 4000 + offset),
  0,
];

export async function run({ root, value }: Invocation): Promise<number> {
  const host = value("host") ?? "127.0.0.1";
  const wanted = value("port");
  if (wanted !== undefined && !(/^\d+$/.test(wanted) && Number(wanted) < 65_536)) {
    throw new UsageError(`--port cannot be "${wanted}". Use a number up to 65535.`);
  }
  // Problems in the settings show in the browser, but having none means the wrong folder.
  if (!fs.existsSync(path.join(root, SETTINGS_FILE))) readSettings(root, () => {});
  const ports = wanted === undefined ? USUAL_PORTS : [Number(wanted)];

  const log = new ServeLog();
  const preview = await startPreview(root, host, ports, (news) => log.hear(news)).catch(
    (thrown: NodeJS.ErrnoException) => {
      if (thrown.syscall !== "listen" && thrown.syscall !== "getaddrinfo") throw thrown;
      const reason = thrown.code === "EADDRINUSE" ? "it is in use" : thrown.code;
      throw new UsageError(
        `Cannot listen on port ${ports[0]} of ${host}: ${reason}. Choose another --port or --host.`,
      );
    },
  );
  const stopped = Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  void preview.firstBuild.then((base) =>
    print(
      `Previewing at http://${net.isIPv6(host) ? `[${host}]` : host}:${preview.port}${base} (Ctrl-C stops it)`,
    ),
  );
  await stopped;
  await preview.close();
  return 0;
}
