import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { Blog, elements, emptyFolder, PAGE, POST, post, texts } from "../support/blog.ts";
import { pythonWith, SANDBOX, testWith } from "../support/programs.ts";
import { block, fence, testFile } from "../support/snippets.ts";

const CLIENT = pythonWith(["jupyter_client"]);
const R = ["Rscript", "-e", 'stopifnot(nzchar(system.file(package = "IRkernel")))'];
const SETTINGS = "runners: { r: { kernel: ir } }\n";
const it = testWith(CLIENT, R);

testWith(CLIENT, R, SANDBOX).for([false, true])(
  "R has shared state, output fences, tables and plots, and opens no port (sandbox: %s)",
  async (sandbox) => {
    const ports = `sockets <- Sys.readlink(list.files("/proc/self/fd", full.names = TRUE))
table <- c(readLines("/proc/net/tcp")[-1], readLines("/proc/net/tcp6")[-1])
sum(sprintf("socket:[%s]", sapply(strsplit(trimws(table), " +"), "[", 10)) %in% sockets)`;
    const body = [
      fence("r", "x <- c(1, 4, 9)"),
      block("R", 'cat("roots\\n")\nsqrt(x)', "roots\n[1] 1 2 3"),
      block("r", ports, "[1] 0"),
      fence("r show:output", 'x\ndata.frame(name = c("<b>", "c"), size = 1:2)'),
      fence('r show:output alt:"Squares"', "plot(x)"),
      fence('r throws:"no such"', 'stop("no such thing")'),
      fence("r", 'writeLines("1", "a.txt")'),
      "[a](a.txt)",
    ];
    const blog = new Blog(
      { [POST]: post("test: true", body.join("")) },
      `${SETTINGS}sandbox: ${sandbox}\n`,
    );
    await blog.build({ strict: true });
    const page = blog.get(PAGE);
    expect(blog.warnings).toEqual([]);
    expect(page).toMatch(/Tested with R \d\.\d+ · 1 result checked/);
    expect(texts(page, "samp")).toEqual(["[1] 1 4 9"]);
    expect(texts(page, "td")).toEqual(
      ["<b>", "1", "c", "2"].map((text) => expect.stringContaining(text)),
    );
    expect(elements(page, "img").map(({ attribs }) => [attribs.alt, attribs.class])).toEqual([
      ["Squares", "plot drawing"],
    ]);
    expect(blog.get(`${PAGE}a.txt`)).toBe("1\n");
  },
);

it("an error, a syntax error and a wrong output are each at their line", async () => {
  const source = [
    block(
      "r session:a",
      "f <- function() {\n  1\n}\n\nif (TRUE) {\n  2\n} else 3\nlog(unknown)\nf()",
    ),
    block("r session:b", "1 + 1\n2 +* 2"),
    block("r session:c", "readline()\n1 + 1", '[1] ""\n[1] 3'),
    // As a ggplot does, it fails only as it is shown.
    block(
      "r session:d",
      'print.chart <- function(x, ...) stop("no column")\nstructure(1, class = "chart")',
    ),
  ];
  const { statuses, report } = await testFile(new Blog({ [POST]: source.join("") }, SETTINGS));
  expect(statuses).toBe("failed, failed, failed, failed");
  expect(report).toMatch(/hello\.md:9.*object 'unknown' not found/);
  expect(report).toMatch(/hello\.md:14.*\n?.*unexpected/);
  expect(report).toMatch(/hello\.md:2\d.*The output is not as stated/);
  expect(report).toMatch(/hello\.md:26: Error.*no column/);
  expect(report).not.toContain("test:syntax");
});

it("a kernel that dies, quits, hangs or prints without end is an error, and leaves no process", async () => {
  const noted = `${emptyFolder()}/pid`;
  const child = `sleep 987.${process.pid}`;
  const source = [
    block("r session:a", `system("${child}", wait = FALSE)\ntools::pskill(Sys.getpid(), 9)`),
    block("r session:b", 'quit("no")'),
    block("r session:c", `cat(Sys.getpid(), file = "${noted}")`),
    block("r session:c timeout:1s", "repeat {}"),
    block("r session:d timeout:60s", 'repeat { cat(strrep("x", 100000)); flush.console() }'),
  ];
  const { statuses, report } = await testFile(new Blog({ [POST]: source.join("") }, SETTINGS));
  expect(statuses).toBe("failed, failed, passed, failed, failed");
  for (const message of [
    'The kernel "ir" was ended by SIGKILL before the block finished',
    'The kernel "ir" was told to quit before the block finished',
    "The block did not finish in 1 s",
    "The block printed more than 1 MB",
  ])
    expect(report).toContain(message);
  const spinning = fs.readFileSync(noted, "utf8");
  const running = spawnSync("ps", ["-eo", "pid=,state=,args="], { encoding: "utf8" }).stdout;
  expect(running).not.toMatch(new RegExp(`^ *${spinning} [^Z]|${child}`, "m"));
});

test("a kernel that is not installed skips its blocks, and says what to install", async () => {
  const blog = new Blog(
    { [POST]: block("julia", "1") },
    "runners: { julia: { kernel: no-such } }\n",
  );
  const { statuses, report } = await testFile(blog);
  expect(statuses).toBe("skipped");
  expect(report).toContain(`Python's jupyter_client or the Jupyter kernel "no-such"`);
});

test.for([
  ["{ kernel: ir, extension: r }", "A kernel is sent the code itself"],
  ["{ kernel: ../ir }", "jupyter kernelspec list"],
  ["{ extension: r }", 'or the name of its Jupyter "kernel"'],
])("the runner %s is refused", async ([runner, remedy]) => {
  expect(await new Blog({}, `runners: { r: ${runner} }\n`).problems()).toContain(remedy);
});
