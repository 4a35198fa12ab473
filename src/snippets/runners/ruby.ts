import { packageFile } from "../../model/files.ts";
import type { Runner, Session } from "../../model/runner.ts";
import { errorOf, runWithMarkers, startJsonDriver } from "./json-driver.ts";

export const ruby: Runner = {
  name: "ruby",
  title: "Ruby",
  languages: ["ruby"],
  modes: ["run", "syntax"],
  checksValues: true,
  commands: [["ruby"]],
  versionArguments: ["-e", "puts RUBY_VERSION, RbConfig.ruby"],
  libraryArguments: (name) => ["-e", "require ARGV[0]", name],
  async open(workspace): Promise<Session> {
    const ask = await startJsonDriver(workspace, [packageFile("drivers/ruby_driver.rb")]);
    return {
      run: ({ code }) => runWithMarkers(ask, code.text),
      checkSyntax: async ({ code }) => errorOf(await ask({ do: "syntax", code: code.text })),
    };
  },
};
