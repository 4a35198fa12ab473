// Times 50 posts over 5 distinct locks. It fetches five versions of one small package from npm's registry.
import fs from "node:fs";
import path from "node:path";
import { folderWith, measure, OCTOPROOF, printRatios } from "./measure.ts";

const [ROUNDS = 5] = process.argv.slice(2).map(Number);
const VERSIONS: readonly string[] = ["4.17.17", "4.17.18", "4.17.19", "4.17.20", "4.17.21"];

function postNumber(post: number): [string, string] {
  const version = VERSIONS[post % VERSIONS.length];
  const code = `import _ from "lodash";\n_.VERSION; // => "${version}"\n_.sum([${post}, 1]); // => ${post + 1}`;
  const text = `---\npackages: { npm: [lodash@${version}] }\n---\n\`\`\`js test:run\n${code}\n\`\`\`\n`;
  return [`content/posts/2020-01-01-post-${post}.md`, text];
}

const blog = folderWith({
  "content/site.yml": "title: Bench\nurl: https://example.com\nsearch: false\n",
  ...Object.fromEntries(Array.from({ length: 50 }, (_, post) => postNumber(post))),
});

function time(...words: string[]): number {
  return measure(blog, [...OCTOPROOF, ...words]).seconds;
}

function fromLocks(): number {
  fs.rmSync(path.join(blog, ".cache/packages"), { recursive: true });
  return time("install");
}

time("install");
time("test", "--strict");
printRatios(ROUNDS, {
  "octoproof test, all cached": () => time("test"),
  "octoproof install, with nothing to do": () => time("install"),
  "octoproof install, from the locks": fromLocks,
  "octoproof test --no-cache": () => time("test", "--no-cache"),
});
