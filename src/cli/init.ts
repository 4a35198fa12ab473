import fs from "node:fs";
import path from "node:path";
import { BlogError, error, startOf } from "../model/diagnostic.ts";
import { packageFile, relativeFile } from "../model/files.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import { dependencyFor, packageFiles, SCHEMA_COMMENT } from "../start/package-files.ts";
import type { Invocation } from "./command.ts";
import { print } from "./terminal.ts";

export async function run({ root: here, operands: [folder = "."] }: Invocation): Promise<number> {
  const root = path.resolve(here, folder);
  if (fs.existsSync(path.join(root, SETTINGS_FILE))) {
    const at = startOf(relativeFile(here, path.join(root, SETTINGS_FILE)));
    throw new BlogError(error(at, "There is a blog here already", "Name another folder."));
  }
  const starter = (name: string): string => fs.readFileSync(packageFile(`starter/${name}`), "utf8");
  const now = new Date().toISOString().slice(0, 16).replace("T", " ");
  const files = {
    ...packageFiles(root),
    ".github/workflows/blog.yml": starter("workflow.yml"),
    // With an offset, so that no choice of time zone puts it in the future.
    [`content/posts/${now.slice(0, 10)}-hello.md`]: starter("hello.md").replace(
      "\n",
      `\ndate: ${now} UTC\n`,
    ),
    [SETTINGS_FILE]: SCHEMA_COMMENT + starter("site.yml"),
  };
  for (const [file, contents] of Object.entries(files)) {
    const absolute = path.join(root, file);
    fs.mkdirSync(path.dirname(absolute), { recursive: true });
    if (!fs.existsSync(absolute)) fs.writeFileSync(absolute, contents, { flag: "wx" });
    else if (file === ".gitignore") addLines(absolute, contents);
    else print(`Kept your ${file}.`);
  }

  const dependency = dependencyFor(root);
  const { dependencies, devDependencies } = JSON.parse(
    fs.readFileSync(path.join(root, "package.json"), "utf8"),
  );
  const install =
    (dependencies?.octoproof ?? devDependencies?.octoproof)
      ? "npm install"
      : `npm install "${dependency}"`;
  print(
    `Started a blog. Set its title and url in ${SETTINGS_FILE}, then${root === here ? "" : `, in ${folder}`}:\n\n  ${install}\n  npx octoproof serve`,
  );
  if (dependency.startsWith("file:..")) {
    print(
      `\nIt takes Octoproof from ${dependency}, which CI will not have.\nBefore you push, install it from a git address, or from a tarball inside the blog.`,
    );
  }
  return 0;
}

function addLines(file: string, wanted: string): void {
  const present = fs.readFileSync(file, "utf8");
  const missing = wanted
    .split("\n")
    .filter((line) => line && !present.split(/\r?\n/).includes(line));
  if (missing.length > 0)
    fs.appendFileSync(file, `${present.endsWith("\n") ? "" : "\n"}${missing.join("\n")}\n`);
}
