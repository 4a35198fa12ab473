import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { Blog, emptyFolder, POST, post, writeFiles } from "../support/blog.ts";
import { JDK, testWith } from "../support/programs.ts";
import { block, fence, passed, testBlocks, testFile } from "../support/snippets.ts";

/** Each program is tried twice: with a statement that works, and with one that fails. */
const LANGUAGES = [
  {
    needs: "node",
    language: "js",
    command: ["node", "main.js"],
    statements: ['console.log("ok");', "null.x;"],
    programs: [
      "function main() { STATEMENT }\nif (require.main === module) main();",
      "(async () => { await null; STATEMENT })();",
      "count = 1;\nsetTimeout(() => { STATEMENT process.exit(0); }, 5);\nsetInterval(() => {}, 50);",
      'process.on("exit", () => { STATEMENT });',
      "process.nextTick(() => { STATEMENT });\nif (!__filename.startsWith(__dirname)) process.exit(1);\nreturn;",
    ],
  },
  {
    needs: "python3",
    language: "python",
    command: ["python3", "main.py"],
    statements: ['print("ok")', "1 / 0"],
    programs: [
      'import sys\ndef main():\n    STATEMENT\nif __name__ == "__main__":\n    sys.exit(main())',
      "import asyncio\nasync def main():\n    STATEMENT\nasyncio.run(main())",
      'import argparse\nparser = argparse.ArgumentParser()\nparser.add_argument("--n")\nparser.parse_args()\nSTATEMENT',
      "from concurrent.futures import ThreadPoolExecutor\nThreadPoolExecutor().submit(lambda: STATEMENT).result()",
    ],
  },
  {
    needs: "ruby",
    language: "ruby",
    command: ["ruby", "main.rb"],
    statements: ['puts "ok"', "1 / 0"],
    programs: [
      "def main = STATEMENT\nmain if __FILE__ == $PROGRAM_NAME\nexit",
      "at_exit { STATEMENT }",
      "Thread.new { STATEMENT }.join",
      'require "json"\nJSON.parse("[1]").each { STATEMENT }',
    ],
  },
  {
    needs: "php",
    language: "php",
    command: ["php", "main.php"],
    statements: ['echo "ok\\n";', "intdiv(1, 0);"],
    programs: [
      "<?php\ndeclare(strict_types=1);\nnamespace App;\nfunction main(): int { STATEMENT return 0; }\nexit(main());",
      "<?php\nregister_shutdown_function(function () { STATEMENT });",
      "<?php\nclass A { function __destruct() { STATEMENT } }\n$a = new A();",
    ],
  },
  {
    needs: JDK,
    language: "java",
    command: ["java", "Main.java"],
    statements: ['System.out.println("ok");', "Integer.parseInt(null);"],
    programs: [
      "package blog;\npublic class Main {\n  public static void main(final String args[]) throws Exception { new Helper().run(); System.exit(0); }\n}\nclass Helper extends Base { void run() { STATEMENT } }\nabstract class Base {}",
    ],
  },
  {
    needs: "sqlite3",
    language: "sql",
    command: ["sqlite3", ":memory:", ".read main.sql"],
    statements: ["SELECT 'ok';", "SELECT absent;"],
    programs: ["BEGIN;\nCREATE TABLE t (a);\nSTATEMENT\nCOMMIT;"],
  },
  {
    needs: "bash",
    language: "bash",
    command: ["bash", "main.sh"],
    statements: ["echo ok", "cat absent"],
    programs: [
      '#!/usr/bin/env bash\nset -euo pipefail\nmain() { STATEMENT; }\n[[ $BASH_SOURCE == "$0" ]] || exit 0\nmain "$@"\nexit 0',
      "#!/bin/bash\nn=0\n((n++))\ngrep -q a /dev/null\nSTATEMENT",
    ],
  },
];

for (const { needs, language, command, statements, programs } of LANGUAGES) {
  const cases = programs.flatMap((program) =>
    statements.map((statement) => program.replace("STATEMENT", statement)),
  );
  testWith(needs).each(cases)(`${language} agrees with the plain interpreter: %j`, async (code) => {
    const cwd = writeFiles(emptyFolder(), { [command.at(-1).split(" ").at(-1)]: `${code}\n` });
    const plain = spawnSync(command[0], command.slice(1), { cwd, encoding: "utf8" });
    const isRight = code.includes(statements[0]);
    expect(plain.status === 0).toBe(isRight);

    const body = fence(language, code) + (isRight ? fence("output", plain.stdout) : "");
    const { statuses, report } = await testFile(
      new Blog({ [POST]: post("test: true\nexact: true", body) }),
    );
    expect(statuses, report).toBe(isRight ? "passed" : "failed");
  });
}

testWith(["php", "-r", 'exit((int) !extension_loaded("xdebug"));'])(
  "Xdebug does not change var_dump",
  async () => {
    expect(
      await testBlocks(block("php", "var_dump([1]);", "array(1) {\n  [0]=>\n  int(1)\n}")),
    ).toEqual(passed());
  },
);
