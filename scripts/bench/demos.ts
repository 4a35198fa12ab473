// Times 20 React posts that each have a demo, against the same posts with nothing tested.
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../../src/base/system/files.ts";
import { folderWith, measure, OCTOPROOF, printRatios } from "./measure.ts";

const [ROUNDS = 5] = process.argv.slice(2).map(Number);

function postNumber(post: number): [string, string] {
  const blocks = [
    ["css", `button { width: ${100 + post}px; }`],
    [
      "tsx",
      `import { useState } from "react";\nfunction Counter() {\n  const [count, setCount] = useState(${post});\n  return <button onClick={() => setCount(count + 1)}>{count}</button>;\n}`,
    ],
    [
      "tsx demo:true",
      'import { createRoot } from "react-dom/client";\ncreateRoot(document.body).render(<Counter />);',
    ],
    [
      "ts",
      `const button = document.querySelector("button")!;\nbutton.offsetWidth; // => ${100 + post}\nbutton.click();`,
    ],
    ["ts", `button.textContent; // => "${post + 1}"`],
  ].map(([info, code]) => `\`\`\`${info}\n${code}\n\`\`\`\n`);
  return [
    `content/posts/2020-01-01-post-${post}.md`,
    `---\nbrowser: true\n---\n${blocks.join("\n")}`,
  ];
}

function blogIn(language: "ts" | "js"): string {
  const posts = Array.from({ length: 20 }, (_, post) => postNumber(post));
  const inLanguage = (text: string): string =>
    language === "ts" ? text : text.replaceAll("```ts", "```js").replace(")!;", ");");
  const blog = folderWith({
    "content/site.yml": "title: Bench\nurl: https://example.com\nsearch: false\nexact: true\n",
    ...Object.fromEntries(posts.map(([file, text]) => [file, inLanguage(text)])),
  });
  fs.symlinkSync(packageFile("node_modules"), path.join(blog, "node_modules"));
  return blog;
}

const [plain, typed] = [blogIn("js"), blogIn("ts")];

function uncached(blog: string, flag: string): number {
  fs.rmSync(path.join(blog, ".cache"), { recursive: true, force: true });
  return measure(blog, [...OCTOPROOF, "build", flag]).seconds;
}

printRatios(ROUNDS, {
  "octoproof build --no-test": () => uncached(plain, "--no-test"),
  "octoproof build, in JSX": () => uncached(plain, "--strict"),
  "octoproof build, in TSX with its types checked": () => uncached(typed, "--strict"),
  "octoproof build, all cached": () => measure(typed, [...OCTOPROOF, "build"]).seconds,
});
