/** The keys under `packages:` in front matter. */
export const ECOSYSTEM_NAMES = ["npm", "pip", "cargo", "go", "composer", "gem"] as const;

export type EcosystemName = (typeof ECOSYSTEM_NAMES)[number];

export type PackageLists = Readonly<Partial<Record<EcosystemName, readonly string[]>>>;

/** What `packages:` says. It is "unread" if it has another shape, which is for a blog's layouts. */
export type Packages = PackageLists | "unread";

export const LOCKS_FOLDER = "content/locks";
