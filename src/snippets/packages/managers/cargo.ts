import fs from "node:fs";
import path from "node:path";
import { parse as parseToml, stringify } from "smol-toml";
import { withoutHidingSigns } from "../../../base/languages/rustdoc.ts";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import { textsOf, tokensOf } from "../../../base/languages/syntax/tree.ts";
import { attempt } from "../../../base/system/attempt.ts";
import { cachePath } from "../../../base/system/cache-folder.ts";
import { realPath, statOf, writeAtomically } from "../../../base/system/files.ts";
import { withLock } from "../../../base/system/lock.ts";
import { hash } from "../../../base/text/hash.ts";
import { sortedByKey } from "../../../read/records/file.ts";
import { type Build, compileCrates } from "../compile-crates.ts";
import { foldersFrom, sourcesIn } from "../loans.ts";
import type { Borrower, Installed, Loan, Manager } from "../manager.ts";
import { parsed, partsOfSpec, readTable, type Table, tableOf } from "../manifests.ts";

const MANIFEST = "Cargo.toml";
const LOCK = "Cargo.lock";
const SOURCES = "sources.toml";
const SPEC = /^(\w[\w-]*)(?:@([\w\s.,*^~<>=+-]+))?((?:\/[\w+.-]+)*)$/;
const FROM_REGISTRY: readonly string[] =
  "version features default-features default_features package registry".split(" ");

function dependenciesIn(manifest: Table): Record<string, Table> {
  const all = { ...tableOf(manifest["dev-dependencies"]), ...tableOf(manifest.dependencies) };
  const entries = Object.entries(all).map(([name, value]) => {
    const { optional: _optional, ...rest } =
      typeof value === "string" ? { version: value } : tableOf(value);
    return [name, rest];
  });
  return Object.fromEntries(entries);
}

/** An empty library that depends on the crates. It is a workspace, so that it is in no other. */
function manifestOf(dependencies: Record<string, Table>, patch?: unknown): string {
  const own = { name: "octoproof-post", version: "0.0.0", edition: "2021", build: false };
  const lib = { path: "lib.rs" };
  return `${stringify({ package: own, lib, workspace: {}, dependencies: sortedByKey(dependencies), patch }).trimEnd()}\n`;
}

function lockedIn(text: string = ""): (Installed & Table)[] {
  const packages = [attempt(() => parseToml(text).package) ?? []].flat().map(tableOf);
  return packages.map((each) => ({
    ...each,
    name: String(each.name),
    version: String(each.version),
  }));
}

/** The lock says which version is the direct one, where it has several of a name. */
function providerIn(folder: string, imported: string): Installed | undefined {
  const dependencies = Object.entries(
    dependenciesIn(readTable(`${folder}/${MANIFEST}`, parseToml)),
  );
  const [key, { package: name = key } = {} as Table] =
    dependencies.find(([each]) => each.replaceAll("-", "_") === imported) ?? [];
  const locked = lockedIn(attempt(() => fs.readFileSync(`${folder}/${LOCK}`, "utf8")));
  const direct = [locked.find((each) => each.name === "octoproof-post")?.dependencies].flat();
  const named = locked.filter((each) => each.name === name);
  return named.find(({ version }) => direct.includes(`${name} ${version}`)) ?? named[0];
}

function loanOf(
  linking: string[] | string,
  { folder, target }: Build,
  { interpreter }: Borrower,
): Loan {
  if (typeof linking === "string")
    return { advice: `The crates could not be compiled:\n${linking}` };
  return {
    interpreter: { command: [...interpreter.command, ...linking] },
    readOnly: [target],
    providerOf: (imported) => providerIn(folder, imported),
  };
}

/** What a project's examples can use: its library and its dependencies, with their paths made whole. */
function cratesOf(folder: string): { crates: Record<string, Table>; top: string } {
  const manifestIn = (each: string): Table => readTable(`${each}/${MANIFEST}`, parseToml);
  const manifest = manifestIn(folder);
  const top = foldersFrom(folder).find((each) => manifestIn(each).workspace) ?? folder;
  const shared = dependenciesIn(tableOf(manifestIn(top).workspace));
  const crates = Object.entries(dependenciesIn(manifest)).map(([name, { workspace, ...own }]) => {
    const whole = { ...(workspace ? shared[name] : {}), ...own };
    const place = whole.path && {
      path: path.resolve(workspace ? top : folder, String(whole.path)),
    };
    return [name, { ...whole, ...(place as Table) }];
  });
  const { name } = tableOf(manifest.package);
  if (name && (manifest.lib || statOf(`${folder}/src/lib.rs`)))
    crates.push([String(tableOf(manifest.lib).name ?? name), { path: folder, package: name }]);
  return { crates: Object.fromEntries(crates), top };
}

