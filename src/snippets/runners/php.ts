import type { Runner } from "../../model/runner.ts";

export const php: Runner = {
  name: "php",
  title: "PHP",
  languages: ["php"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["php"]],
  versionArguments: ["-d", "xdebug.mode=off", "-r", 'echo PHP_VERSION, "\\n", PHP_BINARY;'],
  // An extension's name, or a file on the include path.
  libraryArguments: (name) => [
    "-r",
    "$file = stream_resolve_include_path($argv[1]); if ($file) echo filemtime($file); else exit(extension_loaded($argv[1]) ? 0 : 1);",
    name,
  ],
  open: async (workspace) => (await import("./php/session.ts")).openSession(workspace),
};
