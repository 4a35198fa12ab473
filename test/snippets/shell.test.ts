import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, vi } from "vitest";
import { Blog, emptyFolder, POST } from "../support/blog.ts";
import { testWith } from "../support/programs.ts";
import { block, fence, passed, testBlocks, testFile } from "../support/snippets.ts";

const test = testWith("bash");

function isRunning(pid) {
  return /^[^Z]/.test(
    spawnSync("ps", ["-o", "state=", "-p", String(pid).trim()], { encoding: "utf8" }).stdout,
  );
}

test.each([
  "$ cat\n$ echo after\nafter",
  "$ false\n[1]\n$ echo $?\n1\n$ echo $?\n0",
  "$ (exit 3)\n[3]\n$ # A comment\n$ echo $?\n3",
  "$ cat <<'EOF'\n> it's $text\n> EOF\nit's $text",
  "$ cat > a <<EOF\n$ inside\n\nEOF\n$ wc -l < a | tr -d ' '\n2",
  "$ printf a\na\n$ printf b\nb",
  "$ echo a \\\n    b |\n> tr a-z A-Z\nA B",
  '$ for n in 1 2; do\n>   echo "> $n"\n> done\n> 1\n> 2',
  "$ echo \"$(echo \"it's\")\" 'a\\' done $((1 << 2)) # it's\nit's a\\ done 4",
  "$ echo a; echo b >&2; echo c > /dev/stderr; echo d\na\nb\nc\nd",
  "$ mkdir d && cd d && A=1 && f() { echo $A; }\n$ f; basename $PWD\n1\nd",
  "$ alias hi='echo hello'\n$ hi\nhello",
  "$ absent\nbash: absent: command not found\n[127]",
  "$ printf 'a\\r\\n\\033[1mb\\033[0m  \\n'\na\nb",
  "$ sleep 100 &\n$ kill %1; wait %1 2>/dev/null\n...\n[143]",
  "me@host:~$ set -u; echo $#\n0",
])("as in a terminal: %s", async (transcript) => {
  expect(await testBlocks(block("console", transcript))).toEqual(passed());
});

test("a script shares its shell with transcripts, and survives an expected error", async () => {
  const result = await testBlocks(
    block(
      "bash",
      "#!/bin/bash\nset -euo pipefail\nA=1\nif false; then :; fi\nfalse || echo handled",
      "handled",
    ),
    block('sh throws:"No such file"', "cat absent\necho unreached"),
    block("console", "$ echo $A\n1"),
  );
  expect(result).toEqual(passed(3));
});

test.each([
  ["bash", "true\nfalse\ntrue", ":3: The command failed with exit status 1"],
  ["bash", "f() { false; true; }\nf", "exit status 1"],
  ["bash", "exit 3", "before the block finished"],
  ["bash", "return 0\nfalse", "before the end"],
  ["bash", "cat <<EOF\nnever closed", "before the end"],
  ["bash", "if true; then", "exit status 2"],
  ["console", "$ exit 0\n$ false", "before the block finished"],
  ["console", "$ true\n$ false", ":3: The command failed"],
  ["console", "$ false\n...", "end its output with a line [1]"],
  ["console", "$ true\n[1]", "not as stated"],
  ["console", "$ (exit 2)\n[1]", "actual:   [2]"],
  ["console", "$ echo a", "expected: (nothing)"],
  ["console", "echo no prompt", "follows no command"],
  ["bash timeout:300ms", "echo started\nwhile true; do :; done", "It printed:\n    started"],
  ["bash", "yes", "more than 1 MB"],
])("%s fails: %s", async (info, code, message) => {
  expect(await testBlocks(block(info, code))).toEqual({
    statuses: "failed",
    report: expect.stringContaining(message),
  });
});

