import { vi } from "vitest";

export function eventually(check) {
  return vi.waitFor(check, { timeout: 60_000, interval: 50 });
}

/** Waits for a started `serve` to name its address. */
export async function addressOf({ said }) {
  return eventually(() => said.stdout.match(/Previewing at (\S+)/)[1]);
}
