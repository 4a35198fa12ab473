// The packages that a post imports and does not have. They are only ever proposed.
import path from "node:path";
import { canonicalLanguage } from "../../base/languages/names.ts";
import type { Project } from "../../base/model/project.ts";
import { ECOSYSTEM_OF } from "../../snippets/judge/cures.ts";
import type { Material } from "./candidates.ts";
import { obstacleOf } from "./ladder.ts";
import type { Attempt } from "./plan.ts";
import { survey } from "./trial.ts";
import { readVersion, type Version } from "./version.ts";

/** By the key under `packages:`. */
export type Proposal = Readonly<Record<string, readonly string[]>>;

interface Importing {
  readonly language: string;
  readonly pattern: RegExp;
  /** Code that looks for a module, and fails if it is not there. */
  lookFor?(name: string): string;
}

const IMPORTS: Readonly<Record<string, Importing>> = {
  npm: {
    language: "js",
    pattern: /(?:\bfrom|^import|\brequire\() *["']((?:@[\w.-]+\/)?\w[\w.-]*)[/"']/gm,
    lookFor: (name) => `require.resolve("${name}");`,
  },
  pip: {
    language: "python",
    pattern: /^\s*(?:import (\w+)|from (\w+)[\w.]* import )/gm,
    lookFor: (name) =>
      `import importlib.util\nif not importlib.util.find_spec("${name}"): import ${name}`,
  },
  gem: {
    language: "ruby",
    pattern: /^\s*require ["']([\w-]+)[/"']/gm,
    lookFor: (name) => `require "${name}"`,
  },
  go: {
    language: "go",
    pattern:
      /^(?:import |\s+)(?:\w+ )?"((?:gopkg\.in|go\.[\w.]+|google\.golang\.org|[\w-]+\.[\w.]+\/[\w.-]+)\/[\w.-]+(?:\/v\d+)?)[^"]*"$/gm,
  },
};

/** Python's packages that are not called what they are imported as. */
const DISTRIBUTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    attr: "attrs",
    bs4: "beautifulsoup4",
    cv2: "opencv-python",
    dateutil: "python-dateutil",
    dotenv: "python-dotenv",
    jwt: "pyjwt",
    PIL: "pillow",
    rest_framework: "djangorestframework",
    sklearn: "scikit-learn",
    yaml: "pyyaml",
  }),
);
/** What examples call their own code. Anyone could have registered such a name. */
const PLACEHOLDER =
  /^(?:src|app|lib|main|utils?|models|config|tests?|foo|bar|example\w*|my[_-]?\w*)$|example\.com/;

type Import = readonly [ecosystem: string, name: string];

function ecosystemOf({ candidate }: Attempt): string {
  return ECOSYSTEM_OF[canonicalLanguage(candidate.block.options.language)] ?? "";
}

/** A block stops at its first missing import, so each one is looked for by itself. */
async function missingOf(
  imports: readonly Import[],
  post: Version,
  project: Project,
): Promise<Import[]> {
  const fences = imports.map(([ecosystem, name]) => {
    const { language, lookFor } = IMPORTS[ecosystem] as Importing;
    return `\`\`\`${language} test:run\n${lookFor?.(name)}\n\`\`\`\n`;
  });
  const { snippets } = await readVersion(post.file, `Imports\n\n${fences.join("\n")}`, project);
  const verdicts = await survey(post.file, snippets, project);
  return imports.filter((_, index) =>
    verdicts.get(index)?.findings.some(({ error }) => error?.lacks?.kind === "module"),
  );
}

export async function proposePackages(
  attempts: readonly Attempt[],
  { files }: Material,
  post: Version,
  project: Project,
): Promise<Proposal> {
  const lacking = attempts.filter((attempt) => obstacleOf(attempt)?.kind === "module");
  const ownNames = files.flatMap(({ name }) => [...name.split("/"), path.parse(name).name]);
  const found = new Map<string, Import>();
  const reported = new Set<string>();
  for (const attempt of lacking) {
    const ecosystem = ecosystemOf(attempt);
    const { pattern } = IMPORTS[ecosystem] ?? {};
    const matches = pattern ? [...attempt.candidate.code.matchAll(pattern)] : [];
    const named = obstacleOf(attempt)?.name ?? "";
    reported.add(`${ecosystem} ${named}`);
    for (const name of pattern ? matches.map((match) => match[1] ?? match[2] ?? "") : [named])
      if (ecosystem && name && !ownNames.includes(name) && !PLACEHOLDER.test(name))
        found.set(`${ecosystem} ${name}`, [ecosystem, name]);
  }
  const isUnsure = ([ecosystem, name]: Import): boolean =>
    IMPORTS[ecosystem]?.lookFor !== undefined && !reported.has(`${ecosystem} ${name}`);
  const unsure = [...found.values()].filter(isUnsure);
  const missing = unsure.length > 0 ? await missingOf(unsure, post, project) : [];
  const proposal: Record<string, string[]> = {};
  for (const each of found.values()) {
    const [ecosystem, name] = each;
    if (isUnsure(each) && !missing.includes(each)) continue;
    const known = ecosystem === "pip" ? DISTRIBUTIONS.get(name) : undefined;
    proposal[ecosystem] = [...(proposal[ecosystem] ?? []), known ?? name].sort();
  }
  return proposal;
}
