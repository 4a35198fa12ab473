// The stages in order. Each is a folder of that name, and `plugins.ts` lists what plugs into them.
//
//   read -> markdown -> render -> select -> snippets -> outputs -> eleventy -> write

import { collecting, type Diagnostic, type Report } from "./base/model/diagnostic.ts";
import type { Proofs } from "./base/model/proof.ts";
import type { Settings } from "./base/model/settings.ts";
import type { BlogOptions, Site } from "./base/model/site.ts";
import { loadProject } from "./project.ts";
import { warnOfUntriedPeers } from "./read/formats/peers.ts";
import { readSettings } from "./read/formats/settings.ts";
import { readPublished } from "./read/records/file.ts";
import { readProofs } from "./read/records/proofs.ts";
import { PostCache } from "./render/posts/cache.ts";
import { catalogueOf } from "./render/posts/catalogue.ts";
import { renderWithEleventy } from "./site/eleventy/render.ts";
import { createSite, type SiteInputs } from "./site/outputs/create.ts";
import { type Playground, wantsPlayground } from "./site/playground/outputs.ts";
import { select } from "./site/select/select.ts";
import type { Written } from "./site/write/output-folder.ts";
import { writeSite } from "./site/write/write-site.ts";
import type { TestedPost } from "./snippets/test-posts.ts";

/** How a caller follows a run and steers it. */
export interface Hooks {
  progress?(task: string, done: number, total: number, waitingFor?: string): void;
  /** Work for while the highlighter is busy. */
  meanwhile?(): Promise<unknown>;
  adjustSettings?(settings: Settings): Settings;
  adjustBlog?(blog: Blog): Blog;
  /** Without tests, the files that posts write still come from the cache and the frozen proofs. */
  readonly recallsFiles?: boolean;
  /** Lets a long-lived process keep its rendered posts in memory. */
  readonly postCache?: PostCache;
}

/** A blog whose posts are rendered. */
export type Blog = Omit<SiteInputs, "proofs" | "playgrounds">;

export interface Assembled {
  readonly blog: Blog;
  readonly site: Site;
  readonly tested: readonly TestedPost[];
  /** By file. */
  readonly playgrounds: ReadonlyMap<string, Playground>;
  readonly warnings: readonly Diagnostic[];
}

export async function readBlog(
  root: string,
  options: BlogOptions,
  report: Report,
  hooks: Hooks = {},
): Promise<Blog> {
  const written = readSettings(root, report);
  const settings = {
    ...(hooks.adjustSettings?.(written) ?? written),
    url: options.url ?? written.url,
  };
  const project = await loadProject(root, settings);
  (await warnOfUntriedPeers(root)).forEach(report);
  const published = readPublished(root, report);
  // A damaged record is an error even if no post looks at it.
  readProofs(root);
  const { found, problems } = catalogueOf(project);
  problems.forEach(report);

  const drafts = options.drafts ? [] : found.sources.filter(({ kind }) => kind === "draft");
  const wanted = found.sources.filter(({ kind }) => options.drafts || kind !== "draft");
  const postCache = hooks.postCache ?? new PostCache(root, options.cache !== false);
  const stored = await postCache.render(wanted, drafts, project, {
    isPreview: options.preview ?? false,
    meanwhile: async () => hooks.meanwhile?.(),
    progress: (done, total) => hooks.progress?.("Rendering posts", done, total),
  });
  const candidates = { project, options, found, published };
  return { ...candidates, ...select(candidates, stored, report) };
}

async function provePlaygrounds(
  { shown, project }: Blog,
  tested: readonly TestedPost[],
  { cache = true }: BlogOptions,
): Promise<Map<string, Playground>> {
  const wanted = new Set(
    shown.flatMap(({ file, entry }) => (wantsPlayground(entry, project.settings) ? file : [])),
  );
  const posts = tested.filter(({ file }) => wanted.has(file));
  if (posts.length === 0) return new Map();
  const { provePlayground } = await import("./site/playground/prove.ts");
  const proven = posts.map(
    async (post) => [post.file, await provePlayground(post, project, cache)] as const,
  );
  return new Map(await Promise.all(proven));
}

async function recallWriters({ shown, project }: Blog): Promise<Map<string, Proofs>> {
  const writers = shown.filter(({ snippets }) => snippets[0]?.exchange?.wanted.length);
  if (writers.length === 0) return new Map();
  return (await import("./snippets/test-posts.ts")).recallProofs(writers, project);
}

/** Everything short of writing. It throws a `BlogError` with all of the blog's problems. */
export async function assemble(
  root: string,
  options: BlogOptions,
  hooks: Hooks = {},
): Promise<Assembled> {
  const { result, diagnostics } = await collecting(async (report) => {
    const read = await readBlog(root, options, report, hooks);
    const blog = hooks.adjustBlog?.(read) ?? read;
    const testable =
      options.test === false ? [] : blog.shown.filter(({ snippets }) => snippets.length > 0);
    let tested: TestedPost[] = [];
    const proofs = hooks.recallsFiles ? await recallWriters(blog) : new Map<string, Proofs>();
    if (testable.length > 0) {
      const { diagnose, proofsOf, testPosts } = await import("./snippets/test-posts.ts");
      tested = await testPosts(
        testable,
        blog.project,
        { cache: options.cache !== false },
        (...state) => hooks.progress?.("Testing posts", ...state),
      );
      diagnose(tested, options.strict ?? false).forEach(report);
      for (const post of tested) proofs.set(post.file, proofsOf(post));
    }
    const playgrounds = await provePlaygrounds(blog, tested, options);
    const site = await createSite({ ...blog, proofs, playgrounds }, report);
    return { blog, tested, playgrounds, site };
  });
  return { ...result, warnings: diagnostics };
}

/** The last two stages. */
export function writeBlog(site: Site, folder: string): Promise<Written> {
  return writeSite(site, folder, renderWithEleventy);
}
