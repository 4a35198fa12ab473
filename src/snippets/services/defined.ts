// A service that the blog's settings define.
import path from "node:path";
import { stampOf, statOf } from "../../base/system/files.ts";
import { fingerprintProgram, wordsOf } from "../process/interpreters.ts";
import { findProgram } from "../process/search-path.ts";
import type { Command, Lodging, Service } from "./service.ts";

/** It has to be tried from where the blocks run, since a sandbox has a loopback of its own. */
const CONNECT = 'require("net").connect(process.argv[1], "127.0.0.1", () => process.exit())';

/** Puts in `$PORT`, `$PASSWORD` and `$DATA`. */
export function filledIn(text: string, { port, password, data }: Lodging): string {
  const values: Record<string, string> = { PORT: String(port), PASSWORD: password, DATA: data };
  return text.replace(
    /\$(?:(PORT|PASSWORD|DATA)\b|\{(PORT|PASSWORD|DATA)\})/g,
    (_, bare, braced) => values[bare ?? braced] ?? "",
  );
}

/** Commands start in the scratch folder, so a word that names a file of the blog gets its full path. */
function located(
  command: string | Command,
  root: string,
): { words: Command; files: string[] } | undefined {
  const [name = "", ...rest] = wordsOf(command);
  const program = findProgram(name, root) ?? findProgram(`/usr/sbin/${name}`, root);
  const fileOf = (word: string): string | undefined =>
    /[./]/.test(word) && statOf(path.resolve(root, word))?.isFile()
      ? path.resolve(root, word)
      : undefined;
  const words = rest.map((word) => fileOf(word) ?? word);
  return program === undefined
    ? undefined
    : { words: [program, ...words], files: rest.flatMap((word) => fileOf(word) ?? []) };
}

export function defined(name: string): Service {
  return async ({ command = [], ready, package: supplier }, { root }) => {
    const awaited = typeof ready === "object" && "log" in ready ? ready.log : undefined;
    const probe = ready === undefined || awaited !== undefined ? [] : [ready as string | Command];
    const all = [command, ...probe].map((each) => located(each, root) ?? wordsOf(each)[0] ?? name);
    const absent = all.find((each) => typeof each === "string");
    if (absent !== undefined)
      return { missing: supplier ? `${absent} (the package ${supplier})` : absent };

    const found = all.filter((each) => typeof each === "object");
    const programs = found.flatMap(({ words }) => words.slice(0, 1));
    const readable = found.flatMap(({ files }) => files);
    return {
      label: name,
      fingerprint: JSON.stringify([programs.map(fingerprintProgram), readable.map(stampOf)]),
      programs,
      readable,
      launch(lodging) {
        const [server, check = [process.execPath, "-e", CONNECT, String(lodging.port)]] = found.map(
          ({ words }) => words.map((word) => filledIn(word, lodging)),
        );
        return {
          variables: {},
          prepare: ["mkdir", lodging.data],
          command: server,
          stopSignal: "TERM",
          isReady: ({ succeeds, log }) =>
            awaited === undefined ? succeeds(check) : log().includes(filledIn(awaited, lodging)),
        };
      },
    };
  };
}
