// What the preview adds to a page as it is served.
import fs from "node:fs";
import { packageFile } from "../../base/system/files.ts";
import { hash } from "../../base/text/hash.ts";
import { link } from "../../base/text/html.ts";
import { count } from "../../base/text/wording.ts";
import { readBrowserScript } from "../../render/html/scripts.ts";
import { wrapText } from "./annotate.ts";
import type { PageProblems, Problem } from "./messages.ts";

const FOLDER = "/.octoproof/";
export const VERSION_PATH: string = `${FOLDER}version`;

/** Stands in for the site until a build has succeeded. */
export const PLACEHOLDER_PAGE =
  '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><title>Preview</title></head><body></body></html>';

/** By their paths. The server has them, and no build does. */
export const OVERLAY_FILES: ReadonlyMap<string, string> = new Map([
  [`${FOLDER}preview.css`, fs.readFileSync(packageFile("layouts/preview.css"), "utf8")],
  [`${FOLDER}preview.js`, readBrowserScript("preview")],
]);

/** One that stands in its block needs only a link to there. */
function item({ file, line, message, detail, remedy, anchor }: Problem): string {
  const head = `${file}:${line}: ${message}`;
  if (anchor) return `<li>${link(`#${anchor}`, head)}</li>`;
  return `<li>${wrapText("b", head)}${wrapText("samp", detail)}${wrapText("span", remedy)}</li>`;
}

function panel({ errors, isStale }: PageProblems, hasSite: boolean): string {
  const items = [...new Set(errors.map(item))];
  if (items.length === 0) return "";
  const title = count(items.length, "error");
  // An edit that only moves an error is no reason to show it again.
  const key = hash(...errors.map(({ file, message }) => file + message));
  return [
    `<aside id="octoproof-problems" class="octoproof-panel" lang="en" aria-label="Errors" data-key="${key}">`,
    `<div class="octoproof-head"><strong>${title}</strong>`,
    isStale && hasSite ? "<span>The page shows an earlier save.</span>" : "",
    '<button type="button" title="Escape">Close</button></div>',
    `<div role="alert" tabindex="0"><ul>${items.join("")}</ul></div></aside>`,
    `<button id="octoproof-reopen" type="button" lang="en" hidden>${title}</button>`,
  ].join("");
}

export function overlay(problems: PageProblems, version: string, hasSite: boolean): string {
  const styles = `<link rel="stylesheet" href="${FOLDER}preview.css">`;
  const script = `<script type="module" src="${FOLDER}preview.js?${version}"></script>`;
  return styles + panel(problems, hasSite) + script;
}
