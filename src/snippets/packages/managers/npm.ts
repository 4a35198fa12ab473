import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { requiredIn, sourcesOf } from "../../../base/languages/outline/javascript.ts";
import { parseCode } from "../../../base/languages/syntax/javascript.ts";
import { attempt } from "../../../base/system/attempt.ts";
import { entriesOf, statOf } from "../../../base/system/files.ts";
import { sortedByKey } from "../../../read/records/file.ts";
import { foldersFrom } from "../loans.ts";
import {
  type Borrower,
  type Files,
  type Host,
  howToAllow,
  type Installed,
  type Loan,
  type Manager,
  Refusal,
  type Workshop,
} from "../manager.ts";
import {
  asJson,
  isRelative,
  onceEach,
  parsed,
  partsOfSpec,
  readTable,
  type Table,
  tableIn,
  tableOf,
} from "../manifests.ts";

const MANIFEST = "package.json";
const LOCK = "package-lock.json";
const NAME = /^((?:@\w[\w.-]*\/)?\w[\w.-]*)/;
const SPEC = new RegExp(`${NAME.source}(?:@(.+))?$`);
/** npm takes a name with one of these endings for a file. */
const TAG = /^[a-z][\w.-]*(?<!\.tgz|\.tar|\.tar\.gz)$/i;
const SECTIONS: readonly string[] = ["optionalDependencies", "devDependencies", "dependencies"];

/** With no registry in the lock, it works behind any mirror. */
const OPTIONS: readonly string[] = [
  "--ignore-scripts",
  "--omit-lockfile-registry-resolved",
  "--package-lock",
  "--workspaces=false",
  "--no-audit",
  "--no-fund",
];
/** npm would otherwise take over a minute to say that there is no network. */
const PATIENCE: Files = {
  npm_config_fetch_retry_mintimeout: process.env.npm_config_fetch_retry_mintimeout ?? "500",
  npm_config_fetch_retry_maxtimeout: process.env.npm_config_fetch_retry_maxtimeout ?? "3000",
};

function isFromRegistry(range: string): boolean {
  const alias = range.startsWith("npm:") && SPEC.exec(range.slice("npm:".length));
  const version = alias ? (alias[2] ?? "*") : range;
  return semver.validRange(version, { loose: true }) !== null || TAG.test(version);
}

function stringsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(tableOf(value)).flatMap(stringsIn);
}

interface Locked extends Installed {
  readonly place: string;
  readonly source: string;
  readonly hasScript: boolean;
}

function lockedIn(text?: string): Locked[] {
  const places = Object.entries(tableOf(tableIn(text).packages));
  return places.flatMap(([place, value]) => {
    const { name, version = "", resolved = "", hasInstallScript } = tableOf(value);
    if (place === "") return [];
    return {
      place,
      // An alias does not make a package into the one whose name it takes.
      name: String(name ?? place.split("node_modules/").at(-1)),
      version: String(version),
      source: place.startsWith("node_modules/") && !place.includes("..") ? String(resolved) : place,
      hasScript: hasInstallScript === true,
    };
  });
}

async function fetch({ run, read, allowed, warn }: Workshop): Promise<void> {
  const locked = lockedIn(read(LOCK));
  const others = locked.filter(({ name }) => !allowed.includes(name));
  const remedy = (name: string): string => howToAllow("npm", name);
  // Some versions of npm prepare such a package whatever they are told.
  const fromGit = others.find(({ source }) => source.startsWith("git"))?.name;
  if (fromGit)
    throw new Refusal(
      `${fromGit} comes from git, so npm may run its scripts`,
      remedy(fromGit),
      fromGit,
    );
  await run(["ci", ...OPTIONS], PATIENCE);

  for (const { name } of others.filter(
    (each) => each.hasScript && read(`${each.place}/${MANIFEST}`),
  ))
    warn(`${name} has an install script, which did not run`, remedy(name));
  const places = locked.flatMap(({ name, place }) => (allowed.includes(name) ? `./${place}` : []));
  // npm 12 has a list of its own, and these are the only packages that it is given.
  const trust = { npm_config_dangerously_allow_all_scripts: "true" };
  if (places.length > 0) await run(["rebuild", "--ignore-scripts=false", ...places], trust);
}

function installedIn(modules: string, imported: string): Installed | undefined {
  const [, name] = imported.startsWith("node:") ? [] : (NAME.exec(imported) ?? []);
  const { version } = name ? readTable(path.join(modules, name, MANIFEST)) : ({} as Table);
  return name && typeof version === "string" ? { name, version } : undefined;
}

function isUnbuilt(folder: string): boolean {
  const { exports, main } = readTable(path.join(folder, MANIFEST));
  const entries = stringsIn(exports ?? main).filter((entry) => /\.[cm]?js$/.test(entry));
  return entries.length > 0 && entries.every((entry) => !statOf(path.join(folder, entry)));
}

