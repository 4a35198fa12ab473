import { once } from "node:events";
import type http from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import send from "send";
import { cachePath } from "../../base/system/cache-folder.ts";
import { stampOf } from "../../base/system/files.ts";
import { SEARCH_FOLDER } from "../../site/theme/assets.ts";
import { BuilderProcess } from "./builder-process.ts";
import {
  type Built,
  type PageProblems,
  PREVIEW_FOLDER,
  pageKey,
  type Waiting,
} from "./messages.ts";
import { OVERLAY_FILES, overlay, PLACEHOLDER_PAGE, VERSION_PATH } from "./overlay.ts";
import { watchBlog } from "./watch.ts";

interface DevServer {
  readonly server: http.Server;
  readonly options: { pathPrefix: string };
  mapUrlToFilePath(url: string): { filepath?: string } | undefined;
  reload(): void;
  close(): Promise<void>;
}

/** Node cannot forget a module, so a change to one of these needs a new builder. */
const CODE_FILE = /^(?!content\/|public\/).*\.([cm]?[jt]s|json)$/;
/** Long enough for an editor's truncate-then-write to count as one save. */
const QUIET_MS = 10;
const TYPES: Readonly<Record<string, string>> = { ".js": "text/javascript", ".css": "text/css" };

export interface Preview {
  readonly port: number;
  /** The site's sub-path, once the first build has ended. */
  readonly firstBuild: Promise<string>;
  close(): Promise<void>;
}

/** Serves the blog on Eleventy's dev server. `onNews` hears of every build, and of each post that is waited for. */
export async function startPreview(
  root: string,
  host: string,
  ports: readonly number[],
  onNews: (news: Built | Waiting) => void,
): Promise<Preview> {
  let problems: Pick<Built, "pages" | "elsewhere"> = {
    pages: new Map(),
    elsewhere: { errors: [] },
  };
  /** The state in which each was served. After a reload, those that are still open ask again. */
  const openPages = new Map<string, string>();
  let hasSite = false;
  let version = Date.now();
  let announce: (base: string) => void = () => {};
  const firstBuild = new Promise<string>((resolve) => {
    announce = resolve;
  });

  const builder = new BuilderProcess(root, (news) => {
    if (news.type === "waiting") return onNews(news);
    const { written, pages, elsewhere } = news;
    problems = { pages, elsewhere };
    hasSite ||= written !== undefined;
    if (written) devServer.options.pathPrefix = written.base;
    // The end of one post's tests is no reason to reload the page of another.
    const isOutdated = [...openPages].some(([path, state]) => stateOf(path) !== state);
    if (isOutdated || (written?.hasChanged && !written.isForTests)) {
      openPages.clear();
      version++;
      devServer.reload();
    }
    onNews(news);
    announce(devServer.options.pathPrefix);
  });

  function keyOf(path: string): string {
    const base = devServer.options.pathPrefix;
    return pageKey(decodeURIComponent(path.startsWith(base) ? path.slice(base.length - 1) : path));
  }

  function problemsOn(path: string): PageProblems {
    return problems.pages.get(keyOf(path)) ?? problems.elsewhere;
  }

  function stateOf(path: string): string {
    const file = devServer.mapUrlToFilePath(path)?.filepath;
    return JSON.stringify([hasSite, file && stampOf(file), problemsOn(path)]);
  }

  async function respond(
    request: http.IncomingMessage,
    response: http.ServerResponse,
    next: () => void,
  ): Promise<void> {
    await firstBuild;
    const [path = ""] = (request.url ?? "").split("?");
    // The dev server's own check lets through a sibling whose name starts like its folder's.
    if (/(^|[/\\])\.\.([/\\]|$)/.test(decodeURIComponent(path)))
      throw new Error("Outside the site");
    // Taken before the page is read, so that a build in between counts as a change.
    const state = stateOf(path);
    const end = response.end.bind(response);
    response.setHeader("Cache-Control", "no-store");
    // The dev server passes pages, and only pages, as strings with this type.
    response.end = ((body?: string | Uint8Array) => {
      const isPage =
        typeof body === "string" &&
        String(response.getHeader("Content-Type")).startsWith("text/html");
      if (!isPage) return end(body);
      if (!openPages.has(path)) openPages.set(path, state);
      builder.noteView(keyOf(path));
      return end(body + overlay(problemsOn(path), String(version), hasSite));
    }) as typeof response.end;

    const searchFolder = devServer.options.pathPrefix + SEARCH_FOLDER.slice(1);
    const found = path.startsWith(searchFolder)
      ? (await builder.searchFiles()).get(path.slice(searchFolder.length))
      : OVERLAY_FILES.get(path);
    const ranged = request.headers.range && devServer.mapUrlToFilePath(path)?.filepath;
    if (path === VERSION_PATH) end(String(version));
    else if (found)
      response
        .setHeader("Content-Type", TYPES[extname(path)] ?? "application/octet-stream")
        .end(found);
    else if (!hasSite)
      response.setHeader("Content-Type", "text/html; charset=utf-8").end(PLACEHOLDER_PAGE);
    // The dev server would refuse it for the dot in ".cache", or for a "%" in its name.
    else if (ranged) send(request, encodeURI(ranged), { dotfiles: "allow" }).pipe(response);
    else next();
  }

  const EleventyDevServer = createRequire(import.meta.url)("@11ty/eleventy-dev-server");
  const devServer: DevServer = new EleventyDevServer("octoproof", cachePath(root, PREVIEW_FOLDER), {
    domDiff: false,
    messageOnStart: false,
    logger: { info(): void {}, log(): void {}, error(): void {} },
    // The dev server throws on a path that cannot be decoded, or that leads out of its folder.
    middleware: [
      (...call: Parameters<typeof respond>) =>
        respond(...call).catch(() => call[1].writeHead(400).end("Bad request")),
    ],
  });
  // Its own serve(), and its own answer to a busy port, would listen on every interface.
  devServer.server.removeAllListeners("error");
  const port = await listen(devServer.server, host, ports);

  let timer: NodeJS.Timeout | undefined;
  const stopWatching = watchBlog(root, (file) => {
    if (CODE_FILE.test(file)) builder.stop();
    clearTimeout(timer);
    timer = setTimeout(() => builder.build(), QUIET_MS);
  });
  builder.build();

  return {
    port,
    firstBuild,
    close(): Promise<void> {
      clearTimeout(timer);
      stopWatching();
      builder.stop();
      return devServer.close();
    },
  };
}

/** Listens on the first of the ports that is free, and says which that is. */
async function listen(
  server: http.Server,
  host: string,
  [port, ...others]: readonly number[],
): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (thrown) {
    if (
      others.length === 0 ||
      !/^(EADDRINUSE|EACCES)$/.test((thrown as NodeJS.ErrnoException).code ?? "")
    )
      throw thrown;
    return listen(server, host, others);
  }
}