test("snippets get a home of their own, UTC, UTF-8 and no secrets", async () => {
  const source = block(
    "console",
    '$ echo "[$SECRET] $ALLOWED $(date +%Z)"; test ~ = "$PWD"; ls -A\n[] yes UTC\n$ printf é | wc -m | tr -d " "\n1',
  );
  const blog = new Blog({ [POST]: source }, "snippet_env: [ALLOWED]\n");
  expect(
    await blog.run(["build"], { SECRET: "token", ALLOWED: "yes", TZ: "Asia/Tokyo", LC_ALL: "C" }),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("a saved script can be run by a later block", async () => {
  expect(
    await testBlocks(
      fence("bash file:bin/hi", "#!/bin/sh\necho hi"),
      block("console", "$ bin/hi\nhi"),
    ),
  ).toEqual(passed());
});

const CAPTURE = "nc -l 127.0.0.1 47831 > got &\necho hello | nc -N 127.0.0.1 47831\ncat got";

testWith("bash", "nc")(
  "netcat needs no sleep, and two posts may use one port at once",
  async () => {
    const transcript = block(
      "console",
      `${CAPTURE.replace(/^/gm, "$ ")}\nhello\n$ nc -l 127.0.0.1 47831 &`,
    );
    const results = await Promise.all([
      testBlocks(transcript),
      testBlocks(block("bash", CAPTURE, "hello")),
      testBlocks(transcript),
    ]);
    expect(results).toEqual([passed(), passed(), passed()]);
  },
);

testWith(
  "bash",
  "tmux",
  "ps",
)("tmux runs on a private server, which does not outlive the post", async () => {
  const folder = emptyFolder();
  const own = (...words) =>
    spawnSync("tmux", words, {
      env: { PATH: process.env.PATH, TMUX_TMPDIR: folder },
      encoding: "utf8",
    });
  own("new-session", "-d", "-s", "authors");
  try {
    const transcript = `$ tmux new-session -d -s post\n$ tmux list-sessions -F '#S'\npost\n$ tmux send-keys 'echo $((6 * 7))' Enter\n$ tmux capture-pane -p | grep -x 42\n42\n$ tmux display -p '#{pid}' > ${folder}/pid`;
    const blog = new Blog({ [POST]: block("console", transcript) });
    const authors = {
      TMUX_TMPDIR: folder,
      TMUX: own("display", "-p", "#{socket_path},#{pid},0").stdout.trim(),
    };
    expect(await blog.run(["build"], authors)).toMatchObject({ status: 0, stderr: "" });
    expect(isRunning(fs.readFileSync(`${folder}/pid`))).toBe(false);
    expect(own("list-sessions", "-F", "#S").stdout).toBe("authors\n");
  } finally {
    own("kill-server");
  }
});

testWith(
  "bash",
  "setsid",
  "ps",
)("a daemon that drops its environment is ended too", async ({ skip }) => {
  skip(Boolean(process.env.OCTOPROOF_USE_PS), "ps knows a process only by its environment");
  const blog = new Blog();
  blog.write({
    [POST]: block(
      "bash",
      `env -i setsid sh -c 'echo $$ > ${blog.path("pid")}; exec sleep 300' >/dev/null 2>&1 &`,
    ),
  });
  expect(await testFile(blog)).toEqual(passed());
  expect(isRunning(blog.read("pid"))).toBe(false);
});

testWith("bash", "setsid", "ps").each([
  ["build", "SIGINT"],
  ["build", "SIGKILL"],
  ["test", "SIGINT"],
  ["test", "SIGKILL"],
])("nothing is left after %s gets %s", async (command, signal) => {
  const blog = new Blog();
  blog.write({
    [POST]: block(
      "bash timeout:100s",
      `setsid sleep 300 &\necho $$ $! $HOME > ${blog.path("pids")}\nsleep 300`,
    ),
  });
  const { child, done } = blog.start([command]);
  const [shell, daemon, home] = await vi.waitFor(
    () =>
      blog
        .read("pids")
        .match(/(\d+) (\d+) (.+)\n/)
        .slice(1),
    60_000,
  );
  child.kill(signal);
  await done;
  await vi.waitFor(
    () =>
      expect([isRunning(shell), isRunning(daemon), fs.existsSync(home)]).toEqual([
        false,
        false,
        false,
      ]),
    20_000,
  );
});

test("a => comment in a command is checked, but not one that a command prints", async () => {
  expect((await testBlocks(block("console", "$ true # => 1"))).report).toContain(
    "warning: The result is not as stated",
  );
  expect(await testBlocks(block("console", "$ printf '# %s 1' '=>'\n# => 1"))).toEqual(passed());
});
