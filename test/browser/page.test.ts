import fs from "node:fs";
import http from "node:http";
import { afterAll, expect } from "vitest";
import { holdBrowser } from "../../src/snippets/runners/browser/chromium.ts";
import { Blog, emptyFolder, POST, post } from "../support/blog.ts";
import { CHROMIUM } from "../support/browser.ts";
import { testWith } from "../support/programs.ts";
import { fence, passed, testFile, withPackages } from "../support/snippets.ts";

afterAll(holdBrowser());
const test = testWith(CHROMIUM);

const page = (...blocks) => post("browser: true", blocks.join(""));
const run = (...blocks) => testFile(withPackages(new Blog({ [POST]: page(...blocks) })));

test("HTML, CSS and scripts share one page, in order, and another session has another", async () => {
  const result = await run(
    fence(
      "html",
      '<button onclick="count()">0</button>\n<script>var made = document.querySelectorAll("button").length;</script>',
    ),
    fence("css", "button { width: 120px; transition: width 50ms; }"),
    fence(
      "js",
      'const button = document.querySelector("button");\nfunction count() { button.textContent++; }\nmade; // => 1',
    ),
    fence(
      "ts",
      'button.click();\nbutton.offsetWidth; // => 120\nbutton.style.width = "60px";\nsetTimeout(() => button.click(), 200);',
    ),
    fence(
      "js",
      'button; // => <button onclick="count()" style="width: 60px;">2</button>\nbutton.offsetWidth; // => 60\nalert("Hi");\nlocalStorage.a = 1;',
    ),
    fence("output", "Hi"),
    fence("js session:other", "[document.body.children.length, localStorage.length]; // => [0, 0]"),
  );
  expect(result).toEqual(passed(6));
});

test("a whole document, its modules, saved files and those who wait for it to load all work", async () => {
  const result = await run(
    fence("css file:look.css", "h1 { margin: 7px; }"),
    fence("json file:data.json", '{ "size": 3 }'),
    fence("js file:lib.js", 'import data from "./data.json";\nexport const size = data.size;'),
    fence(
      "html",
      '<!DOCTYPE html>\n<html lang="fr"><head><link rel="stylesheet" href="look.css">\n<script type="module">import { size } from "./lib.js"; document.title = size;</script></head>\n<body><h1>A</h1><form><button>Go</button></form><a href="https://example.com/">Out</a></body></html>',
    ),
    fence(
      "js",
      'document.addEventListener("DOMContentLoaded", () => console.log("ready"));\nfor (const each of document.querySelectorAll("button, a")) each.click();',
    ),
    fence("output", "ready"),
    fence(
      "js",
      '[document.title, document.documentElement.lang]; // => ["3", "fr"]\ngetComputedStyle(document.querySelector("h1")).margin; // => "7px"\nawait (await fetch("data.json")).json(); // => { size: 3 }',
    ),
  );
  expect(result).toEqual(passed(3));
});

test("the next block sees what React rendered, whatever the post calls its components", async () => {
  const result = await run(
    fence(
      "jsx",
      'import { useEffect, useState } from "react";\nfunction Map() {\n  const [text, setText] = useState("Loading");\n  useEffect(() => void setTimeout(setText, 50, "Here"), []);\n  useEffect(() => void setInterval(() => {}, 10), []);\n  return <Promise>{text}</Promise>;\n}\nconst Promise = ({ children }) => <b>{children}</b>;',
    ),
    fence(
      "js",
      'import { createRoot } from "react-dom/client";\ncreateRoot(document.body).render(<Map />);',
    ),
    fence("js", 'document.body.innerHTML; // => "<b>Here</b>"'),
  );
  expect(result).toEqual(passed(3));
});

