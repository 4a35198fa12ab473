// One session's page, in a context of its own.
import fs from "node:fs";
import type { CDPSession, Page } from "playwright-core";
import { type DriverEvent, Interruption, type Workspace } from "../../../base/model/runner.ts";
import { packageFile } from "../../../base/system/files.ts";
import { browserFor, holdBrowser } from "./chromium.ts";
import {
  blankPage,
  DEMO_SANDBOX,
  PACKAGES,
  RUN_SCRIPT,
  type Step,
  TALLEST,
  VIEWPORT,
} from "./step.ts";
import type { Probe } from "./styles.ts";

/** A secure context. Nothing listens there: the one request for it is answered from here. */
const ADDRESS = "https://post.localhost/";

export interface Played {
  /** The last has `error` if the step failed, and its `frames` if that has a stack. */
  readonly events: readonly DriverEvent[];
  /** With marks. */
  readonly output: string;
  readonly isOverflowing: boolean;
}

/** What site/playground/worker/tab.ts offers in the page. */
export interface TabDriver {
  play(step: Step, sites: readonly object[]): Promise<Played>;
  areKept(probes: readonly Probe[]): boolean[];
  look(): { height: number; text: string };
}

interface Opened {
  readonly page: Page;
  readonly devTools: CDPSession;
}

const scripts = new Map<string, string>();

/** One of those that scripts/bundle/playground.ts makes. */
function pageScript(name: "stage" | "tab"): string {
  const text =
    scripts.get(name) ??
    fs.readFileSync(packageFile(`dist/site/playground/bundled/${name}.js`), "utf8");
  scripts.set(name, text);
  return text;
}

export class Tab {
  readonly #release: () => Promise<void> = holdBrowser();
  readonly #opened: Promise<Opened>;
  #hasLeft: boolean = false;

  /** A page that readers will get is tested as they will have it, with no origin. */
  constructor(workspace: Workspace, bundle: Promise<string>, isDemo: boolean) {
    this.#opened = this.#open(workspace, bundle, isDemo);
  }

  async ready(): Promise<void> {
    await this.#opened;
  }

  async ask<Name extends keyof TabDriver>(
    name: Name,
    ...words: Parameters<TabDriver[Name]>
  ): Promise<Awaited<ReturnType<TabDriver[Name]>>> {
    const expression = `__octoproofTab(${JSON.stringify([name, words])})`;
    // Not through Playwright's own evaluate, which needs globals that a block may have replaced.
    const { result, exceptionDetails } = await (await this.#opened).devTools
      .send("Runtime.evaluate", { expression, awaitPromise: true, userGesture: true })
      .catch((thrown) => {
        if (!this.#hasLeft) throw thrown;
        throw new Interruption(
          "The block left the page",
          "Stay on it: there is no other to go to.",
        );
      });
    if (exceptionDetails) throw new Error(result.description ?? exceptionDetails.text);
    return JSON.parse(result.value);
  }

  async picture(): Promise<{ png: Buffer; height: number; text: string }> {
    const { height: whole, text } = await this.ask("look");
    const height = Math.min(Math.max(whole, 1), TALLEST);
    const clip = { x: 0, y: 0, width: VIEWPORT.width, height };
    const options = {
      clip,
      fullPage: height > VIEWPORT.height,
      animations: "disabled",
      timeout: 0,
    } as const;
    return { png: await (await this.#opened).page.screenshot(options), height, text };
  }

  close(): void {
    void this.#opened
      .then(({ page }) => page.context().close())
      .catch(() => {})
      .finally(this.#release);
  }

  async #open(workspace: Workspace, bundle: Promise<string>, isDemo: boolean): Promise<Opened> {
    // It is made while the page opens.
    bundle.catch(() => {});
    const browser = await browserFor(workspace);
    const context = await browser.newContext({
      viewport: VIEWPORT,
      locale: "en-US",
      timezoneId: "UTC",
      serviceWorkers: "block",
      acceptDownloads: false,
    });
    try {
      const page = await context.newPage();
      const headers = isDemo ? { "Content-Security-Policy": `sandbox ${DEMO_SANDBOX}` } : undefined;
      await page.route(
        ADDRESS,
        (route) => route.fulfill({ contentType: "text/html", headers, body: blankPage() }),
        { times: 1 },
      );
      await page.goto(ADDRESS, { timeout: 0 });
      page.on("request", (request) => {
        this.#hasLeft ||= request.isNavigationRequest() && request.frame() === page.mainFrame();
      });
      const packages = `${await bundle}\n//# sourceURL=${PACKAGES}`;
      const all = [pageScript("stage"), pageScript("tab"), packages];
      await page.evaluate(`${JSON.stringify(all)}.forEach(${RUN_SCRIPT})`);
      return { page, devTools: await context.newCDPSession(page) };
    } catch (thrown) {
      await context.close();
      throw thrown;
    }
  }
}
