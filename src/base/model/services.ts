// The servers that a post may ask for, with `services:`.

/** Those that are built in. Each has a client that runs blocks. */
export const DATABASES = ["postgres", "mysql", "redis"] as const;

export type Database = (typeof DATABASES)[number];

const OTHER_NAMES: ReadonlyMap<string, Database> = new Map([
  ["postgresql", "postgres"],
  ["mariadb", "mysql"],
  ["valkey", "redis"],
]);

export function isDatabase(name: string): name is Database {
  return DATABASES.includes(name as Database);
}

/** The service that a name means, if any. `defined` are the names in the settings. */
export function serviceNamed(written: string, defined: readonly string[]): string | undefined {
  if (defined.includes(written)) return written;
  const name = written.toLowerCase();
  return isDatabase(name) ? name : OTHER_NAMES.get(name);
}
