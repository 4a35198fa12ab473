import { createHash } from "node:crypto";

export const HASH_LENGTH = 27;

/** A fingerprint for caches. SHA-1 is for speed: nothing here has to resist an attacker. */
export function hash(...parts: readonly (string | Uint8Array)[]): string {
  const digest = createHash("sha1");
  for (const part of parts) digest.update(`${part.length}:`).update(part);
  return digest.digest("base64url");
}

/** Part of the format of frozen posts. `ending` has its dot. */
export function nameByContents(contents: string | Uint8Array, ending: string): string {
  return createHash("sha256").update(contents).digest("hex").slice(0, 20) + ending;
}
