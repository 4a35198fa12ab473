import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../../system/files.ts";
import { quoteForShell } from "../../text/wording.ts";
import { endProcesses, MARK, removeFolder } from "./processes.ts";
import { whileWatched } from "./watchdog.ts";

/** A post's private place. Snippets start in `home`; pipes and drivers' files lie beside it. */
export interface Scratch {
  /** Ends with a slash, so that it is a prefix of nothing else. */
  readonly root: string;
  readonly home: string;
  readonly blogRoot: string;
  readonly environment: Readonly<Record<string, string>>;
}

/** What interpreters and version managers need to find their own files. No secret is among them. */
const INHERITED: readonly string[] = (
  "USER LOGNAME JAVA_HOME VIRTUAL_ENV CONDA_PREFIX GEM_HOME GEM_PATH LD_LIBRARY_PATH " +
  "PYENV_ROOT PYENV_VERSION RBENV_ROOT RBENV_VERSION ASDF_DATA_DIR MISE_DATA_DIR VOLTA_HOME " +
  "RUSTUP_HOME GOROOT DOTNET_ROOT"
).split(" ");

const LAUNCHER = `#!/bin/sh\nexec ${[process.execPath, packageFile("dist/cli/main.js")].map(quoteForShell).join(" ")} "$@"\n`;

/** The blog's own npm programs come first, as in an npm script. */
export function searchPath(blogRoot: string): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return [
    path.join(blogRoot, "node_modules/.bin"),
    ...folders.map((folder) => path.resolve(folder)),
  ].join(path.delimiter);
}

export function inheritedVariables(extra: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    [...INHERITED, ...extra].flatMap((name) =>
      process.env[name] === undefined ? [] : [[name, process.env[name]]],
    ),
  );
}

export function withScratch<Result>(
  blogRoot: string,
  extraVariables: readonly string[],
  work: (scratch: Scratch) => Promise<Result>,
): Promise<Result> {
  return whileWatched(async (parent) => {
    const root = `${fs.mkdtempSync(`${parent}/`)}/`;
    const [home, temporary] = [`${root}home`, `${root}tmp`];
    fs.mkdirSync(home);
    fs.mkdirSync(temporary);
    // Node looks for packages in the folders above a file, so it finds the blog's here.
    fs.symlinkSync(path.join(blogRoot, "node_modules"), `${root}node_modules`);
    // Posts and docs about Octoproof can then show the real command.
    if (fs.mkdirSync(`${parent}/bin`, { recursive: true }))
      fs.writeFileSync(`${parent}/bin/octoproof`, LAUNCHER, { mode: 0o755 });
    const locale = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
    const environment = {
      PATH: `${searchPath(blogRoot)}:${parent}/bin`,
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
      ...inheritedVariables(extraVariables),
      [MARK]: root,
    };
    try {
      return await work({ root, home, blogRoot, environment });
    } finally {
      await endProcesses(root);
      removeFolder(root);
    }
  });
}
