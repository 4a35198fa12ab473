// Has Cargo compile a post's crates, and learns how rustc is to link its blocks with them.
import fs from "node:fs";
import path from "node:path";
import { statOf } from "../../base/system/files.ts";
import { confinement } from "../process/sandbox/sandbox.ts";
import { rustupHome } from "../process/scratch.ts";
import { findProgram } from "../process/search-path.ts";
import { runProgram } from "../process/tools.ts";
import type { Borrower } from "./manager.ts";

/** Cargo calls this in the place of rustdoc, with all that an example needs in order to link. */
const RECORDER = '#!/bin/sh\nprintf \'%s\\n\' "$@" > "$0.arguments"\n';

export interface Build {
  /** The library that depends on the crates. */
  readonly folder: string;
  /** Where they are compiled. */
  readonly target: string;
  readonly words: readonly string[];
  readonly isConfined: boolean;
}

/** Compiles the crates, and gives rustc's arguments for them, or else Cargo's complaint. */
export async function compileCrates(
  { folder, target, words, isConfined }: Build,
  borrower: Borrower,
): Promise<string[] | string> {
  const { interpreter, project } = borrower;
  const [rustc = ""] = interpreter.command;
  const beside = path.join(path.dirname(rustc), "cargo");
  const cargo = statOf(beside) ? beside : findProgram("cargo", project.root);
  if (!cargo) return "cargo is not installed";
  const recorder = `${target}/rustdoc`;
  fs.mkdirSync(target, { recursive: true });
  fs.rmSync(recorder, { force: true });
  fs.writeFileSync(recorder, RECORDER, { mode: 0o755 });

  const inherited = isConfined
    ? { PATH: process.env.PATH, HOME: "/tmp", ...rustupHome() }
    : process.env;
  const env = {
    ...inherited,
    RUSTC: rustc,
    RUSTDOC: recorder,
    CARGO_TARGET_DIR: target,
    CARGO_TERM_COLOR: "never",
  };
  const command = [cargo, "test", "--doc", "--offline", "--quiet", ...words];
  const mounts = ["--ro-bind", folder, folder, "--bind", target, target, "--chdir", folder];
  const confined = isConfined
    ? confinement(project.root, [rustc, cargo], env)(command, mounts)
    : command;
  const { status, stderr } = await runProgram(confined, { cwd: folder, env });
  if (status !== 0) return stderr.trim().split("\n").slice(-12).join("\n");

  const given = fs.readFileSync(`${recorder}.arguments`, "utf8").split("\n");
  return given.flatMap((word, at) => {
    const next = given[at + 1] ?? "";
    return ["-L", "--extern"].includes(word) && !next.startsWith("octoproof_post=")
      ? [word, next]
      : [];
  });
}
