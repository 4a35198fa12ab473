import type { Runner } from "../../model/runner.ts";

export const shell: Runner = {
  name: "shell",
  title: "Bash",
  languages: ["bash", "console"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["bash"]],
  versionArguments: ["-c", "echo $BASH_VERSION"],
  open: async (workspace) => (await import("./shell/session.ts")).openSession(workspace),
};
