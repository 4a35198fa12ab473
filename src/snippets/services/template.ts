// A database's empty data folder takes seconds to make, so one is kept, and each post unpacks its own.
import fs from "node:fs";
import type { Project } from "../../base/model/project.ts";
import { cachePath } from "../../base/system/cache-folder.ts";
import { withLock } from "../../base/system/lock.ts";
import { readSealed, writeSealed } from "../../base/system/sealed.ts";
import { hash } from "../../base/text/hash.ts";
import type { Lodged } from "./lodge.ts";
import type { Command } from "./service.ts";

/** The system's own, since a post's packages could bring a tar that spoils the copy for all others. */
const TAR: Command = ["/bin/sh", "-c", 'PATH=/usr/bin:/bin:$PATH exec tar "$@"', "tar"];

/** It runs before any block does, so nothing of a post gets into what is kept. */
export async function makeDataFolder(
  { server, lodging: { folder, data }, launch: { initialise } }: Lodged,
  { root }: Project,
  run: (command: Command) => Promise<void>,
): Promise<void> {
  if (!initialise) return;
  const kept = cachePath(
    root,
    "services",
    `${server.isEmbedded ? "embedded-" : ""}${server.name}.tar`,
  );
  const key = hash(server.fingerprint, initialise.join(" ").replaceAll(/\S*\/\S*/g, ""));
  const archive = `${data}.tar`;

  /** Gives nothing if this post has made the folder itself. */
  async function makeOrWait(): Promise<Buffer | undefined> {
    const meanwhile = readSealed(kept, key);
    if (meanwhile || !initialise) return meanwhile;
    await run(initialise);
    await run([...TAR, "-C", folder, "-cf", archive, "data"]);
    writeSealed(kept, key, fs.readFileSync(archive));
    return undefined;
  }

  const bytes = readSealed(kept, key) ?? (await withLock(`${kept}.lock`, makeOrWait));
  if (bytes) {
    await fs.promises.writeFile(archive, bytes);
    await run([...TAR, "-C", folder, "-xof", archive]);
  }
  await fs.promises.rm(archive);
}
