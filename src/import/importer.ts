import type { PageEntry } from "../model/entry.ts";

/** A new blog, described and not yet written. */
export interface ImportPlan {
  /** What will be `content/site.yml`. */
  readonly settings: Record<string, unknown> & {
    defaults?: Record<string, Record<string, unknown>>;
  };
  /** By their place in the new blog. */
  readonly files: Map<string, { readonly copy: string } | { readonly contents: string }>;
  /** What needs a person. */
  readonly notes: string[];
  /** The id with which a post went out in the old feeds. */
  feedId(entry: PageEntry): string | undefined;
  /** Addresses that redirected to it. */
  oldPaths(entry: PageEntry): readonly string[];
}

export interface Importer {
  /** What it takes, for the message about a source that nothing takes. */
  readonly takes: string;
  accepts(source: string): boolean;
  read(source: string): Promise<ImportPlan>;
}

/** Names things in a note without letting the report run to pages. */
export function listOf(names: readonly string[], most: number = 12): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

/** A `permalink:` is percent-decoded when it is read, so a "%" of the path itself is escaped. */
export function asPermalink(path: string): string {
  return path.replaceAll("%", "%25");
}

export function addDefaults(
  { settings }: ImportPlan,
  file: string,
  values: Record<string, unknown>,
): void {
  const key = file.replace(/^content\//, "");
  settings.defaults = { ...settings.defaults, [key]: { ...settings.defaults?.[key], ...values } };
}