/** Gathers the packages that the project sees, and the project itself, in one folder. */
function linkProject({ folder, lookIn = [] }: Host, { root, home }: Borrower): Loan {
  const modules = `${root}node_modules`;
  const link = (name: string, target: string): void => {
    fs.mkdirSync(path.dirname(path.join(modules, name)), { recursive: true });
    // The first of a name stays.
    attempt(() => fs.symlinkSync(target, path.join(modules, name)));
  };
  const { name, bin } = readTable(path.join(folder, MANIFEST));
  const own = SPEC.exec(String(name ?? ""))?.[1];
  if (own) link(own, folder);
  const programs = typeof bin === "string" && own ? { [path.basename(own)]: bin } : tableOf(bin);
  for (const [program, file] of Object.entries(programs))
    link(`.bin/${path.basename(program)}`, path.resolve(folder, String(file)));
  for (const above of foldersFrom(folder).map((each) => path.join(each, "node_modules"))) {
    const within = (entry: string): string[] =>
      /^(@|\.bin$)/.test(entry)
        ? entriesOf(path.join(above, entry)).map((each) => `${entry}/${each}`)
        : [entry];
    for (const entry of entriesOf(above).flatMap(within)) link(entry, path.join(above, entry));
  }
  return {
    path: [path.join(modules, ".bin")],
    variables: { OCTOPROOF_PROJECT: JSON.stringify({ home, folders: lookIn }) },
    interpreter: { lookIn },
    loaded: [path.join(folder, MANIFEST)],
    advice:
      own && isUnbuilt(folder)
        ? `The file that "${own}" leads to is not there. Build the project first.`
        : undefined,
  };
}

export const manager: Manager = {
  tool: "npm",
  manifest: MANIFEST,
  locks: [LOCK],
  settings: [".npmrc"],
  programs: "node_modules/.bin",

  order(specs, written) {
    const given = written ? parsed(written, JSON.parse) : {};
    const named = SECTIONS.flatMap((section) => Object.entries(tableOf(given[section])));
    const listed = specs.map((spec) => {
      const [name = "", range = "*"] = partsOfSpec(spec, SPEC, "react, react@19 or NAME@ADDRESS");
      return [name, range] as const;
    });
    const all = Object.entries(
      sortedByKey(Object.fromEntries([...named, ...onceEach(listed)])),
    ).map(([name, range]) => ({ name, range: String(range) }));
    const requirements = all.filter(({ range }) => !isRelative(range));
    const dependencies = Object.fromEntries(requirements.map(({ name, range }) => [name, range]));
    const { overrides } = given;
    return {
      manifest: asJson({ name: "post", private: true, dependencies, overrides }),
      requirements,
      foreign: [
        ...requirements.flatMap(({ name }) => (NAME.exec(name)?.[0] === name ? [] : name)),
        ...stringsIn([dependencies, overrides]).filter(
          (range) => !range.startsWith("$") && !isFromRegistry(range),
        ),
      ],
      leftOut: all.flatMap(({ range }) => (isRelative(range) ? range : [])),
    };
  },
  resolve: async ({ run }) =>
    void (await run(
      ["install", "--package-lock-only", "--lockfile-version=3", ...OPTIONS],
      PATIENCE,
    )),
  fetch,
  foreignIn: (lock) => {
    const sources = lockedIn(lock[LOCK]).map(({ source }) => source);
    // A lock of an older kind has its sources elsewhere.
    return sources.length > 0 ? sources.filter((each) => !/^(https?:|$)/.test(each)) : [LOCK];
  },
  versionsIn: (lock) => lockedIn(lock[LOCK]),
  importsIn(code, language) {
    const reading = /import|require|from/.test(code) ? parseCode(code, language) : undefined;
    return reading && "file" in reading
      ? [...sourcesOf(reading.file), ...requiredIn(reading.file)]
      : [];
  },
  async isMet({ name, range }, _interpreter, { root }) {
    const version = installedIn(path.join(root, "node_modules"), name)?.version;
    return version !== undefined && (!semver.validRange(range) || semver.satisfies(version, range));
  },
  lend(environment, { root }) {
    fs.symlinkSync(path.join(environment, "node_modules"), `${root}node_modules`);
    return { providerOf: (imported) => installedIn(`${root}node_modules`, imported) };
  },
  lendFrom: (host, borrower) => ({
    ...(host.lookIn && linkProject(host, borrower)),
    providerOf: (imported) =>
      installedIn(
        host.lookIn ? `${borrower.root}node_modules` : `${host.folder}/node_modules`,
        imported,
      ),
  }),
};
