// The one browser of a process. It lives for as long as anything holds it.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Browser, BrowserType } from "playwright-core";
import { messageOf } from "../../../base/model/diagnostic.ts";
import { Interruption, type Workspace } from "../../../base/model/runner.ts";
import { realPath } from "../../../base/system/files.ts";
import { findPackage } from "../../../base/system/packages.ts";
import { quoteForShell } from "../../../base/text/wording.ts";
import { MARK } from "../../process/processes.ts";
import { confinement } from "../../process/sandbox/sandbox.ts";
import { watchedFolder } from "../../process/watchdog.ts";

/** No name leads anywhere, and no packet goes round that. */
const OFFLINE: readonly string[] = [
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--no-proxy-server",
  "--disable-quic",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
];

/** By their commands. Only a process that tests several blogs has more than one. */
const browsers = new Map<string, Promise<Browser>>();
let holders = 0;

/** Keeps a browser that has been started, or will be, until what this gives is called. */
export function holdBrowser(): () => Promise<void> {
  holders++;
  return async () => {
    if (--holders > 0) return;
    const all = [...browsers.values()];
    browsers.clear();
    await Promise.allSettled(all.map(async (browser) => (await browser).close()));
  };
}

async function launch({ root, interpreter, isConfined }: Workspace): Promise<Browser> {
  const { chromium }: { chromium: BrowserType } = createRequire(import.meta.url)(
    findPackage("playwright-core", root) ?? "playwright-core",
  );
  const folder = fs.mkdtempSync(path.join(watchedFolder(), "browser-"));
  const env = {
    PATH: process.env.PATH ?? "",
    HOME: folder,
    // Chromium keeps a socket there, whose path must be short.
    TMPDIR: ".",
    TZ: "UTC",
    LANG: "C.UTF-8",
    [MARK]: `${folder}/`,
  };
  const [program = ""] = interpreter.command;
  const command = isConfined
    ? confinement(root, [program], env, [path.dirname(realPath(program))])(interpreter.command, [
        "--bind",
        folder,
        folder,
      ])
    : interpreter.command;
  // Playwright takes one program, and would leave its profile behind after a kill.
  const words = `${command.map(quoteForShell).join(" ")} "$@" --user-data-dir="$HOME/profile"`;
  fs.writeFileSync(`${folder}/start`, `#!/bin/sh\ncd "$HOME" && exec ${words}\n`, { mode: 0o755 });
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const options = {
    executablePath: `${folder}/start`,
    args: [...OFFLINE],
    env,
    artifactsDir: folder,
  };
  return chromium.launch({ ...options, ...signals }).catch((thrown) => {
    const said =
      messageOf(thrown).match(/(?<=^\[pid=\d+\]\[err\] ).*/gm) ?? messageOf(thrown).split("\n", 1);
    const remedy = `See that ${program} starts by itself, or name another under "runners: { chromium: { command: … } }".`;
    throw new Interruption(["The browser did not start", ...said.slice(0, 6)].join("\n"), remedy);
  });
}

/** The caller must hold it. One that has crashed is started again. */
export async function browserFor(workspace: Workspace): Promise<Browser> {
  const key = JSON.stringify([
    workspace.interpreter.command,
    workspace.isConfined && workspace.root,
  ]);
  const known = browsers.get(key);
  if (known) return known;
  const started = launch(workspace);
  const forget = (): unknown => browsers.get(key) === started && browsers.delete(key);
  browsers.set(key, started);
  started.then((browser) => browser.on("disconnected", forget), forget);
  return started;
}
