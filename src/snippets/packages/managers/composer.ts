import fs from "node:fs";
import path from "node:path";
import { loadParser } from "../../../base/languages/syntax/parser.ts";
import { withOpeningTag } from "../../../base/languages/syntax/php-fragments.ts";
import { findAll, is, textsOf } from "../../../base/languages/syntax/tree.ts";
import { attempt } from "../../../base/system/attempt.ts";
import { entriesOf, isWithin, statOf } from "../../../base/system/files.ts";
import { sortedByKey } from "../../../read/records/file.ts";
import { ask } from "../../process/interpreters.ts";
import { findProgram } from "../../process/search-path.ts";
import { byLongestPrefix, mentions, savedAs, singleQuoted, standInFor } from "../loans.ts";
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
import {
  asJson,
  onceEach,
  parsed,
  partsOfSpec,
  readTable,
  type Table,
  tableIn,
  tableOf,
} from "../manifests.ts";

const MANIFEST = "composer.json";
const LOCK = "composer.lock";
const SPEC = /^([a-z\d][\w.-]*(?:\/[\w.-]+)?)(?:[:= ]\s*(.+))?$/i;
const INCLUDED = /\b(?:require|include)(?:_once)?\b[\s(]*(?:__DIR__\s*\.\s*)?["']([\w./-]+)["']/g;
const NAMING_A_CLASS: readonly string[] = ["object_creation_expression", "scoped_call_expression"];
const VARIABLES: Files = {
  COMPOSER: MANIFEST,
  COMPOSER_VENDOR_DIR: "vendor",
  COMPOSER_NO_AUDIT: "1",
  COMPOSER_ALLOW_SUPERUSER: "1",
  COMPOSER_NO_INTERACTION: "1",
  // A copy, where a folder is a repository. A link would not be pinned.
  COMPOSER_MIRROR_PATH_REPOS: "1",
};

function lockedIn(text?: string): Table[] {
  const lock = tableIn(text);
  return [lock.packages ?? [], lock["packages-dev"] ?? []].flat().map(tableOf);
}

function requiredIn(manifest: Table): Table {
  return { ...tableOf(manifest["require-dev"]), ...tableOf(manifest.require) };
}

/** A repository's options, such as a header with a token, are copied to each of its packages. */
function withoutHeaders({ symlink, relative }: Table): Table {
  return { symlink, relative };
}

/** A folder or a repository on this machine may be read only if the user's own settings name it. */
async function refuseLocalSources({ run, read }: Workshop): Promise<void> {
  const local = lockedIn(read(LOCK))
    .flatMap(({ dist, source }) => [dist ?? [], source ?? []].flat())
    .map((each) => String(tableOf(each).url))
    .filter((url) => !/^(https?:|ssh:|git[:@])/.test(url));
  if (local.length === 0) return;
  const listed = tableIn(await run(["config", "--no-plugins", "repositories"], VARIABLES));
  const plain = (url: unknown): string => String(url).replace(/^file:\/\/|[*{].*/g, "");
  const own = Object.values(listed).map((each) => plain(tableOf(each).url));
  const stranger = local.find((url) => !own.some((each) => isWithin(each, plain(url))));
  if (stranger)
    throw new Refusal(
      `The lock names ${stranger}, which the sandbox does not allow`,
      "Remove the lock, and install again.",
    );
}

/** By the namespaces that each package says it has, or else by Composer's list of classes. */
function providerIn(vendor: string, name: string): Installed | undefined {
  const { packages = [] } = readTable(`${vendor}/composer/installed.json`);
  const classes = attempt(() =>
    fs.readFileSync(`${vendor}/composer/autoload_classmap.php`, "utf8"),
  );
  const prefixes = [packages].flat().flatMap((each) => {
    const { autoload, ...rest } = tableOf(each);
    const { "psr-4": four, "psr-0": zero } = tableOf(autoload);
    const installed = { name: String(rest.name), version: String(rest.version) };
    const isListed = classes?.includes(
      `${singleQuoted(name)} => $vendorDir . '/${installed.name}/`,
    );
    const own = [...Object.keys({ ...tableOf(four), ...tableOf(zero) }), isListed ? name : ""];
    return own.filter(Boolean).map((prefix) => [prefix, installed] as const);
  });
  return byLongestPrefix(`${name}\\`, prefixes);
}

/** What a manifest's `autoload` says of the files in `folder`, as calls on Composer's own loader. */
function autoloading(manifest: Table, folder: string): string[] {
  const { "psr-4": four, files = [] } = tableOf(manifest.autoload);
  const quoted = (name: unknown): string => singleQuoted(path.join(folder, String(name)));
  return [
    ...Object.entries(tableOf(four)).map(
      ([prefix, names]) =>
        `$loader->addPsr4(${singleQuoted(prefix)}, [${[names].flat().map(quoted)}]);`,
    ),
    ...[files].flat().map((name) => `if (is_file(${quoted(name)})) require_once ${quoted(name)};`),
  ];
}

/** Gives the post a vendor folder, as a reader has. */
function loanOf(vendor: string, borrower: Borrower, isEager: boolean): Loan {
  const { home, root } = borrower;
  const saved = autoloading(tableIn(savedAs(borrower, MANIFEST)?.code.text), home);
  const loader = `$loader = require ${singleQuoted(`${vendor}/autoload.php`)};`;
  // The driver and the post may both ask for it, and only Composer's own can be run twice.
  const code = `<?php namespace Octoproof;
if (!function_exists('Octoproof\\loader')) { function loader() {
static $loader;
if ($loader === null) { ${[loader, ...saved].join("\n")} }
return $loader; } }
return loader();\n`;
  fs.writeFileSync(`${root}autoload.php`, code);
  const hasOwn = borrower.snippets.some(({ file }) => file?.startsWith("vendor/"));
  if (mentions(borrower, /vendor\//) && !hasOwn) {
    fs.mkdirSync(`${home}/vendor`);
    fs.writeFileSync(`${home}/vendor/autoload.php`, code);
    for (const name of entriesOf(vendor).filter((each) => each !== "autoload.php"))
      fs.symlinkSync(`${vendor}/${name}`, `${home}/vendor/${name}`);
  }
  return {
    variables: isEager ? { OCTOPROOF_AUTOLOAD: `${root}autoload.php` } : {},
    providerOf: (name) => providerIn(vendor, name),
  };
}

/** A library with no packages need never have been installed. Composer then writes its loader elsewhere. */
async function vendorOf(folder: string, { project, root }: Borrower): Promise<string | undefined> {
  if (statOf(`${folder}/vendor/autoload.php`)) return `${folder}/vendor`;
  const composer = statOf(`${folder}/${MANIFEST}`) && findProgram("composer", project.root);
  if (!composer) return undefined;
  const variables = {
    ...VARIABLES,
    COMPOSER_VENDOR_DIR: `${root}vendor`,
    COMPOSER_DISABLE_NETWORK: "1",
  };
  const settings = Object.entries(variables).map((pair) => pair.join("="));
  const words = ["dump-autoload", "--no-scripts", "--no-plugins", `--working-dir=${folder}`];
  await ask(["/usr/bin/env", ...settings, composer, ...words], project);
  return statOf(`${root}vendor/autoload.php`) && `${root}vendor`;
}

export const manager: Manager = {
  tool: "composer",
  manifest: MANIFEST,
  locks: [LOCK],
  settings: ["auth.json"],
  programs: "vendor/bin",

  order(specs, written) {
    const given = written ? parsed(written, JSON.parse) : {};
    const listed = specs.map((spec) => {
      const [name = "", range = "*"] = partsOfSpec(spec, SPEC, "doctrine/orm or doctrine/orm:^3");
      return [name.toLowerCase(), range];
    });
    const require = sortedByKey({ ...requiredIn(given), ...Object.fromEntries(onceEach(listed)) });
    const { repositories, "minimum-stability": stability, "prefer-stable": prefersStable } = given;
    const settings = {
      repositories,
      "minimum-stability": stability,
      "prefer-stable": prefersStable,
    };
    return {
      manifest: asJson({ require, ...settings }),
      // The others are PHP and its extensions.
      requirements: Object.entries(require)
        .filter(([name]) => name.includes("/"))
        .map(([name, range]) => ({ name, range: String(range) })),
      foreign: [
        ...(repositories ? ["repositories"] : []),
        ...Object.keys(require).filter((name) => SPEC.exec(name)?.[1] !== name),
      ],
      leftOut: [],
    };
  },
  async resolve({ run, read, write }, before) {
    const [now, then] = [requiredIn(tableIn(read(MANIFEST))), requiredIn(tableIn(before))];
    const locked = lockedIn(read(LOCK)).map(({ name }) => name);
    const changed = Object.keys({ ...now, ...then }).filter(
      (name) => name.includes("/") && (before ? now[name] !== then[name] : !locked.includes(name)),
    );
    const some = changed.length > 0 ? ["--with-all-dependencies", "--", ...changed] : ["--lock"];
    const options = ["--no-install", "--no-scripts", "--no-plugins"];
    await run(["update", ...options, ...(locked.length > 0 ? some : [])], VARIABLES);

    const lock = JSON.stringify(
      tableIn(read(LOCK)),
      (key, value) => (key === "transport-options" ? withoutHeaders(tableOf(value)) : value),
      4,
    );
    write(LOCK, `${lock}\n`);
  },
  async fetch(workshop, isConfined) {
    const { run, read, write, allowed, warn } = workshop;
    if (isConfined) await refuseLocalSources(workshop);
    // Composer runs no package's scripts, but a package may be a plugin.
    const plugins = Object.fromEntries([...allowed.map((name) => [name, true]), ["*", false]]);
    write(MANIFEST, asJson({ ...tableIn(read(MANIFEST)), config: { "allow-plugins": plugins } }));
    const options = [
      "--no-scripts",
      "--prefer-dist",
      ...(allowed.length > 0 ? [] : ["--no-plugins"]),
    ];
    await run(["install", ...options], VARIABLES);
    for (const { name, type } of lockedIn(read(LOCK)))
      if (type === "composer-plugin" && !allowed.includes(String(name)))
        warn(
          `${name} is a plugin of Composer, which did not run`,
          howToAllow("composer", String(name)),
        );
  },
  // Composer makes paths of these, and changes the mode of a `bin`.
  foreignIn: (lock) =>
    lockedIn(lock[LOCK])
      .flatMap(({ name, bin = [], "target-dir": target = [] }) =>
        [name, bin, target].flat().map(String),
      )
      .filter((part) => part.startsWith("/") || part.includes("..")),
  versionsIn: (lock) =>
    lockedIn(lock[LOCK]).map(({ name, version }) => ({
      name: String(name),
      version: String(version),
    })),
  async importsIn(code) {
    const { nodes } = (await loadParser("php"))(withOpeningTag(code));
    const classes = findAll(nodes, "name").filter(({ parent }) => is(parent, ...NAMING_A_CLASS));
    const names = textsOf([...findAll(nodes, "qualified_name", "namespace_name"), ...classes]);
    return names.map((name) => name.replace(/^\\/, ""));
  },
  lend: (environment, borrower) => loanOf(`${environment}/vendor`, borrower, true),
  async lendFrom(host, borrower) {
    const vendor = await vendorOf(host.folder, borrower);
    const loan = vendor ? loanOf(vendor, borrower, host.lookIn !== undefined) : {};
    for (const { code } of borrower.snippets)
      for (const [, name = ""] of code.text.matchAll(INCLUDED))
        standInFor(
          name,
          host,
          borrower,
          (real) => `<?php return require_once ${singleQuoted(real)};\n`,
        );
    // A package from a folder is a link to it.
    const linked = entriesOf(vendor ?? "").flatMap((owner) =>
      entriesOf(`${vendor}/${owner}`).map((name) => `${vendor}/${owner}/${name}`),
    );
    return { ...loan, readable: linked, loaded: [path.join(host.folder, MANIFEST)] };
  },
};
