import path from "node:path";
import { type Report, startOf, warning } from "../model/diagnostic.ts";
import type { Source } from "../model/entry.ts";
import { listFiles } from "../model/files.ts";
import type { Day } from "./date.ts";

export const MARKDOWN_FILE = /\.(md|markdown|mkdn?|mdown)$/i;
export const HTML_FILE = /\.html?$/i;
const OTHER_MARKUP = /\.(textile|rst|org|adoc|asciidoc|haml|mdx|rmd)$/i;
const EDITOR_LITTER = /(^|\/)(\.|#[^/]*#$|Thumbs\.db$)|(~|\.(bak|orig|swp|tmp))$/i;

export interface Sources {
  readonly sources: readonly Source[];
  /** The other files in a post's folder, by the post's file. */
  readonly attachments: ReadonlyMap<string, readonly string[]>;
}

export function splitPostName(name: string): { day?: Day; slug: string } {
  const [, year, month, day, slug] = /^(\d{4})-(\d\d?)-(\d\d?)-(.+)$/s.exec(name) ?? [];
  if (slug === undefined) return { slug: name };
  return { day: { year: Number(year), month: Number(month), day: Number(day) }, slug };
}

export function isDocument(file: string): boolean {
  return MARKDOWN_FILE.test(file) || HTML_FILE.test(file);
}

export function isLitter(file: string): boolean {
  return EDITOR_LITTER.test(file);
}

export function contentFiles(root: string, folder: string): string[] {
  return listFiles(path.join(root, "content", folder)).filter((file) => !isLitter(file));
}

/** For callers that leave it to the build to report skipped files. */
export function sourcesIn(root: string): readonly Source[] {
  return findSources(root, () => {}).sources;
}

export function findSources(root: string, report: Report): Sources {
  const sources: Source[] = [];
  const attachments = new Map<string, string[]>();

  for (const kind of ["post", "draft"] as const) {
    const files = contentFiles(root, `${kind}s`).map((file) => `content/${kind}s/${file}`);
    const isPost = (file: string): boolean =>
      isDocument(file) && (kind === "draft" || splitPostName(nameOf(file)).day !== undefined);
    const owners = new Map(
      files
        .filter((file) => isIndex(file) && isPost(file) && file.split("/").length > 3)
        .map((file) => [path.posix.dirname(file), file]),
    );
    for (const file of files) {
      const owner = owners.size > 0 ? ownerOf(file, owners) : undefined;
      if (owner && owner !== file)
        attachments.set(owner, [...(attachments.get(owner) ?? []), file]);
      else if (isPost(file)) sources.push({ file, kind, name: nameOf(file) });
      else reportSkipped(file, report);
    }
  }
  for (const file of contentFiles(root, "pages").filter(isDocument)) {
    sources.push({ file: `content/pages/${file}`, kind: "page", name: nameOf(`home/${file}`) });
  }
  return { sources, attachments };
}

function isIndex(file: string): boolean {
  return /\/index\.[^./]+$/i.test(file);
}

/** macOS hands out decomposed accents; an address must be the same on every machine. */
export function nameOf(file: string): string {
  const stem = file.slice(0, file.lastIndexOf(isIndex(file) ? "/" : "."));
  return stem.slice(stem.lastIndexOf("/") + 1).normalize("NFC");
}

/** The outermost post whose folder holds the file. */
function ownerOf(file: string, owners: ReadonlyMap<string, string>): string | undefined {
  const folder = path.posix.dirname(file);
  return folder === "." ? undefined : (ownerOf(folder, owners) ?? owners.get(folder));
}

function reportSkipped(file: string, report: Report): void {
  if (MARKDOWN_FILE.test(file)) {
    const remedy = "Name a post YYYY-MM-DD-slug.md. Keep partials in content/includes/.";
    report(warning(startOf(file), "Skipped: its name has no date", remedy));
  } else if (
    OTHER_MARKUP.test(file) ||
    (splitPostName(path.posix.basename(file)).day && !/\.\w{2,5}$/.test(file))
  ) {
    const remedy = "Convert it to Markdown, and end its name with .md.";
    report(warning(startOf(file), "Skipped: posts are Markdown or HTML", remedy));
  }
}
