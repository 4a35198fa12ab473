import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import { packageFile, statOf } from "../../base/system/files.ts";
import { quoteForShell } from "../../base/text/wording.ts";
import { type Launcher, plainLauncher } from "./launcher.ts";
import { endProcesses, MARK, removeFolder } from "./processes.ts";
import { confinement, NOBODY, readOnlyPrefix, startSandbox } from "./sandbox/sandbox.ts";
import { searchPath } from "./search-path.ts";
import { whileWatched } from "./watchdog.ts";

/** A post's private folders. Snippets start in `home`; pipes and drivers' files lie beside it. */
export interface Rooms {
  /** Ends with a slash, so that it is a prefix of nothing else. */
  readonly root: string;
  readonly home: string;
  readonly temporary: string;
}

/** What a post has beside what every post has. */
export interface Furnishing {
  readonly variables?: Readonly<Record<string, string>>;
  /** The names of inherited variables that it does not get. */
  readonly withheld?: readonly RegExp[];
  /** In a sandbox, it must not seem to run as root. */
  readonly isUnprivileged?: boolean;
  /** Folders that come first on its `PATH`. */
  readonly path?: readonly string[];
  /** A sandbox has to hold these programs and these files, wherever they lie. */
  readonly programs?: readonly string[];
  readonly readable?: readonly string[];
  /** Folders that it shares with other posts, and so must not change. */
  readonly readOnly?: readonly string[];
}

export interface Scratch extends Rooms {
  readonly blogRoot: string;
  readonly isConfined: boolean;
  readonly environment: Readonly<Record<string, string>>;
  readonly launcher: Launcher;
  /** The command as it has to be run, in a sandbox or not. It may also write in `folders`. */
  confine(command: readonly string[], folders?: readonly string[]): readonly string[];
}

/** What interpreters and version managers need to find their own files. No secret is among them. */
const INHERITED: readonly string[] = (
  "USER LOGNAME JAVA_HOME VIRTUAL_ENV CONDA_PREFIX GEM_HOME GEM_PATH LD_LIBRARY_PATH " +
  "PYENV_ROOT PYENV_VERSION RBENV_ROOT RBENV_VERSION ASDF_DATA_DIR MISE_DATA_DIR VOLTA_HOME " +
  "RUSTUP_HOME GOROOT DOTNET_ROOT"
).split(" ");

const LAUNCHER = `#!/bin/sh\nexec ${[process.execPath, packageFile("dist/cli/main.js")].map(quoteForShell).join(" ")} "$@"\n`;

export function inheritedVariables(extra: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    [...INHERITED, ...extra].flatMap((name) =>
      process.env[name] === undefined ? [] : [[name, process.env[name]]],
    ),
  );
}

/** rustup looks below HOME for its toolchains, and a snippet has another HOME. */
export function rustupHome(): Record<string, string> {
  const folder = path.join(os.homedir(), ".rustup");
  return statOf(folder) ? { RUSTUP_HOME: folder } : {};
}

type Place = Omit<Scratch, "launcher" | "confine">;

function inTheOpen(place: Place, { readOnly = [] }: Furnishing): Scratch {
  const prefix = readOnlyPrefix(readOnly);
  const confine: Scratch["confine"] = (command) => [...prefix, ...command];
  const { launch, save } = plainLauncher(place.home, place.environment);
  const launcher: Launcher = { save, launch: (command, pipe) => launch(confine(command), pipe) };
  return { ...place, confine, launcher };
}

async function inSandbox(place: Place, furnishing: Furnishing): Promise<Scratch> {
  const { programs = [], readable = [], readOnly = [] } = furnishing;
  const { root, home, temporary, blogRoot, environment } = place;
  const within = confinement(blogRoot, programs, environment, [...readable, ...readOnly]);
  const isRenamed = furnishing.isUnprivileged && process.getuid?.() === 0;
  const confine: Scratch["confine"] = (command, folders = []) =>
    within(command, [
      ...(isRenamed ? ["--unshare-user", "--uid", NOBODY, "--gid", NOBODY] : []),
      ...[root, path.join(root, "../bin")].flatMap((folder) => ["--ro-bind", folder, folder]),
      ...[home, temporary, ...folders].flatMap((folder) => ["--bind", folder, folder]),
      "--chdir",
      home,
    ]);
  return { ...place, confine, launcher: await startSandbox(confine, environment) };
}

function environmentIn(
  rooms: Rooms,
  { root: blogRoot, settings }: Project,
  furnishing: Furnishing,
): Record<string, string> {
  const { root, home, temporary } = rooms;
  const bin = path.join(root, "../bin");
  // Posts and docs about Octoproof can then show the real command.
  if (fs.mkdirSync(bin, { recursive: true }))
    fs.writeFileSync(`${bin}/octoproof`, LAUNCHER, { mode: 0o755 });
  const isWithheld = (name: string): boolean =>
    furnishing.withheld?.some((each) => each.test(name)) ?? false;
  const locale = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
  return {
    PATH: [...(furnishing.path ?? []), ...searchPath(blogRoot), bin].join(":"),
    HOME: home,
    TMPDIR: temporary,
    TMUX_TMPDIR: temporary,
    TZ: "UTC",
    LANG: locale,
    LC_ALL: locale,
    TERM: "dumb",
    NO_COLOR: "1",
    SHELL: "/bin/sh",
    PYTHONHASHSEED: "0",
    PYTHONUNBUFFERED: "1",
    PYTHONDONTWRITEBYTECODE: "1",
    ...rustupHome(),
    ...inheritedVariables(settings.snippet_env.filter((name) => !isWithheld(name))),
    ...furnishing.variables,
    [MARK]: root,
  };
}

/** `furnish` may put files in the post's folders, before anything starts there. */
export function withScratch<Furnished extends Furnishing, Result>(
  project: Project,
  furnish: (rooms: Rooms) => Promise<Furnished>,
  work: (scratch: Scratch, furnished: Furnished) => Promise<Result>,
): Promise<Result> {
  return whileWatched(async (parent) => {
    const root = `${fs.mkdtempSync(`${parent}/`)}/`;
    const rooms = { root, home: `${root}home`, temporary: `${root}tmp` };
    fs.mkdirSync(rooms.home);
    fs.mkdirSync(rooms.temporary);
    try {
      const furnished = await furnish(rooms);
      // Node looks for packages in the folders above a file. A post that has none finds the blog's here.
      if (!statOf(`${root}node_modules`))
        fs.symlinkSync(path.join(project.root, "node_modules"), `${root}node_modules`);
      const environment = environmentIn(rooms, project, furnished);
      const place = {
        ...rooms,
        blogRoot: project.root,
        isConfined: project.settings.sandbox,
        environment,
      };
      const open = project.settings.sandbox ? inSandbox : inTheOpen;
      return await work(await open(place, furnished), furnished);
    } finally {
      await endProcesses(root, true);
      // Other posts go on while the disk is at it.
      await fs.promises.rm(root, { recursive: true }).catch(() => removeFolder(root));
    }
  });
}
