// PostgreSQL refuses to run as root, which in a container is often the only user.
import { NOBODY } from "../process/sandbox/sandbox.ts";
import type { Scratch } from "../process/scratch.ts";
import { findProgram } from "../process/search-path.ts";
import type { Command, Readiness } from "./service.ts";

/** Each leaves the server able to read root's files, since conda may have put it in root's home. */
const WAYS: readonly Command[] = [
  [
    ...[
      "setpriv",
      `--reuid=${NOBODY}`,
      `--regid=${NOBODY}`,
      "--clear-groups",
      "--securebits=+no_setuid_fixup",
    ],
    ...["--inh-caps=+dac_override", "--ambient-caps=+dac_override", "--"],
  ],
  ["unshare", "--user", `--map-user=${NOBODY}`, `--map-group=${NOBODY}`, "--"],
];

/** The system's own folders need not be on the path. */
const SYSTEM: readonly string[] = ["/usr/bin", "/bin"];

function located([name = "", ...words]: Command): Command {
  const places = [name, ...SYSTEM.map((folder) => `${folder}/${name}`)];
  return [places.map((place) => findProgram(place, "/")).find(Boolean) ?? name, ...words];
}

/** Words to put before a server's command. `undefined` if it has to run as root. */
export async function unprivilegedPrefix(
  { temporary }: Scratch,
  succeeds: Readiness["succeeds"],
): Promise<Command | undefined> {
  if (process.getuid?.() !== 0) return [];
  // In a sandbox, root has already been given another name.
  for (const way of [[], ...WAYS.map(located)]) {
    const check = [
      "/bin/sh",
      "-c",
      `PATH=$PATH:${SYSTEM.join(":")}; [ "$(id -u)" != 0 ] && : >>"$0/.probe" && rm "$0/.probe"`,
      temporary,
    ];
    if (await succeeds([...way, ...check])) return way;
  }
  return undefined;
}
