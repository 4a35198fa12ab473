import fs from "node:fs";
import path from "node:path";
import type { Plugin } from "vitest/config";
import { isError } from "../../base/model/diagnostic.ts";
import type { Project } from "../../base/model/project.ts";
import { packageFile, relativeFile } from "../../base/system/files.ts";
import { sourcesIn } from "../../read/entries/sources.ts";
import { isDocument } from "../../read/formats/file-names.ts";
import { SETTINGS_FILE } from "../../read/formats/settings.ts";
import type { Tested } from "../../snippets/run/cache.ts";
import type { PostSuite } from "./suite.ts";
import { isInCi, loadTestProject, readTestFile } from "./test-file.ts";

export interface SnippetTestOptions {
  /** The Markdown files to test, relative to vitest's root. By default, every post and page. */
  readonly files?: readonly string[];
  /** Fail when a program is missing. On by default if `CI` is set. */
  readonly strict?: boolean;
  /** Skip posts that passed and have not changed. On by default. */
  readonly cache?: boolean;
  /** Parse every block and run none. */
  readonly syntax?: boolean;
  /** Run frozen posts too. */
  readonly frozen?: boolean;
}

const VITEST_DEFAULT = "**/*.{test,spec}.?(c|m)[jt]s?(x)";
const NEW_POSTS = "content/posts/**/[0-9][0-9][0-9][0-9]-*.{md,markdown}";
const SUITE = packageFile("dist/author/vitest/suite.js");

const asGlob = (file: string): string => file.replace(/[()[\]{}*?!+@|\\]/g, "\\$&");

/** Makes each post a vitest file, and each of its tested blocks a test. */
export function octoproofTests(options: SnippetTestOptions = {}): Plugin {
  const { cache = true, syntax = false, strict = isInCi() } = options;
  let root = process.cwd();
  let files: readonly string[] = [];
  let project: Promise<Project> | undefined;
  let releaseBrowser: (() => Promise<void>) | undefined;

  function testedFile(id: string): string | undefined {
    const file = relativeFile(root, id);
    return files.includes(file) ||
      (!options.files && file.startsWith("content/posts/") && isDocument(file))
      ? file
      : undefined;
  }

  /** Such a post runs here and not in a worker, so that one browser serves them all. */
  async function proveInBrowser(suite: PostSuite, loaded: Project): Promise<Tested | undefined> {
    const { file, snippets, diagnostics, runsFrozen } = suite;
    const isTested = (suite.isPublished || suite.isNamed) && !diagnostics.some(isError);
    if (!isTested || !snippets.some(({ inBrowser }) => inBrowser)) return undefined;
    const { holdBrowser } = await import("../../snippets/runners/browser/chromium.ts");
    const { provePost } = await import("../../snippets/test-post.ts");
    releaseBrowser ??= holdBrowser();
    const { verdicts } = await provePost(file, snippets, loaded, { cache, runsFrozen });
    return { verdicts: verdicts.map((each) => each && { ...each, files: undefined }), loaded: {} };
  }

  return {
    name: "octoproof",
    enforce: "pre",
    config(config) {
      root = path.resolve(config.root ?? ".");
      const sources = options.files ? [] : sourcesIn(root).filter(({ kind }) => kind !== "draft");
      files =
        options.files?.map((file) => relativeFile(root, path.resolve(root, file))) ??
        sources.map(({ file }) => file);
      const include = [
        ...(config.test?.include ? [] : [VITEST_DEFAULT]),
        ...files.map(asGlob),
        ...(options.files ? [] : [NEW_POSTS]),
      ];
      return { test: { include, server: { deps: { external: [SUITE] } } } };
    },
    async closeBundle(): Promise<void> {
      const release = releaseBrowser;
      releaseBrowser = undefined;
      await release?.();
    },
    watchChange(): void {
      project = undefined;
    },
    // Vite would take a "#" or "?" in a file's name for the end of it.
    resolveId: (id) =>
      [id, path.join(root, id)].find(
        (each) => path.isAbsolute(each) && testedFile(each) && fs.existsSync(each),
      ),
    async load(id) {
      const file = testedFile(id);
      if (!file) return undefined;
      project ??= loadTestProject(root);
      const { settings } = await project;
      const tested = await readTestFile(file, await project, syntax);
      for (const watched of [SETTINGS_FILE, ...tested.includes].map((each) =>
        path.join(root, each),
      )) {
        if (fs.existsSync(watched)) this.addWatchFile(watched);
      }
      const suite: PostSuite = {
        root,
        settings,
        ...tested,
        strict,
        cache,
        runsFrozen: options.frozen ?? false,
        isNamed: options.files !== undefined,
      };
      const run = await proveInBrowser(suite, await project);
      const code = [
        'import * as vitest from "vitest";',
        `import { definePostSuite } from ${JSON.stringify(SUITE)};`,
        `definePostSuite(vitest, ${JSON.stringify({ ...suite, run })});`,
      ];
      // Failures name lines of the post itself, which a source map would move.
      return { code: code.join("\n"), map: { mappings: "" }, moduleType: "js" };
    },
  };
}

export default octoproofTests;
