import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { BlogError, error, messageOf, startOf } from "../model/diagnostic.ts";
import type { Page, Site } from "../model/site.ts";
import { SETTINGS_FILE } from "../read/settings.ts";
import { visibleText } from "../render/html-tags.ts";
import { statOf, writeAtomically } from "../system/files.ts";
import { HASH_LENGTH, hash } from "../text/hash.ts";
import { separateWords } from "../text/scripts.ts";
import { compareText } from "../text/wording.ts";
import { toComparable } from "./content.ts";

type Files = Map<string, Uint8Array>;

/** The theme has its own interface, so Pagefind's are left out. */
const UNUSED = /^pagefind-(ui|modular-ui|component-ui|highlight)\./;

/** Pagefind's files by name. Indexing is slow and all or nothing, so the last result is kept. */
export async function buildSearchIndex(site: Site): Promise<Files> {
  const pages = [...site.posts, ...site.pages].filter((page) => page.path !== "/404.html");
  const key = hash(site.fingerprint, toComparable([site.settings, pages]));
  const cache = site.options.cache === false ? undefined : path.join(site.root, ".cache/search");
  const stored = cache && statOf(cache)?.isFile() ? fs.readFileSync(cache) : Buffer.of();
  if (stored.toString("latin1", 0, HASH_LENGTH) === hash(key, stored.subarray(HASH_LENGTH))) {
    return v8.deserialize(stored.subarray(HASH_LENGTH));
  }

  const files = await index(pages, site).catch((thrown) => {
    const remedy = 'Install again with optional dependencies, or set "search: false".';
    throw new BlogError(
      error(startOf(SETTINGS_FILE), `Pagefind failed: ${messageOf(thrown).split("\n")[0]}`, remedy),
    );
  });
  const bytes = v8.serialize(files);
  if (cache) writeAtomically(cache, [Buffer.from(hash(key, bytes)), bytes]);
  return files;
}

async function index(pages: readonly Page[], { settings }: Site): Promise<Files> {
  if (pages.length === 0) return new Map();
  // Pagefind finds the words of these itself, but only in an index of that language.
  const findsWords = /^(zh|ja)\b/.test(settings.language);
  const pagefind = await import("pagefind");
  const sound = <Answer extends { errors: string[] }>(answer: Answer): Answer => {
    if (answer.errors.length > 0) throw new Error(answer.errors.join("; "));
    return answer;
  };
  try {
    const { index: target } = sound(await pagefind.createIndex());
    if (!target) throw new Error("it made no index");
    const add = async ({
      path: address,
      title,
      date,
      content,
      categories,
      tags,
    }: Page): Promise<unknown> => {
      const text = [
        title,
        visibleText(content.feedHtml, { code: true }),
        ...[...categories, ...tags].map(({ name }) => name),
      ].join(". ");
      const meta = { title, path: address, date: date?.text ?? "" };
      return sound(
        await target.addCustomRecord({
          url: address,
          content: (findsWords ? text : separateWords(text)).replace(/\p{Cs}/gu, ""),
          language: settings.language.toLowerCase(),
          meta,
        }),
      );
    };
    await Promise.all(pages.map(add));
    const { files } = sound(await target.getFiles());
    const kept = files
      .filter((file) => !UNUSED.test(file.path))
      .sort((a, b) => compareText(a.path, b.path));
    return new Map(kept.map((file) => [file.path, file.content]));
  } finally {
    await pagefind.close();
  }
}