export const manager: Manager = {
  tool: "cargo",
  manifest: MANIFEST,
  // The manifest has the features.
  locks: [LOCK, MANIFEST],

  order(specs, written) {
    const given = written ? parsed(written, parseToml) : {};
    const all = dependenciesIn(given);
    for (const spec of specs) {
      const [name = "", version, features] = partsOfSpec(
        spec,
        SPEC,
        "serde@1, or serde@1/derive with a feature",
      );
      const wanted = [all[name]?.features ?? [], features?.split("/").slice(1) ?? []].flat();
      all[name] = {
        version: "*",
        ...all[name],
        ...(version && { version }),
        ...(wanted.length > 0 && { features: wanted }),
      };
    }
    const isLeftOut = ({ path: place, workspace }: Table): boolean =>
      Boolean(workspace) || (place !== undefined && !path.isAbsolute(String(place)));
    const kept = Object.entries(all).filter(([, each]) => !isLeftOut(each));
    const keys = kept.flatMap(([, each]) => Object.keys(each));
    return {
      manifest: manifestOf(Object.fromEntries(kept), given.patch),
      requirements: kept.map(([name, { version = "*" }]) => ({ name, range: String(version) })),
      foreign: [
        ...(given.patch ? ["[patch"] : []),
        ...keys.filter((key) => !FROM_REGISTRY.includes(key)).map((key) => `${key} =`),
      ],
      leftOut: Object.entries(all).flatMap(([name, each]) => (isLeftOut(each) ? name : [])),
    };
  },
  async resolve({ run, read, write }) {
    write("lib.rs", "");
    const words = read(LOCK) ? ["update", "--workspace"] : ["generate-lockfile"];
    await run(words, { CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS: "fallback" });
  },
  /** Nothing is compiled yet, since that runs build scripts and macros. */
  async fetch({ run, write }) {
    write("lib.rs", "");
    write(
      SOURCES,
      await run(["vendor", "--locked", "--respect-source-config", "crates"], {
        CARGO_TERM_QUIET: "false",
      }),
    );
  },
  foreignIn: (lock) =>
    lockedIn(lock[LOCK]).flatMap(({ source }) =>
      String(source).startsWith("git") ? String(source) : [],
    ),
  versionsIn: (lock) => lockedIn(lock[LOCK]),
  async importsIn(code) {
    const words = textsOf(tokensOf((await loadParser("rust"))(withoutHidingSigns(code)).nodes));
    const startsPath = (at: number): boolean =>
      ["use", "crate"].includes(words[at - 1] ?? "") ||
      (words[at + 1] === "::" && words[at - 1] !== "::");
    return words.filter((_word, at) => startsPath(at));
  },
  async lend(environment, borrower) {
    const { root, interpreter, project } = borrower;
    const sources = fs.readFileSync(`${environment}/${SOURCES}`, "utf8");
    // Above the post's folder, for a block that runs cargo itself.
    const config = `${root}.cargo/config.toml`;
    const crates = JSON.stringify(`${environment}/crates`);
    writeAtomically(config, `net.offline = true\n${sources.replace('"crates"', () => crates)}`);

    const target = `${environment}.compiled/${hash(interpreter.label, realPath(interpreter.command[0] ?? ""), environment)}`;
    const build = {
      folder: environment,
      target,
      words: ["--frozen", `--config=${target}/${SOURCES}`],
      isConfined: project.settings.sandbox,
    };
    const record = `${target}.json`;
    const linking = await withLock(`${target}.lock`, async () => {
      const known = readTable(record);
      if (known.compiler === interpreter.fingerprint) return known.linking as string[];
      writeAtomically(`${target}/${SOURCES}`, fs.readFileSync(config, "utf8"));
      const made = await compileCrates(build, borrower);
      if (typeof made !== "string")
        writeAtomically(
          record,
          JSON.stringify({ compiler: interpreter.fingerprint, linking: made }),
        );
      return made;
    });
    return loanOf(linking, build, borrower);
  },
  async lendFrom({ folder }, borrower) {
    const { crates, top } = cratesOf(folder);
    const wanted = Object.entries(crates).filter(([name]) =>
      borrower.imports.includes(name.replaceAll("-", "_")),
    );
    const manifests = [`${folder}/${MANIFEST}`, `${top}/${LOCK}`];
    if (wanted.length === 0) return { loaded: manifests };

    // Cargo works on a library of ours, so it writes nothing into the project.
    const manifest = manifestOf(Object.fromEntries(wanted));
    const cache = cachePath(borrower.project.root, "crates");
    const build = {
      folder: `${cache}/${hash(manifest)}`,
      target: `${cache}/target`,
      words: [],
      isConfined: false,
    };
    const linking = await withLock(`${cache}/lock`, () => {
      const files = {
        [MANIFEST]: manifest,
        "lib.rs": "",
        [LOCK]: attempt(() => fs.readFileSync(`${top}/${LOCK}`, "utf8")),
      };
      for (const [name, text] of Object.entries(files))
        if (text !== undefined) writeAtomically(`${build.folder}/${name}`, text);
      return compileCrates(build, borrower);
    });
    const local = wanted.flatMap(([, { path: place }]) =>
      place ? sourcesIn(place === folder ? top : String(place), ".rs", "target") : [],
    );
    return { ...loanOf(linking, build, borrower), loaded: [...manifests, ...local] };
  },
};
