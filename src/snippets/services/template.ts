// A database's empty data folder takes seconds to make, so one is kept, and each post unpacks its own.
import fs from "node:fs";
import type { Project } from "../../base/model/project.ts";
import { cachePath } from "../../base/system/cache-folder.ts";
import { withLock } from "../../base/system/lock.ts";
import { readSealed, writeSealed } from "../../base/system/sealed.ts";
import { hash } from "../../base/text/hash.ts";
import type { Lodged } from "./lodge.ts";
import type { Command } from "./service.ts";

/** A post's packages could bring a tar, or any other tool, that spoils the copy for all other posts. */
const WITH_SYSTEM_TOOLS: Command = ["/bin/sh", "-c", 'PATH=/usr/bin:/bin:$PATH; exec "$@"', "sh"];

/** It runs before any block does, so nothing of a post gets into what is kept. */
export async function makeDataFolder(
  { server, lodging: { folder, data }, launch: { initialise } }: Lodged,
  { root, fingerprint }: Project,
  run: (command: Command) => Promise<void>,
): Promise<void> {
  if (!initialise) return;
  const kept = cachePath(
    root,
    "services",
    `${server.isEmbedded ? "embedded-" : ""}${server.name}.tar`,
  );
  const key = hash(fingerprint, server.fingerprint);
  const archive = `${data}.tar`;

  /** Gives nothing if this post has made the folder itself. */
  async function makeOrWait(): Promise<Buffer | undefined> {
    const meanwhile = readSealed(kept, key);
    if (meanwhile || !initialise) return meanwhile;
    await run([...WITH_SYSTEM_TOOLS, ...initialise]);
    await run([...WITH_SYSTEM_TOOLS, "tar", "-C", folder, "-cf", archive, "data"]);
    writeSealed(kept, key, fs.readFileSync(archive));
    return undefined;
  }

  const bytes = readSealed(kept, key) ?? (await withLock(`${kept}.lock`, makeOrWait));
  if (bytes) {
    await fs.promises.writeFile(archive, bytes);
    await run([...WITH_SYSTEM_TOOLS, "tar", "-C", folder, "-xof", archive]);
  }
  await fs.promises.rm(archive);
}
