// Times 20 posts of SQL on PostgreSQL against the same on SQLite, which has no server to start.
import fs from "node:fs";
import path from "node:path";
import { describeMachine, folderWith, measure, median, OCTOPROOF } from "./measure.ts";

const [ROUNDS = 5] = process.argv.slice(2).map(Number);
const POSTS = 20;

function postNumber(post: number, services: string): [string, string] {
  const blocks = [
    "CREATE TABLE walk (id integer PRIMARY KEY, metres integer);",
    `INSERT INTO walk VALUES (1, 800), (2, ${post});`,
    `SELECT sum(metres) FROM walk; -- => ${800 + post}`,
  ].map((code) => `Some prose.\n\n\`\`\`sql\n${code}\n\`\`\`\n`);
  const text = `---\ntest: true\nservices: [${services}]\n---\n${blocks.join("\n")}`;
  return [`content/posts/2020-01-01-post-${post}.md`, text];
}

function blogWith(services: string): string {
  return folderWith({
    "content/site.yml": "title: Bench\nurl: https://example.com\nsearch: false\n",
    ...Object.fromEntries(Array.from({ length: POSTS }, (_, post) => postNumber(post, services))),
  });
}

function build(blog: string, ...removed: string[]): number {
  for (const folder of removed)
    fs.rmSync(path.join(blog, folder), { recursive: true, force: true });
  return measure(blog, [...OCTOPROOF, "build", "--strict"]).seconds;
}

const [sqlite, postgres] = [blogWith(""), blogWith("postgres")];
/** Each is timed on both blogs. A server cannot start without the kept data folder, or without making it again. */
const RUNS: Readonly<Record<string, (blog: string) => number>> = {
  "First build": (blog) => build(blog, ".cache"),
  "Every post tested again": (blog) => build(blog, ".cache/snippets"),
  "All cached": (blog) => {
    const seconds = build(blog, ".cache/services");
    if (fs.existsSync(path.join(blog, ".cache/services")))
      throw new Error("A cached post started a server");
    return seconds;
  },
};

const rounds = Array.from({ length: ROUNDS }, () =>
  Object.values(RUNS).map((run) => [run(sqlite), run(postgres)]),
);
console.log(`Median of ${ROUNDS}; ${describeMachine()}\n`);
console.log("| Run | SQLite | PostgreSQL | Added to each post |\n| --- | --- | --- | --- |");
for (const [index, name] of Object.keys(RUNS).entries()) {
  const [without = 0, within = 0] = [0, 1].map((side) =>
    median(rounds.map((round) => round[index]?.[side] ?? 0)),
  );
  const cells = [without, within, (within - without) / POSTS].map(
    (seconds) => `${seconds.toFixed(2)} s`,
  );
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
