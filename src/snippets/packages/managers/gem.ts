import path from "node:path";
import { packageFile, statOf } from "../../../base/system/files.ts";
import { ask } from "../../process/interpreters.ts";
import { mentions, savedAs, singleQuoted, standInFor } from "../loans.ts";
import type { Files, Installed, Loan, Manager, Requirement, Workshop } from "../manager.ts";
import { partsOfSpec, readTable } from "../manifests.ts";

const MANIFEST = "Gemfile";
const LOCK = "Gemfile.lock";
const CONFIG = ".bundle/config";
const LISTING = "gems.json";
const SOURCE = 'source "https://rubygems.org"';
const SPEC = /^(\w[\w.-]*)(?:\s*[:@ ]\s*([\w\s.,<>=!~-]+))?$/;
const GEM = /^gem[ (]\s*["']([\w.-]+)["']((?:\s*,\s*["'][\w\s.<>=!~-]+["'])*)/;
/** A Gemfile is Ruby. These are the lines of one that only name gems of the usual source. */
const PLAIN_LINES: readonly RegExp[] = [
  /^source[ (]\s*["']https:\/\/rubygems\.org\/?["']\)?$/,
  new RegExp(
    `${GEM.source}(?:\\s*,\\s*(?:require|group): *(?:false|true|:\\w+|["'][\\w/.-]+["']))*\\)?$`,
  ),
  /^(?:group :\w+(?:, *:\w+)* do|end)$/,
];
/** What is about the author's own project, or about one machine. */
const OWN_LINE = /^(?:gemspec|ruby)\b|\bpath(?::| =>) *["'](?!\/)/;
const REQUIRED = /^[ \t]*(?:require|load)(_relative)?[ \t(]*["']([\w./-]+)["']/gm;
/** Those of most authors and of most CI, beside the one that the lock is made on. */
const PLATFORMS: readonly string[] = ["x86_64-linux", "arm64-darwin"];

/** As drivers/ruby/bundle.rb lists it. */
interface Gem extends Installed {
  readonly folder: string;
  readonly home: string;
  readonly loadPaths: readonly string[];
}

function linesOf(text: string = ""): string[] {
  return text
    .split("\n")
    .map((line) => line.replace(/(^|\s)#(?!\{).*/, "").trim())
    .filter(Boolean);
}

function requirementIn(line: string): Requirement[] {
  const [, name, ranges = ""] = GEM.exec(line) ?? [];
  return name ? [{ name, range: ranges.replace(/["']|^\s*,/g, "").trim() }] : [];
}

function lineFor(spec: string): string {
  const [name = "", ranges] = partsOfSpec(spec, SPEC, "sequel or sequel:~>5");
  const words = [name, ...(ranges?.split(",") ?? [])];
  return `gem ${words.map((word) => `"${word.trim()}"`).join(", ")}`;
}

/** Bundler's own file of settings has the last word, and so these go at its end. */
function bundle(
  { run, read, write, folder, allowed }: Workshop,
  words: readonly string[],
  isFrozen: boolean,
): Promise<string> {
  const settings = {
    PATH: "gems",
    PATH__SYSTEM: false,
    DEPLOYMENT: false,
    WITHOUT: "",
    FROZEN: isFrozen,
  };
  const lines = Object.entries(settings).map(([key, value]) => `BUNDLE_${key}: "${value}"\n`);
  write(CONFIG, `${read(CONFIG)?.trimEnd() ?? "---"}\n${lines.join("")}`);
  return run(words, {
    BUNDLE_GEMFILE: `${folder}/${MANIFEST}`,
    BUNDLE_APP_CONFIG: `${folder}/.bundle`,
    BUNDLE_SILENCE_ROOT_WARNING: "1",
    // RUBYOPT cannot hold a path with a space.
    RUBYLIB: [packageFile("drivers/ruby/install"), process.env.RUBYLIB ?? []].flat().join(":"),
    RUBYOPT: `${process.env.RUBYOPT ?? ""} -roctoproof_guard`,
    OCTOPROOF_ALLOWED: allowed.join(" "),
  });
}

/** The locked versions come first on the load path, which is all that Bundler would do at this point. */
function loanOf(gems: readonly Gem[], before: readonly string[], variables: Files): Loan {
  const has = ({ loadPaths }: Gem, feature: string): boolean =>
    loadPaths.some((each) =>
      ["rb", "so", "bundle"].some((end) => statOf(`${each}/${feature}.${end}`)),
    );
  const loadPaths = [...before, ...gems.flatMap((gem) => gem.loadPaths)];
  return {
    variables: { ...variables, ...(loadPaths.length > 0 && { RUBYLIB: loadPaths.join(":") }) },
    readable: [
      ...loadPaths,
      ...gems.flatMap(({ folder, home }) => [folder, `${home}/specifications`]),
    ],
    providerOf: (feature) => gems.find((gem) => has(gem, feature)),
  };
}

export const manager: Manager = {
  tool: "bundle",
  manifest: MANIFEST,
  locks: [LOCK],
  settings: [CONFIG],
  programs: "bin",
  isBound: true,

  order(specs, written) {
    const given = linesOf(written?.text);
    const lines = [...given.filter((line) => !OWN_LINE.test(line)), ...specs.map(lineFor)];
    const hasSource = lines.some((line) => line.startsWith("source"));
    return {
      manifest: [...(hasSource ? [] : [SOURCE]), ...lines, ""].join("\n"),
      requirements: lines.flatMap(requirementIn),
      foreign: lines.filter((line) => !PLAIN_LINES.some((pattern) => pattern.test(line))),
      leftOut: given.filter((line) => OWN_LINE.test(line) && !line.startsWith("ruby")),
    };
  },
  async resolve(workshop) {
    await bundle(workshop, ["lock", "--add-platform", ...PLATFORMS], false);
    // Bundler would fetch the version of itself that made the lock.
    workshop.write(
      LOCK,
      (workshop.read(LOCK) ?? "").replace(/\nBUNDLED WITH\n.*\n?|^ +bundler \(.*sha256=.*\n/gm, ""),
    );
  },
  async fetch(workshop) {
    await bundle(workshop, ["install"], true);
    const list = ["exec", workshop.interpreter, packageFile("drivers/ruby/install/list.rb")];
    workshop.write(LISTING, await bundle(workshop, list, true));
  },
  foreignIn: (lock) =>
    (lock[LOCK] ?? "").match(
      /^(?:PATH|GIT|PLUGIN).*|(?<=^ +remote: )(?!https:).*|(?<=^ {4})\S.*\/.*/gm,
    ) ?? [],
  versionsIn: (lock) =>
    [...(lock[LOCK] ?? "").matchAll(/^ {4}(\S+) \(([^-)]+)/gm)].map(
      ([, name = "", version = ""]) => ({ name, version }),
    ),
  importsIn: (code) =>
    [...code.matchAll(REQUIRED)].map(([, isRelative, name = ""]) =>
      isRelative ? `./${name}` : name,
    ),
  async isMet({ name, range }, { command }, project) {
    const words = [
      "-e",
      "Gem::Specification.find_by_name(*ARGV)",
      "--",
      name,
      ...range.split(",").filter(Boolean),
    ];
    return (await ask([...command, ...words], project)) !== undefined;
  },
  lend(environment) {
    const within = (folder: string): string => path.resolve(environment, folder);
    const gems = (Object.values(readTable(within(LISTING))) as Gem[]).map((gem) => ({
      ...gem,
      folder: within(gem.folder),
      home: within(gem.home),
      loadPaths: gem.loadPaths.map(within),
    }));
    const home = gems.find((gem) => gem.home.startsWith(environment))?.home ?? environment;
    const bundler = { BUNDLE_GEMFILE: within(MANIFEST), BUNDLE_FROZEN: "true" };
    return {
      ...loanOf(gems, [], { GEM_HOME: home, GEM_PATH: home, ...bundler }),
      path: [`${home}/bin`],
    };
  },
  async lendFrom(host, borrower) {
    const { imports, interpreter, project } = borrower;
    for (const name of imports.filter((each) => each.startsWith(".")))
      standInFor(
        name.replace(/(\.rb)?$/, ".rb"),
        host,
        borrower,
        (real) => `require ${singleQuoted(real)}\n`,
      );
    const own = host.lookIn ? [`${host.folder}/lib`].filter(statOf) : [];
    const [gemfile = "", lock = ""] = [MANIFEST, LOCK].map((name) => path.join(host.folder, name));
    const usesBundler =
      mentions(borrower, /bundler\/setup|Bundler\.|bundle exec/) && !savedAs(borrower, MANIFEST);
    if (!statOf(gemfile) || (imports.length === 0 && !usesBundler)) return loanOf([], own, {});

    const listing = await ask(
      [...interpreter.command, packageFile("drivers/ruby/install/list.rb"), gemfile],
      project,
      [gemfile, lock],
    );
    const gems: Gem[] = JSON.parse(listing?.trim().split("\n").at(-1) ?? "[]");
    // An empty place at the end stands for the machine's own gems.
    const GEM_PATH = [...new Set(gems.map(({ home }) => home)), process.env.GEM_PATH ?? ""].join(
      ":",
    );
    const loan = loanOf(
      gems,
      own,
      listing ? { GEM_PATH, ...(usesBundler && { BUNDLE_GEMFILE: gemfile }) } : {},
    );
    return {
      ...loan,
      readable: [...(loan.readable ?? []), gemfile, lock],
      loaded: [gemfile, lock],
      advice: listing
        ? undefined
        : 'The gems of the Gemfile are not installed. Run "bundle install".',
    };
  },
};
