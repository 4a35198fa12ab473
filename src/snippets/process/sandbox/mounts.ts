// What a confined program can see. docs/sandbox.md lists the same, and must stay exact.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isWithin, packageFile, realPath, statOf } from "../../../base/system/files.ts";
import { linkedPackages } from "../loaded-files.ts";

const SYSTEM: readonly string[] = "/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix/store".split(
  " ",
);
/** A blog that is run by root could otherwise read these. */
const SECRETS = /^\/etc\/(g?shadow-?|ssh\/ssh_host_\w+_key|ssl\/private)$/;
const ENGINE: readonly string[] = ["dist", "drivers", "layouts", "starter", "package.json"];
const HOMES: readonly string[] =
  "JAVA_HOME VIRTUAL_ENV CONDA_PREFIX GEM_HOME PYENV_ROOT RBENV_ROOT RUSTUP_HOME GOROOT DOTNET_ROOT".split(
    " ",
  );

function packageFoldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  const above = parent === folder ? [] : packageFoldersAbove(parent);
  return [path.join(folder, "node_modules"), ...above];
}

/** The installation that a program belongs to. ~/.local and ~/.cargo also hold data and tokens. */
function installationOf(program: string): string[] {
  const prefix = path.dirname(path.dirname(program));
  if (path.basename(path.dirname(program)) !== "bin" || prefix === os.homedir()) return [program];
  const isShared = /\/\.(local|cargo)$/.test(prefix);
  return [
    program,
    ...(isShared ? ["bin", "lib"].map((name) => path.join(prefix, name)) : [prefix]),
  ];
}

/** A program and each link on the way to it, as in a virtual environment. */
function withLinks(program: string): string[] {
  const isLink = fs.lstatSync(program, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink && statOf(program)
    ? [
        program,
        ...withLinks(path.resolve(realPath(path.dirname(program)), fs.readlinkSync(program))),
      ]
    : [program];
}

function secretsIn(folder: string): string[] {
  const names = statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
  return names.map((name) => path.join(folder, name)).filter((file) => SECRETS.test(file));
}

/** bubblewrap's arguments for all that may be read. `programs` are those that the post runs. */
export function readableMounts(
  blogRoot: string,
  programs: readonly string[],
  environment: NodeJS.ProcessEnv,
  packages: readonly string[],
): string[] {
  const personal = [os.homedir(), blogRoot, os.tmpdir()].map(realPath);
  const isInSystem = (file: string): boolean => SYSTEM.some((folder) => isWithin(folder, file));
  const hidden = personal.filter((folder) => isInSystem(folder) && !SYSTEM.includes(folder));
  const wanted = [
    ...ENGINE.map(packageFile),
    ...[packageFile(""), blogRoot].flatMap((folder) => packageFoldersAbove(path.resolve(folder))),
    path.join(blogRoot, "vendor"),
    ...packages,
    ...linkedPackages(blogRoot).map(({ folder }) => folder),
    ...[process.execPath, ...programs].flatMap(withLinks).flatMap(installationOf),
    ...HOMES.flatMap((name) => environment[name] ?? []),
  ]
    .filter((each) => path.isAbsolute(each) && statOf(each))
    .flatMap((each) => [each, realPath(each)])
    .filter((each) => !personal.some((folder) => isWithin(realPath(each), folder)))
    .filter((each) => !isInSystem(each) || hidden.some((folder) => isWithin(folder, each)));
  const outermost = [...new Set(wanted)].filter(
    (each, _, all) => !all.some((other) => other !== each && isWithin(other, each)),
  );
  const secrets = ["/etc", "/etc/ssh", "/etc/ssl"].flatMap(secretsIn);
  return [
    ...SYSTEM.flatMap((folder) => ["--ro-bind-try", folder, folder]),
    ...secrets.flatMap((file) =>
      statOf(file)?.isDirectory() ? ["--tmpfs", file] : ["--ro-bind", "/dev/null", file],
    ),
    ...["/tmp", ...hidden].flatMap((folder) => ["--tmpfs", folder]),
    ...outermost.flatMap((each) => ["--ro-bind", each, each]),
  ];
}
