import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";
import { findProgram } from "../../src/snippets/process/search-path.ts";

export const CHROMIUM =
  ["chromium", "chromium-browser", "google-chrome"].find((name) => findProgram(name, "/")) ??
  "chromium";

export function launchBrowser() {
  return chromium.launch({
    executablePath: findProgram(CHROMIUM, "/"),
    args: ["--disable-background-networking", "--disable-quic"],
  });
}

const TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** A plain static host on loopback, with the site under `base`. */
export async function hostFolder(folder, base = "") {
  const server = http.createServer((request, response) => {
    const address = decodeURIComponent(new URL(request.url, "http://host").pathname);
    const file = path.join(folder, address.slice(base.length).replace(/\/$/, "/index.html"));
    if (!address.startsWith(base) || !fs.existsSync(file)) return response.writeHead(404).end();
    if (fs.statSync(file).isDirectory())
      return response.writeHead(301, { Location: request.url.replace(/\?|$/, "/$&") }).end();
    response
      .writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "application/octet-stream" })
      .end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}
