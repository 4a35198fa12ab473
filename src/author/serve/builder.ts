// The preview's builds run in this child process. The server stays responsive, and a change to
// the blog's own code is picked up by starting a new one.

import { collecting, diagnosticsOf } from "../../base/model/diagnostic.ts";
import { everyPage, type Site } from "../../base/model/site.ts";
import { cachePath } from "../../base/system/cache-folder.ts";
import { readBlog, writeBlog } from "../../pipeline.ts";
import { loadEleventy } from "../../site/eleventy/load.ts";
import { createSite } from "../../site/outputs/create.ts";
import { BackgroundTests } from "./background-tests.ts";
import { ForgivingCache } from "./forgiving-cache.ts";
import {
  type BuilderMessage,
  type BuilderRequest,
  failedBuild,
  PREVIEW_FOLDER,
  pageKey,
} from "./messages.ts";
import { survey } from "./survey.ts";

const root = process.cwd();
const postCache = new ForgivingCache(root, true);
const tests = new BackgroundTests({
  onResult: request,
  onWait: (file) => tell({ type: "waiting", file }),
});
let site: Site | undefined;
let isBuilding = false;
let isWanted = false;
let isSaved = true;

function tell(message: BuilderMessage): void {
  process.send?.(message);
}

async function build(): Promise<void> {
  const isForTests = !isSaved;
  isSaved = false;
  try {
    const { result, diagnostics } = await collecting(async (report) => {
      const blog = await readBlog(
        root,
        { drafts: true, future: true, searchIndex: false, preview: true },
        report,
        { postCache, meanwhile: () => loadEleventy(root) },
      );
      const runs = tests.update(
        blog.shown.filter(({ snippets }) => snippets.length > 0),
        blog.project,
      );
      const { forSite, forServer } = survey(blog, runs, postCache.broken);
      return { forServer, site: await createSite({ ...blog, ...forSite }, report) };
    });
    const { changed, removed } = await writeBlog(result.site, cachePath(root, PREVIEW_FOLDER));
    site = result.site;
    const written = { base: site.url.href("/"), hasChanged: changed + removed > 0, isForTests };
    const all = [...diagnostics, ...result.forServer.diagnostics];
    tell({ type: "built", written, ...result.forServer, diagnostics: all });
  } catch (thrown) {
    const ofPosts = [...postCache.broken.values()].flatMap(({ errors }) => errors);
    tell(failedBuild([...ofPosts, ...diagnosticsOf(thrown)]));
  }
  tests.proceed();
}

/** Saves that come during a build are all answered by the next one. */
async function request(): Promise<void> {
  isWanted = true;
  if (isBuilding) return;
  isBuilding = true;
  while (isWanted) {
    isWanted = false;
    await build();
  }
  isBuilding = false;
}

function noteView(key: string): void {
  const page = site && everyPage(site).find(({ path }) => pageKey(path) === key);
  if (page) tests.attendTo(page.file);
}

process.on("disconnect", () => process.exit());
process.on("message", async (message: BuilderRequest) => {
  isSaved ||= message === "build";
  if (message === "build") return request();
  if (message !== "search") return noteView(message.viewed);
  const { buildSearchIndex } = await import("../../site/outputs/search/parts.ts");
  tell({ type: "search", files: site ? await buildSearchIndex(site) : new Map() });
});
await request();
