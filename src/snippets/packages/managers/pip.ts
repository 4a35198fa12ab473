// Python's packages, through uv. Its requirements file pins hashes and names no index, as uv.lock would.
import fs from "node:fs";
import path from "node:path";
import { parse as parseToml } from "smol-toml";
import type { Passage } from "../../../base/model/diagnostic.ts";
import { attempt } from "../../../base/system/attempt.ts";
import { entriesOf, realPath, statOf } from "../../../base/system/files.ts";
import { ask } from "../../process/interpreters.ts";
import { findOnPath } from "../../process/search-path.ts";
import {
  type Borrower,
  type Files,
  howToAllow,
  type Installed,
  type Loan,
  type Manager,
  Refusal,
  type Workshop,
} from "../manager.ts";
import { isRelative, parsed, partsOfSpec, readTable, tableOf } from "../manifests.ts";

const MANIFEST = "requirements.in";
const LOCK = "requirements.txt";
const SPEC = /^([^\s;-][^;]*?)\s*(?:;\s*([\w\s"'<>=!~.()*-]+))?$/;
/** uv takes a name with one of these endings for a file. */
const FROM_INDEX =
  /^[a-z\d][\w.-]*(?<!\.whl|\.zip|\.tar|\.t[gbxl]z|\.tar\.\w+)\s*(?:\[[\w\s,.-]*\])?\s*(?:\(?[<>=!~][\w\s.*+!<>=~,-]*\)?)?$/i;
const PINNED = /^([a-z\d][\w.-]*)==([\w.+!]+)(?: ; [\w\s"'<>=!~.()*-]+)?$/i;
const IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+import|import[ \t]+([^#;\n]+))/gm;
const SHAPE: readonly string[] =
  "--generate-hashes --no-header --no-annotate --no-emit-index-url --no-emit-find-links".split(" ");
const VARIABLES: Files = { UV_PYTHON_DOWNLOADS: "never" };

const IS_MET = `import sys, importlib.metadata
try: from packaging.requirements import Requirement
except ImportError: from pip._vendor.packaging.requirements import Requirement
wanted = Requirement(sys.argv[1])
sys.exit(not wanted.specifier.contains(importlib.metadata.version(wanted.name), True))`;
const SITES = "import site; print(*site.getsitepackages(), sep=':', end='')";

/** Without comments, hashes and the breaks within a line. */
function linesOf(text: string = ""): string[] {
  return text
    .replaceAll("\\\n", " ")
    .split("\n")
    .map((line) => line.replace(/(^|\s)#.*|\s--hash[= ]\S+/g, "").trim())
    .filter(Boolean);
}

function specsIn(written: Passage): string[] {
  if (written.file === LOCK) return linesOf(written.text);
  const { project, "dependency-groups": groups } = parsed(written, parseToml);
  return [tableOf(project).dependencies, tableOf(groups).dev]
    .flat()
    .filter((each) => typeof each === "string");
}

/** To build a package from its source is to run its code. */
function binaryOptions({ allowed }: Workshop): string[] {
  return ["--only-binary=:all:", ...allowed.map((name) => `--no-binary=${name}`)];
}

function withWordOnWheels({ message, remedy, detail }: Refusal): never {
  const wheels = `A package that has no wheel is not built. ${howToAllow("pip", "NAME")}`;
  throw new Refusal(message, `${remedy}\n${wheels}`, detail);
}

function sitesIn(venv: string): string[] {
  return entriesOf(`${venv}/lib`).map((name) => `${venv}/lib/${name}/site-packages`);
}

/** The distribution that has the most of a module's dotted name among its files. */
function providerIn(venv: string, imported: string): Installed | undefined {
  const records = sitesIn(venv).flatMap((site) =>
    entriesOf(site).flatMap((entry) => {
      const [, name, version] = /^(.+?)-([^-]+)\.dist-info$/.exec(entry) ?? [];
      const files = name && attempt(() => fs.readFileSync(`${site}/${entry}/RECORD`, "utf8"));
      return name && version && files ? { name, version, files: `\n${files}` } : [];
    }),
  );
  for (const parts = imported.split("."); parts.length > 0; parts.pop()) {
    const starts = ["/", "."].map((end) => `\n${parts.join("/")}${end}`);
    const found = records.find(({ files }) => starts.some((start) => files.includes(start)));
    if (found) return { name: found.name.replaceAll("_", "-"), version: found.version };
  }
  return undefined;
}

function loanOf(venv: string): Loan {
  return {
    variables: { VIRTUAL_ENV: venv },
    programs: [`${venv}/bin/python`],
    providerOf: (imported) => providerIn(venv, imported),
  };
}

/** The machine's own packages come after those of the blog's environment, if they are for its Python. */
async function machineSites(venv: string, { project }: Borrower): Promise<string[]> {
  const python = findOnPath("python3", (folder) => realPath(folder) !== realPath(`${venv}/bin`));
  const sites = (python && (await ask([python, "-I", "-c", SITES], project))?.split(":")) || [];
  const own = sitesIn(venv);
  const isSame = sites.some((site) =>
    entriesOf(`${venv}/lib`).includes(site.split("/").at(-2) ?? ""),
  );
  return isSame ? [...own, ...sites] : [];
}

export const manager: Manager = {
  tool: "uv",
  manifest: MANIFEST,
  locks: [LOCK],
  programs: "venv/bin",
  isBound: true,

  order(specs, written) {
    const all = [...new Set([...(written ? specsIn(written) : []), ...specs])].sort();
    const isLeftOut = (spec: string): boolean =>
      spec.startsWith("-") || isRelative(spec.split(/\s*@\s*/).at(-1) ?? "");
    const kept = all
      .filter((spec) => !isLeftOut(spec))
      .map((spec) => partsOfSpec(spec, SPEC, "pandas or pandas>=2.2"));
    const lines = kept.map((parts) => `${parts.filter(Boolean).join(" ; ")}\n`);
    const ranges = kept.map(([range = ""]) => range);
    return {
      manifest: lines.join(""),
      requirements: ranges.map((range) => ({ name: /^[\w.-]*/.exec(range)?.[0] || range, range })),
      foreign: ranges.filter((range) => !FROM_INDEX.test(range)),
      leftOut: all.filter(isLeftOut),
    };
  },
  async resolve(workshop) {
    const { run, interpreter, warn } = workshop;
    const words = ["pip", "compile", MANIFEST, `--output-file=${LOCK}`, `--python=${interpreter}`];
    const compile = (...more: string[]): Promise<string> =>
      run([...words, ...SHAPE, ...binaryOptions(workshop), ...more], VARIABLES);
    await compile("--universal").catch(async () => {
      // A private index may lack what only other systems need.
      await compile().catch(withWordOnWheels);
      warn(
        "Its pip lock is only for this system and this Python, since uv found none for all",
        "Test it where it is published, too.",
      );
    });
  },
  async fetch(workshop) {
    const { run, folder, interpreter } = workshop;
    await run(
      ["venv", "--relocatable", "--no-project", `--python=${interpreter}`, "venv"],
      VARIABLES,
    );
    // A link into uv's cache would be made read-only with the rest.
    const options = ["--python=venv/bin/python", "--link-mode=copy", "--no-compile-bytecode"];
    await run(["pip", "sync", LOCK, ...options, ...binaryOptions(workshop)], VARIABLES);
    // Not with the environment's own Python, which runs its packages' .pth files as it starts.
    const compile = ["-I", "-m", "compileall", "-qq", "-j0", ...sitesIn(`${folder}/venv`)];
    // A package may hold a file that is not meant to compile.
    await run(compile, {}, interpreter).catch(() => {});
  },
  foreignIn: (lock) =>
    linesOf(lock[LOCK]).filter((line) => !PINNED.test(line) || line.includes(" -")),
  versionsIn: (lock) =>
    linesOf(lock[LOCK]).flatMap((line) => {
      const [, name, version] = PINNED.exec(line) ?? [];
      return name && version ? { name, version } : [];
    }),
  importsIn: (code) =>
    [...code.matchAll(IMPORT)].flatMap(([, from, names = ""]) =>
      from ? from : names.split(",").map((name) => name.trim().split(/\s/)[0] ?? ""),
    ),
  isMet: async ({ range }, { command }, project) =>
    (await ask([...command, "-I", "-c", IS_MET, range], project)) !== undefined,
  lend(environment, { interpreter: { command } }) {
    const venv = `${environment}/venv`;
    return {
      ...loanOf(venv),
      interpreter: { command: [`${venv}/bin/python`, ...command.slice(1)] },
    };
  },
  async lendFrom({ folder, lookIn = [] }, borrower) {
    const venv = `${folder}/.venv`;
    const hasVenv = borrower.interpreter.command[0]?.startsWith(`${venv}/`) ?? false;
    const loan = hasVenv ? loanOf(venv) : {};
    const own = lookIn.flatMap((each) => [each, `${each}/src`]).filter(statOf);
    const folders = [...own, ...(hasVenv ? await machineSites(venv, borrower) : [])];
    const { name, version } = tableOf(readTable(`${folder}/pyproject.toml`, parseToml).project);
    const isOwn = (module: string): boolean =>
      module.split(".")[0] === String(name).replaceAll("-", "_") && own.length > 0;
    return {
      ...loan,
      path: hasVenv ? [path.join(venv, "bin")] : [],
      variables: {
        ...loan.variables,
        ...(folders.length > 0 && { PYTHONPATH: folders.join(":") }),
      },
      providerOf: (imported) =>
        isOwn(imported) && typeof version === "string"
          ? { name: String(name), version }
          : loan.providerOf?.(imported),
    };
  },
};
