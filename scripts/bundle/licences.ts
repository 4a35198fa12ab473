import fs from "node:fs";
import type { Metafile } from "esbuild";
import { packageFile } from "../../src/system/files.ts";

/** Writes the notices of all the libraries that went into some bundles. */
export function writeLicences(bundles: readonly Metafile[], file: string): void {
  const folders = bundles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (name: string): string =>
      fs.readFileSync(packageFile(`${folder}/${name}`), "utf8");
    const licence = fs.readdirSync(packageFile(folder)).find((name) => /^licen[cs]e/i.test(name));
    const { name, version, license } = JSON.parse(read("package.json"));
    return `${name} ${version} (${license})\n\n${licence ? read(licence) : ""}`;
  });
  fs.writeFileSync(file, notices.join("\n\n"));
}
