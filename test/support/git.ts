import { execFileSync } from "node:child_process";
import { emptyFolder, readTree } from "./blog.ts";

export function git(cwd, ...words) {
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "init.defaultBranch=main",
  ];
  return execFileSync("git", [...identity, ...words], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
}

/** Makes the blog a repository whose origin is a new bare one, and gives that one's path. */
export function addOrigin(root) {
  const origin = emptyFolder();
  git(origin, "init", "--bare");
  git(root, "init");
  git(root, "remote", "add", "origin", origin);
  return origin;
}

export function checkOut(origin, branch = "gh-pages") {
  const folder = emptyFolder();
  git(folder, "clone", "--branch", branch, origin, ".");
  return { folder, files: readTree(folder) };
}
