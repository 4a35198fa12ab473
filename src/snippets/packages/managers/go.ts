import fs from "node:fs";
import path from "node:path";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import { fieldOf, findAll } from "../../../base/languages/syntax/tree.ts";
import { attempt } from "../../../base/system/attempt.ts";
import { statOf } from "../../../base/system/files.ts";
import { ask } from "../../process/interpreters.ts";
import { byLongestPrefix, savedAs, sourcesIn } from "../loans.ts";
import type { Files, Installed, Manager, Workshop } from "../manager.ts";
import { partsOfSpec } from "../manifests.ts";

/** Go has no manifest but its lock, so the list is kept as the words for `go get`. */
const MANIFEST = "list.txt";
const SPEC = /^([a-z\d][a-z\d-]*\.[\w.~/-]+)(?:@([\w<>][\w.+/=-]*))?$/i;
const DIRECTIVE = /^\s*(module|require|replace)\b\s*(?:\(([^)]*)\)|(.*))/gm;
/** The oldest that lists every module in go.mod. */
const BLANK = "module post\n\ngo 1.17\n";

/** The words of each `kind` of line in a go.mod. */
function directivesIn(text: string, kind: string): string[][] {
  return [...text.replace(/\/\/.*|"/g, "").matchAll(DIRECTIVE)]
    .flatMap(([, name, block, line]) => (name === kind ? (block ?? line ?? "").split("\n") : []))
    .map((line) => line.trim().split(/\s+/))
    .filter(([first]) => first);
}

/** Each replaced module, with the words after its arrow. A folder has no version there. */
function replacementsIn(text: string): { name: string; by: string[] }[] {
  return directivesIn(text, "replace").map((words) => ({
    name: words[0] ?? "",
    by: words.slice(words.indexOf("=>") + 1),
  }));
}

function modulesIn(text: string): Installed[] {
  const replaced = new Map(replacementsIn(text).map(({ name, by }) => [name, by[1] ?? ""]));
  return directivesIn(text, "require").map(([name = "", version = ""]) => ({
    name,
    version: replaced.get(name) ?? version,
  }));
}

function providerIn(modules: readonly Installed[], imported: string): Installed | undefined {
  return byLongestPrefix(
    `${imported}/`,
    modules.map((each) => [`${each.name}/`, each]),
  );
}

/** Go would otherwise fetch and run a newer version of itself. */
function variablesFor({ folder }: Workshop): Files {
  const GOFLAGS = "-mod=mod -modcacherw";
  return { GOFLAGS, GOMODCACHE: `${folder}/modules`, GOTOOLCHAIN: "local", GOWORK: "off" };
}

export const manager: Manager = {
  tool: "go",
  manifest: MANIFEST,
  locks: ["go.sum", "go.mod"],

  order(specs, written) {
    const replacements = replacementsIn(written?.text ?? "");
    // A folder that the post saves needs no fetching.
    const local = replacements.flatMap(({ name, by }) => (by.length < 2 ? name : []));
    const required = directivesIn(written?.text ?? "", "require")
      .filter(([name = ""]) => !local.includes(name))
      .map((words) => words.join("@"));
    const forks = replacements
      .filter(({ by }) => by.length > 1)
      .map(({ name, by }) => [name, by.join("@")]);
    const check = (spec: string): (string | undefined)[] =>
      partsOfSpec(spec, SPEC, "github.com/google/uuid@v1.6.0");
    forks.flat().forEach(check);
    const wanted = [...new Set([...required, ...specs])].sort();
    return {
      manifest: [
        ...forks.map((fork) => fork.join("=")).map((fork) => `replace ${fork}`),
        ...wanted,
        "",
      ].join("\n"),
      requirements: wanted.map(check).map(([name = "", range = "latest"]) => ({ name, range })),
      foreign: [],
      leftOut: [],
    };
  },
  async resolve(workshop, before = "") {
    const { run, read, write } = workshop;
    const lines = (read(MANIFEST) ?? "").split("\n").filter(Boolean);
    // A module whose line is the same keeps its version.
    const locked = before ? modulesIn(read("go.mod") ?? "") : [];
    const kept = (line: string): string => {
      const [name = ""] = line.split("@");
      const version = before.split("\n").includes(line) && providerIn(locked, name)?.version;
      return version ? `${name}@${version}` : line;
    };
    const isFork = (line: string): boolean => line.startsWith("replace ");
    const forks = lines.filter(isFork).map((line) => line.replace("=", " => ").replace(/@/g, " "));
    write("go.mod", [BLANK, ...forks, ""].join("\n"));
    write("go.sum", "");
    await run(
      ["get", "--", ...lines.filter((line) => !isFork(line)).map(kept)],
      variablesFor(workshop),
    );
    // So that the post can import any package of those modules.
    await run(["mod", "download", "all"], variablesFor(workshop));
  },
  fetch: async (workshop) =>
    void (await workshop.run(["mod", "download", "all"], variablesFor(workshop))),
  foreignIn: (lock) =>
    replacementsIn(lock["go.mod"] ?? "").flatMap(({ by }) => (by.length < 2 ? by : [])),
  versionsIn: (lock) => modulesIn(lock["go.mod"] ?? ""),
  async importsIn(code) {
    const { nodes } = (await loadParser("go"))(code);
    return findAll(nodes, "import_spec").map(
      (node) => fieldOf(node, "path")?.text.slice(1, -1) ?? "",
    );
  },
  lend(environment, borrower) {
    const { root, temporary, interpreter } = borrower;
    const lock = fs.readFileSync(`${environment}/go.mod`, "utf8");
    // The post may use all of the language that its compiler has.
    const language = `go ${/\d+\.\d+/.exec(interpreter.label)?.[0]}`;
    const flags = ["-mod=mod"];
    if (!savedAs(borrower, "go.mod")) {
      // One above the post's folder makes it a module. Go gets a copy that it may complete.
      fs.writeFileSync(`${root}go.mod`, BLANK);
      fs.writeFileSync(
        `${temporary}/post.mod`,
        lock.replace(/^go .*/m, language).replace(/^toolchain .*/m, ""),
      );
      fs.writeFileSync(`${temporary}/post.sum`, fs.readFileSync(`${environment}/go.sum`));
      flags.push(`-modfile=${temporary}/post.mod`);
    }
    const offline = { GOPROXY: "off", GOSUMDB: "off", GOTOOLCHAIN: "local" };
    return {
      variables: { ...offline, GOMODCACHE: `${environment}/modules`, GOFLAGS: flags.join(" ") },
      providerOf: (imported) => providerIn(modulesIn(lock), imported),
    };
  },
  async lendFrom({ folder }, borrower) {
    const { imports, interpreter, project } = borrower;
    const text = attempt(() => fs.readFileSync(`${folder}/go.mod`, "utf8")) ?? "";
    const own = directivesIn(text, "module").map(([name = ""]) => ({ name, version: "" }));
    const modules = [...own, ...modulesIn(text)];
    const isWanted = imports.some((each) => providerIn(modules, each));
    if (!isWanted || savedAs(borrower, "go.mod")) return {};

    const cache =
      (await ask([interpreter.command[0] ?? "", "env", "GOMODCACHE"], project))?.trim() ?? "";
    const local = replacementsIn(text).flatMap(({ by }) => (by.length < 2 ? by : []));
    const folders = local.map((each) => path.resolve(folder, each));
    const manifests = ["go.mod", "go.sum"].map((name) => path.join(folder, name));
    // Composer and Bundler have a vendor folder too, which Go would take for its own.
    const flags = statOf(`${folder}/vendor/modules.txt`) ? "" : "-mod=readonly";
    // Compiled from within the module, a block has just what the module's own code has.
    const within = ["/bin/sh", "-c", 'cd "$0" && exec env "$@"', folder];
    const variables = [`GOMODCACHE=${cache}`, `GOFLAGS=${flags}`];
    return {
      interpreter: { command: [...within, ...variables, ...interpreter.command] },
      readable: [...manifests, path.join(folder, "vendor"), cache, ...folders],
      loaded: [
        ...manifests,
        ...[folder, ...folders].flatMap((each) => sourcesIn(each, ".go", "vendor")),
      ],
      advice: `If a module is missing, run "go mod download" beside the go.mod.`,
      providerOf: (imported) => providerIn(modulesIn(text), imported),
    };
  },
};
