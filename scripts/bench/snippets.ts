// Times 500 JavaScript blocks in 100 posts against 100 bare starts of node, one after another.
import fs from "node:fs";
import path from "node:path";
import { folderWith, measure, OCTOPROOF, printRatios } from "./measure.ts";

const [ROUNDS = 5] = process.argv.slice(2).map(Number);

function postNumber(post: number): [string, string] {
  const blocks = Array.from({ length: 5 }, (_, block) => {
    const code = `const list${block} = [${post}, ${block}].map((n) => n * 2);\nlist${block}; // => [${post * 2}, ${block * 2}]`;
    return `Some prose.\n\n\`\`\`js test:run\n${code}\n\`\`\`\n`;
  });
  return [`content/posts/2020-01-01-post-${post}.md`, blocks.join("\n")];
}

const blog = folderWith({
  "content/site.yml": "title: Bench\nurl: https://example.com\nsearch: false\n",
  ...Object.fromEntries(Array.from({ length: 100 }, (_, post) => postNumber(post))),
});

function uncached(command: string): number {
  fs.rmSync(path.join(blog, ".cache"), { recursive: true, force: true });
  return measure(blog, [...OCTOPROOF, command]).seconds;
}

// As bare as a snippet's: variables such as NODE_EXTRA_CA_CERTS slow every start of node.
const BARE_STARTS = [
  "env",
  "-i",
  "/bin/sh",
  "-c",
  'i=0; while [ $i -lt 100 ]; do "$0" -e 0; i=$((i + 1)); done',
  process.execPath,
];

const RUNS: Readonly<Record<string, () => number>> = {
  "100 bare starts of node": () => measure(blog, BARE_STARTS).seconds,
  "The same in this shell's environment": () => measure(blog, BARE_STARTS.slice(2)).seconds,
  "octoproof build": () => uncached("build"),
  "octoproof test": () => uncached("test"),
  "octoproof test, all cached": () => measure(blog, [...OCTOPROOF, "test"]).seconds,
};

printRatios(ROUNDS, RUNS);