test.each([
  [
    "a wrong result",
    [fence("js", "1;\ndocument.body.children.length; // => 1")],
    ":6: The result is not as stated",
  ],
  ["an error", [fence("ts", "const a: number = 1;\n\n(a as any).b.c;")], ":7: TypeError"],
  ["a rejection", [fence("js", '1;\nPromise.reject(new Error("late"));')], ":6: Error: late"],
  [
    "an error in a timer",
    [fence("js", "setTimeout(() => {\n  nope();\n}, 100);")],
    ":6: ReferenceError: nope",
  ],
  [
    "a script in HTML",
    [fence("html", "<p>\n<script>\nnope();\n</script>")],
    ":7: ReferenceError: nope",
  ],
  [
    "a syntax error in HTML",
    [fence("html", "<p>\n<script>\nlet 1;\n</script>")],
    ":7: SyntaxError",
  ],
  [
    "a slip in a component of an earlier block",
    [
      fence("jsx", "function A({ count }) {\n  return <b>{cuont}</b>;\n}"),
      fence(
        "jsx",
        'import { createRoot } from "react-dom/client";\ncreateRoot(document.body).render(<A />);',
      ),
    ],
    ":6: ReferenceError: cuont is not defined\n  It was found when the block at line 9 ran.",
  ],
  [
    "a missing package",
    [fence("js", '1;\nimport "absent";')],
    ":6: Error [MODULE_NOT_FOUND]: Cannot find package 'absent'",
  ],
  [
    "an import of a name that a module lacks",
    [fence("js", '1;\nimport { useStat } from "react";')],
    ":6: SyntaxError: The requested module 'react' does not provide an export named 'useStat'",
  ],
  ["an idle callback", [fence("js", "requestIdleCallback(() => nope());")], ":5: ReferenceError"],
  [
    "an observer",
    [fence("js", "new IntersectionObserver(() => nope()).observe(document.body);")],
    ":5: ReferenceError",
  ],
  [
    "a reported error, rather than the one that follows from it,",
    [fence("js", 'reportError(new Error("cause"));\nnull.effect;')],
    ":5: Error: cause",
  ],
  ["an endless loop", [fence("js timeout:500ms", "for (;;);")], ":5: The block did not finish"],
  [
    "leaving the page",
    [fence("js", 'location.href = "/elsewhere";\nawait new Promise(() => {});')],
    ":5: The block left the page",
  ],
])("%s fails at its line", async (_name, blocks, expected) => {
  const { statuses, report } = await run(...blocks);
  expect([statuses.split(", ").at(-1), report]).toEqual([
    "failed",
    expect.stringContaining(POST + expected),
  ]);
});

test("modules may import each other, and a block may take a name that the window has", async () => {
  const result = await run(
    fence(
      "js file:a.js",
      'import { b } from "./b.js";\nexport const a = () => b, { c } = { c: 3 };',
    ),
    fence("js file:b.js", 'import { a } from "./a.js";\nexport const b = 2, viaA = () => a();'),
    fence("js", 'import { a, c } from "./a.js";\nexport const top = a(), location = c;'),
    fence("js", "[top, location]; // => [2, 3]"),
  );
  expect(result).toEqual(passed(2));
});

test("React's warnings are doubts unless the post shows them, and a handled error is none", async () => {
  const render = (jsx) =>
    `import { createRoot } from "react-dom/client";\ncreateRoot(document.createElement("div")).render(${jsx});`;
  const boundary =
    'import { Component } from "react";\nclass Guard extends Component {\n  state = {};\n  static getDerivedStateFromError = () => ({ isBroken: true });\n  render() { return this.state.isBroken ? null : this.props.children; }\n}\nconst Broken = () => nope;\nconsole.error("Mine");\n';
  const { statuses, report } = await run(
    fence("jsx", render('<p clasName="a" />')),
    fence("jsx", render("<ul>{[<li />]}</ul>")),
    fence("output", 'Each child in a list should have a unique "key" prop.\n...'),
    fence("jsx", boundary + render("<Guard><Broken /></Guard>")),
  );
  expect([statuses, report]).toEqual([
    "doubted, passed, passed",
    expect.stringContaining("A package warns: React does not recognize the `clasName` prop"),
  ]);
});

test("CSS that the browser drops is a doubt, and CSS for another browser is not", async () => {
  const sound = `:root { --gap: 1rem; }\na { color: red !important; gap: var(--gap); -moz-appearance: none; &:hover { top: 0 } }\n::-moz-focus-inner { border: 0 }\n@layer a, b;\n@media (1px < width), print and (not (hover)) and (min-width: calc((1px + 2px) * 3)) { a { top: 0 } }\n@keyframes k { from { opacity: 0 } }\n@font-face { font-family: A; src: local(A) }\n@property --a { syntax: "*"; inherits: false }\n@supports (future: 1) { a { future: 1 } }`;
  const { statuses, report } = await run(
    fence("css", sound),
    fence(
      "css",
      "a {\n  colour: red;\n  display: gird;\n}\na:hovr { top: 0; tip: 0 }\n@meida print { a { top: 0 } }\n@font-face { font-famly: A }",
    ),
    fence("html", "<style>\nb { width: 10 }\n</style>"),
    fence("css", "a { color: red\n margin: 0 }"),
    fence("css", "@media (min-widht: 1px) { a { top: 0 } }"),
  );
  expect(statuses).toBe("passed, doubted, doubted, doubted, doubted");
  expect(report.match(/\d+: warning: .*/g)).toEqual([
    '17: warning: The browser drops "colour: red"',
    '18: warning: The browser drops "display: gird"',
    '20: warning: The browser drops "a:hovr"',
    '21: warning: The browser drops "@meida print"',
    '22: warning: The browser drops "font-famly: A"',
    '26: warning: The browser drops "width: 10"',
    "30: warning: The CSS cannot be read: Missed semicolon",
    '34: warning: The browser does not know "(min-widht: 1px)"',
  ]);
});

