// The languages that run in an interpreter. Each session is loaded only when a block needs it.
import type { Runner, Session, Workspace } from "../../base/model/runner.ts";
import { asScripts } from "./javascript/strictness.ts";

function interpreted(
  particulars: Omit<Runner, "modes" | "open">,
  load: () => Promise<{ openSession(workspace: Workspace): Promise<Session> }>,
): Runner {
  const open: Runner["open"] = async (workspace) => (await load()).openSession(workspace);
  return { modes: ["run", "syntax"], checksValues: true, open, ...particulars };
}

const SCRIPTS: readonly string[] = ["javascript", "typescript", "jsx", "tsx"];

export const INTERPRETED: readonly Runner[] = [
  interpreted(
    {
      name: "javascript",
      title: "Node",
      languages: ["javascript", "typescript"],
      commands: [["node"], [process.execPath]],
      versionArguments: ["-p", "process.version + '\\n' + process.execPath"],
      libraryArguments: (name) => ["-p", "require.resolve(process.argv[1])", name],
      secondReading: asScripts,
      typedLanguages: SCRIPTS,
    },
    () => import("./javascript/session.ts"),
  ),
  interpreted(
    {
      name: "chromium",
      title: "Chromium",
      titleIn: (version) => (/^Google/.test(version) ? "Chrome" : "Chromium"),
      // It takes the blocks of a post that has "browser: true".
      languages: [],
      commands: [
        ["chromium"],
        ["chromium-browser"],
        ["google-chrome"],
        ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
      ],
      versionArguments: ["--version"],
      secondReading: asScripts,
      typedLanguages: SCRIPTS,
    },
    () => import("./browser/session.ts"),
  ),
  interpreted(
    {
      name: "python",
      title: "Python",
      languages: ["python", "pycon"],
      typedLanguages: ["python"],
      commands: [[".venv/bin/python"], ["python3"], ["python"]],
      versionArguments: ["-I", "-c", "import sys; print(sys.version); print(sys.executable)"],
      libraryArguments: (name) => [
        "-I",
        "-c",
        "import importlib, sys; print(getattr(importlib.import_module(sys.argv[1]), '__version__', ''))",
        name,
      ],
    },
    () => import("./python/session.ts"),
  ),
  interpreted(
    {
      name: "php",
      title: "PHP",
      languages: ["php"],
      commands: [["php"]],
      versionArguments: ["-d", "xdebug.mode=off", "-r", 'echo PHP_VERSION, "\\n", PHP_BINARY;'],
      // An extension's name, or a file on the include path.
      libraryArguments: (name) => [
        "-r",
        "$file = stream_resolve_include_path($argv[1]); if ($file) echo filemtime($file); else exit(extension_loaded($argv[1]) ? 0 : 1);",
        name,
      ],
    },
    () => import("./php/session.ts"),
  ),
  interpreted(
    {
      name: "ruby",
      title: "Ruby",
      languages: ["ruby", "irb"],
      commands: [["ruby"]],
      versionArguments: ["-e", "puts RUBY_VERSION, RbConfig.ruby"],
      libraryArguments: (name) => ["-e", "require ARGV[0]", name],
    },
    () => import("./ruby/session.ts"),
  ),
  interpreted(
    {
      name: "java",
      title: "Java",
      languages: ["java", "jshell"],
      commands: [["java"]],
      // A runtime without the compiler's modules fails this, and so counts as missing.
      versionArguments: ["--add-modules", "jdk.jshell", "--version"],
    },
    () => import("./java/session.ts"),
  ),
  interpreted(
    {
      name: "sql",
      title: "SQLite",
      languages: ["sql"],
      commands: [["sqlite3"]],
      versionArguments: ["--version"],
    },
    () => import("./sql/session.ts"),
  ),
  interpreted(
    {
      name: "shell",
      title: "Bash",
      languages: ["bash", "console"],
      commands: [["bash"]],
      versionArguments: ["-c", "echo $BASH_VERSION"],
    },
    () => import("./shell/session.ts"),
  ),
];
