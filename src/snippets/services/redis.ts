import path from "node:path";
import { realPath, statOf } from "../../base/system/files.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import { CLIENT_RUNNERS } from "../runners/database/runners.ts";
import { type Found, findPrograms, lackOf, scriptFor, type Wanted } from "./programs.ts";
import type { Launch, Lodging, Service } from "./service.ts";

const WANTED: Wanted = {
  names: ["redis-server", "valkey-server"],
  companions: [["redis-cli", "valkey-cli"]],
  formulas: ["redis", "valkey"],
};

function launch(
  { server, extra, companions: [client = ""] }: Found,
  { folder, temporary, port, password }: Lodging,
): Launch {
  // The client has no variable for its port, and would go to the author's own server.
  // It words a reply for people only on a terminal, which is what a block's own output stands for.
  const onTerminal = `for pipe in ${quoteForShell(temporary)}/../*/output; do [ /dev/stdout -ef "$pipe" ] && set -- --no-raw "$@"; done\n`;
  const script = scriptFor(client, `-h 127.0.0.1 -p ${port}`, onTerminal);
  return {
    variables: {
      REDIS_URL: `redis://default:${password}@127.0.0.1:${port}`,
      REDIS_HOST: "127.0.0.1",
      REDIS_PORT: String(port),
      REDIS_PASSWORD: password,
      REDISCLI_AUTH: password,
    },
    // In a file, since anyone can read a command's arguments.
    files: {
      "redis.conf": `requirepass ${password}\nsave ""\n`,
      "bin/redis-cli": script,
      "bin/valkey-cli": script,
    },
    command: [
      ...[server, `${folder}/redis.conf`, ...extra, "--bind", "127.0.0.1", "--port", String(port)],
      ...["--dir", folder, "--pidfile", `${folder}/pid`],
    ],
    stopSignal: "KILL",
    isReady: ({ succeeds }) =>
      statOf(`${folder}/pid`) !== undefined && succeeds([`${folder}/bin/redis-cli`, "PING"]),
  };
}

export const redis: Service = async (definition, project) => {
  const found = await findPrograms(WANTED, definition, project);
  if (!found)
    return lackOf("Redis or Valkey", definition, ["redis-server", "redis", "redis-server"]);
  // Valkey also installs itself under Redis's names.
  const isValkey = /valkey/i.test(found.about + path.basename(realPath(found.server)));
  return {
    label: `${isValkey ? "Valkey" : "Redis"} ${found.version}`,
    fingerprint: found.fingerprint,
    programs: found.programs,
    client: { runner: CLIENT_RUNNERS.redis, command: found.companions },
    withheld: /^(?:REDIS|VALKEY)/,
    launch: (lodging) => launch(found, lodging),
  };
};
