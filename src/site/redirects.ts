import fs from "node:fs";
import { fileOf } from "../model/address.ts";
import { type Report, startOf, warning } from "../model/diagnostic.ts";
import { escapeHtml, link } from "../model/html.ts";
import type { Plugin } from "../model/plugin.ts";
import type { Output, Page, Site } from "../model/site.ts";

const RULES_PATH = "/_redirects";

/** Hosts that read `_redirects` answer with a real 301; on the others this page does the job. */
function redirectPage({ title, path }: Page, { url, settings }: Site): string {
  const href = url.href(path);
  return `<!DOCTYPE html>
<html lang="${settings.language}">
<head>
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
<link rel="canonical" href="${escapeHtml(url.absolute(path))}">
<script>location.replace(${JSON.stringify(href)} + location.search + location.hash)</script>
<meta http-equiv="refresh" content="0; url=${escapeHtml(href)}">
</head>
<body><p>${link(href, title)}</p></body>
</html>
`;
}

function finish(site: Site, report: Report): Site {
  const moved = [...site.posts, ...site.pages].filter(({ oldPaths }) => oldPaths.length > 0);
  if (moved.length === 0) return site;
  const taken = new Map(site.outputs.map(({ path, source }) => [fileOf(path), source]));
  const pages: Output[] = [];
  const rules: string[] = [];
  for (const page of moved) {
    for (const path of page.oldPaths) {
      const file = fileOf(path);
      if (!taken.has(file)) {
        taken.set(file, page.file);
        pages.push({ path, source: page.file, contents: () => redirectPage(page, site) });
        // Hosts read "*" and ":" in a rule as wildcards.
        rules.push(
          `${site.url.href(path).replace(/[*:]/g, (sign) => (sign === "*" ? "%2A" : "%3A"))} ${site.url.href(page.path)} 301\n`,
        );
      } else if (file !== fileOf(page.path) && page.aliases.includes(path)) {
        const message = `Its alias ${path} is the address of ${taken.get(file) ?? "a generated page"}, so it does not redirect`;
        report(warning(startOf(page.file), message, "Remove the alias, or move the other page."));
      }
    }
  }

  // The blog's own rules come first, since the first match wins.
  const own = site.outputs.find(({ path }) => path === RULES_PATH);
  const ownRules = own && "copy" in own ? `${fs.readFileSync(own.copy, "utf8").trimEnd()}\n` : "";
  const all: Output = { path: RULES_PATH, contents: () => ownRules + rules.join("") };
  return { ...site, outputs: [...site.outputs.filter((output) => output !== own), ...pages, all] };
}

export const redirects: Plugin = { name: "redirects", finish };