test("the page reaches no server", async () => {
  const requests = [];
  const server = http.createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  server.on("connection", () => requests.push("connection"));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = `127.0.0.1:${server.address().port}`;
  const { report } = await run(
    fence(
      "html",
      `<img src="http://${host}/a.png"><iframe src="http://${host}/"></iframe><link rel="preconnect" href="http://${host}">`,
    ),
    fence(
      "js",
      `new WebSocket("ws://${host}");\nnavigator.sendBeacon("http://${host}");\nopen("http://${host}/");`,
    ),
    fence('js throws:"no network"', `await fetch("http://${host}/");`),
  );
  server.close();
  expect([requests, report]).toEqual([
    [],
    expect.stringContaining(`did not load http://${host}/a.png`),
  ]);
});

testWith(CHROMIUM, "bwrap")(
  "in the sandbox it works too, and a page cannot have a file of the user's bundled",
  async () => {
    const secret = `${emptyFolder()}/secret.json`;
    fs.writeFileSync(secret, '"hidden"');
    const climbing = `react/${"../".repeat(20)}${secret.slice(1)}`;
    const blocks = [
      fence("js", 'import { version } from "react";\ntypeof version; // => "string"'),
      fence('js session:b throws:"Cannot find"', `import "${climbing}";`),
    ];
    expect(
      await testFile(withPackages(new Blog({ [POST]: page(...blocks) }, "sandbox: true\n"))),
    ).toEqual(passed(2));
  },
);

test("one browser serves a whole run, and none is left after a kill", async () => {
  const folder = emptyFolder();
  fs.writeFileSync(
    `${folder}/browser`,
    `#!/bin/sh\n[ "$1" = --version ] || echo $$ >> ${folder}/starts\nexec ${CHROMIUM} "$@"\n`,
    { mode: 0o755 },
  );
  const posts = [1, 2, 3].map((day) => [
    `content/posts/2026-01-0${day}-a.md`,
    page(fence("js", `localStorage.length; // => 0\nlocalStorage.a = ${day};`)),
  ]);
  const blog = new Blog(
    Object.fromEntries(posts),
    `runners: { chromium: { command: ${folder}/browser } }\n`,
  );
  const starts = () => fs.readFileSync(`${folder}/starts`, "utf8").trim().split("\n");
  expect(await blog.run(["test"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("3 passed"),
    stderr: "",
  });
  expect((await blog.run(["build"])).status).toBe(0);
  expect(starts()).toHaveLength(1);

  const { child, done } = blog
    .write({ [POST]: page(fence("js timeout:2m", "for (;;);")) })
    .start(["build"]);
  await expect.poll(starts, { timeout: 60_000 }).toHaveLength(2);
  child.kill("SIGKILL");
  await done;
  const isAlive = () =>
    /\) [^Z]/.test(
      fs.existsSync(`/proc/${starts()[1]}`)
        ? fs.readFileSync(`/proc/${starts()[1]}/stat`, "utf8")
        : "",
    );
  await expect.poll(isAlive, { timeout: 60_000 }).toBe(false);
});

test("without a browser a post is skipped, and another value of the key is left to layouts", async () => {
  const lacking = new Blog(
    { [POST]: page(fence("css", "a {}")) },
    "runners: { chromium: { command: absent-browser } }\n",
  );
  expect((await testFile(lacking)).report).toContain("Skipped: needs absent-browser");
  const theirs = new Blog({
    [POST]: post(
      "browser: Firefox",
      fence("html demo:true", "<p>") + fence("js test:run", 'typeof document; // => "undefined"'),
    ),
  });
  expect(await testFile(theirs)).toEqual({
    statuses: "passed",
    report: expect.stringContaining('Add "browser: true"'),
  });
});
