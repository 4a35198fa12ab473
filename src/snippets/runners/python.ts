import type { Runner } from "../../model/runner.ts";

export const python: Runner = {
  name: "python",
  title: "Python",
  languages: ["python", "pycon"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["python3"], ["python"]],
  versionArguments: ["-I", "-c", "import sys; print(sys.version); print(sys.executable)"],
  libraryArguments: (name) => [
    "-I",
    "-c",
    "import importlib, sys; print(getattr(importlib.import_module(sys.argv[1]), '__version__', ''))",
    name,
  ],
  open: async (workspace) => (await import("./python/session.ts")).openSession(workspace),
};
