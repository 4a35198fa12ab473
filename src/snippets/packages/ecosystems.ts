// The package managers. Each is loaded only when a post needs it.
import type { EcosystemName } from "../../base/model/packages.ts";
import type { Manager } from "./manager.ts";

export interface Ecosystem {
  readonly name: EcosystemName;
  /** The runner whose blocks import its packages. */
  readonly runner: string;
  /** The files in which a post may name them, best first. */
  readonly manifests: readonly string[];
  /** What shows that a blog has some of its own. */
  readonly sign: string;
  load(): Promise<{ readonly manager: Manager }>;
}

// biome-ignore format: one line for each
export const ECOSYSTEMS: readonly Ecosystem[] = [
  { name: "npm", runner: "javascript", manifests: ["package.json"], sign: "node_modules", load: () => import("./managers/npm.ts") },
  { name: "pip", runner: "python", manifests: ["requirements.txt", "pyproject.toml"], sign: ".venv/pyvenv.cfg", load: () => import("./managers/pip.ts") },
  { name: "cargo", runner: "rust", manifests: ["Cargo.toml"], sign: "Cargo.toml", load: () => import("./managers/cargo.ts") },
  { name: "go", runner: "go", manifests: ["go.mod"], sign: "go.mod", load: () => import("./managers/go.ts") },
  { name: "composer", runner: "php", manifests: ["composer.json"], sign: "vendor/autoload.php", load: () => import("./managers/composer.ts") },
  { name: "gem", runner: "ruby", manifests: ["Gemfile"], sign: "Gemfile", load: () => import("./managers/gem.ts") },
];
