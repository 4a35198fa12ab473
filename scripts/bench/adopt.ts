// Times `adopt --write` on blogs of three sizes, to show that each post costs the same.
import fs from "node:fs";
import path from "node:path";
import { describeMachine, folderWith, measure, OCTOPROOF } from "./measure.ts";

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [25, 75, 300];

function fence(language: string, code: string): string {
  return `\`\`\`${language}\n${code}\n\`\`\`\n`;
}

/** Each has a block that can be proven, and one that can only be parsed. */
const BODIES: readonly ((post: number) => string[])[] = [
  (post) => [
    fence("js", `const laps = [${post}, 2];\nlaps.length; // => 2`),
    fence("js", "track.record(laps);"),
  ],
  (post) => [
    fence("python", `print(${post} * 2)`),
    "That prints:\n",
    fence("txt", String(post * 2)),
    fence("python", "track.record(2)"),
  ],
  (post) => [
    fence("sql", `CREATE TABLE lap (metres integer);\nINSERT INTO lap VALUES (${post});`),
    fence("sql", "SELECT * FROM runner;"),
  ],
  (post) => [fence("console", `$ echo ${post}\n${post}`), fence("sh", "make install")],
];

function postNumber(post: number): [string, string] {
  const parts = BODIES[post % BODIES.length]?.(post) ?? [];
  const text = `---\ntitle: Post ${post}\n---\nSome prose.\n\n${parts.join("\n")}`;
  return [`content/posts/2020-01-01-post-${post}.md`, text];
}

console.log(`One run of each; ${describeMachine()}\n`);
console.log("| Posts | Seconds | For each post | Peak memory |\n| --- | --- | --- | --- |");
for (const size of SIZES) {
  const posts = Array.from({ length: size }, (_, post) => postNumber(post));
  const blog = folderWith({
    "content/site.yml": "title: Bench\nurl: https://example.com\nsearch: false\n",
    ...Object.fromEntries(posts),
  });
  const { seconds, megabytes } = measure(blog, [...OCTOPROOF, "adopt", "--write"]);
  const missed = posts.find(
    ([file]) => !fs.readFileSync(path.join(blog, file), "utf8").includes("test:run"),
  );
  if (missed) throw new Error(`Nothing was proven in ${missed[0]}. Is there a sandbox?`);
  const memory = megabytes ? `${megabytes.toFixed(0)} MB` : "not measured";
  console.log(`| ${size} | ${seconds.toFixed(1)} | ${(seconds / size).toFixed(2)} s | ${memory} |`);
}
