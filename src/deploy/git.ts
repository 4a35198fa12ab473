import fs from "node:fs";
import path from "node:path";
import { SETTINGS_FILE } from "../read/settings.ts";
import { readManifest } from "../write/manifest.ts";
import { OutputFolder } from "../write/output-folder.ts";
import {
  type Change,
  type Deployment,
  deployError,
  type Finished,
  requireSuccess,
  runProgram,
} from "./target.ts";

const ACTIONS: Readonly<Record<string, Change["action"]>> = { A: "add", D: "remove" };

/** Who the author is and how they reach the remote, which may be set in the blog's repository alone. */
const CARRIED_CONFIG = "^(user\\.|http\\.|credential\\.|core\\.sshcommand)";

/** In a git hook these point at the author's own repository and index. */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const isLocal = (name: string): boolean =>
    /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE)$/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isLocal(name)));
}

/** Commits the site on top of the branch, in a clone of its own, and pushes without force. */
export async function deployToGit(
  { root, site, work, isDryRun }: Deployment,
  { remote, branch }: { remote: string; branch: string },
): Promise<Change[]> {
  const env = cleanEnvironment();
  const askBlog = (...words: string[]): Promise<Finished> =>
    runProgram(root, ["git", ...words], { cwd: root, env });
  const git = async (...words: string[]): Promise<string> =>
    requireSuccess(
      root,
      `git ${words[0]}`,
      await runProgram(root, ["git", ...words], { cwd: work, env }),
    );
  const answer = async (...words: string[]): Promise<string> =>
    (await askBlog(...words)).stdout.replace(/\n$/, "");

  const named = await answer("remote", "get-url", "--push", remote);
  const isLocalPath = (address: string): boolean => !/^[^/]*:/.test(address);
  const base = named ? await answer("rev-parse", "--show-toplevel") : root;
  const address = isLocalPath(named || remote)
    ? path.resolve(base, named || remote)
    : named || remote;
  if (!named && isLocalPath(remote) && !fs.existsSync(address)) {
    throw deployError(
      root,
      `There is no git remote "${remote}"`,
      `Add it with: git remote add ${remote} ADDRESS`,
    );
  }
  const holdsSources = deployError(
    root,
    `The branch "${branch}" holds the blog's sources`,
    "Deploy to a branch of its own, such as gh-pages.",
  );
  if (named && remote === "origin" && (await answer("branch", "--show-current")) === branch)
    throw holdsSources;

  const carried = (await answer("config", "--null", "--get-regexp", CARRIED_CONFIG))
    .split("\0")
    .filter(Boolean)
    .map((pair) => pair.split(/\n(.*)/s));
  const config = [
    ["user.name", "Octoproof"],
    ["user.email", "octoproof@localhost"],
    ...carried,
    ["core.hooksPath", "/dev/null"],
  ];
  // Through the environment, because other users can read a command line, and it may hold a token.
  const offset = Number(env.GIT_CONFIG_COUNT ?? 0);
  for (const [index, [key, value]] of config.entries()) {
    Object.assign(env, {
      [`GIT_CONFIG_KEY_${offset + index}`]: key,
      [`GIT_CONFIG_VALUE_${offset + index}`]: value ?? "true",
    });
  }
  env.GIT_CONFIG_COUNT = String(offset + config.length);

  const ref = `refs/heads/${branch}`;
  await git("check-ref-format", ref);
  await git("init", "--quiet");
  // The site must arrive byte for byte, whatever the author's settings for line ends and filters.
  fs.mkdirSync(path.join(work, ".git/info"), { recursive: true });
  fs.writeFileSync(path.join(work, ".git/info/attributes"), "* -text -filter -ident\n");
  if ((await git("ls-remote", address, ref)) !== "") {
    await git("fetch", "--quiet", "--depth=1", address, ref);
    await git("checkout", "--quiet", "FETCH_HEAD");
  }
  if (fs.existsSync(path.join(work, await answer("rev-parse", "--show-prefix"), SETTINGS_FILE)))
    throw holdsSources;

  const files = readManifest(site).map((file) => ({
    file,
    key: "",
    source: { copy: path.join(site, file) },
  }));
  // GitHub keeps the custom domain in CNAME, and without .nojekyll it hides names that start with _.
  new OutputFolder(work, undefined).commit(
    [...files, { file: ".nojekyll", key: "", source: { contents: "" } }],
    new Set(["CNAME"]),
  );
  await git("add", "--all", "--force");
  const listed = (await git("diff", "--cached", "--name-status", "--no-renames", "-z")).matchAll(
    /(\w)\0([^\0]+)\0/g,
  );
  const changes = [...listed].map(
    ([, letter = "", file = ""]): Change => ({ action: ACTIONS[letter] ?? "change", file }),
  );
  if (isDryRun || changes.length === 0) return changes;
  await git("commit", "--quiet", "--message", "Publish the site");
  await git("push", "--quiet", address, `HEAD:${ref}`);
  return changes;
}
