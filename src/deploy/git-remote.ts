import fs from "node:fs";
import path from "node:path";
import { deployError, runProgram } from "./target.ts";

/** What the blog's own repository says about where and how to push. */
export interface Remote {
  readonly address: string;
  /** The repository's top folder, from which relative paths in its settings count. */
  readonly top: string;
  /** The blog's folder within the repository. */
  readonly prefix: string;
  /** The branch that the author is working on, if the remote is the one that it goes to. */
  readonly ownBranch?: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Who the author is, how they sign and how they reach the remote, which may be set in the blog's repository alone. */
const CARRIED_CONFIG =
  "^((user|author|committer|http|credential|gpg|url)\\.|core\\.sshcommand|commit\\.gpgsign)";

/** In a git hook these point at the author's own repository and index. */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const isLocal = (name: string): boolean =>
    /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE)$/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isLocal(name)));
}

export async function findRemote(root: string, remote: string): Promise<Remote> {
  const env = cleanEnvironment();
  const ask = async (...words: string[]): Promise<string> =>
    (await runProgram(root, ["git", ...words], { cwd: root, env })).stdout.replace(/\n$/, "");

  const named = await ask("remote", "get-url", "--push", remote);
  const top = (await ask("rev-parse", "--show-toplevel")) || root;
  const written = named || remote;
  const isLocalPath = !/^[^/]*:/.test(written);
  const address = isLocalPath ? path.resolve(named ? top : root, written) : written;
  if (!named && isLocalPath && !fs.existsSync(address)) {
    const remedy = `Add it with: git remote add ${remote} ADDRESS`;
    throw deployError(root, `There is no git remote "${remote}"`, remedy);
  }
  const carried = (await ask("config", "--null", "--get-regexp", CARRIED_CONFIG))
    .split("\0")
    .filter(Boolean)
    .map((pair) => pair.split(/\n(.*)/s))
    // git has already rewritten a named remote's address.
    .filter(([key]) => !(named && key?.startsWith("url.")));
  const config = [
    ["user.name", "Octoproof"],
    ["user.email", "octoproof@localhost"],
    ...carried,
    ["core.hooksPath", "/dev/null"],
  ];
  return {
    address,
    top,
    prefix: await ask("rev-parse", "--show-prefix"),
    ownBranch: named && remote === "origin" ? await ask("branch", "--show-current") : undefined,
    env: withConfig(env, config),
  };
}

/** Through the environment, because other users can read a command line, and it may hold a token. */
function withConfig(env: NodeJS.ProcessEnv, config: readonly string[][]): NodeJS.ProcessEnv {
  const offset = Number(env.GIT_CONFIG_COUNT ?? 0);
  const variables = config.flatMap(([key, value = "true"], index) => [
    [`GIT_CONFIG_KEY_${offset + index}`, key],
    [`GIT_CONFIG_VALUE_${offset + index}`, value],
  ]);
  return {
    ...env,
    ...Object.fromEntries(variables),
    GIT_CONFIG_COUNT: String(offset + config.length),
  };
}
